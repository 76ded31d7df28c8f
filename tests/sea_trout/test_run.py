"""The life cycle from the run: worked examples, closed forms and simulated rivers."""

import numpy as np
import pandas as pd
import pytest
from plain.population import random_river
from pytest import approx
from simulated_surveys import (
    advice_errors,
    matrix_errors,
    risk_error,
    run_errors,
    scores,
    settings_with,
)

from finnock.messages import Notes
from finnock.sea_trout.run import life_cycle, projection
from finnock.sea_trout.run.analysis import analyse_runs
from finnock.sea_trout.run.fishing import Rules, effects
from finnock.sea_trout.run.lives import Lives, Run
from finnock.sea_trout.settings import EggWeights, Harvest

FIVE_FISH = pd.DataFrame(
    {
        "age_formula": ["2.0+", "2.0+", "2.1+", "3.1IM+", "2.0+2SM+"],
        "sex": ["F", "F", "M", "", "F"],
        "length": [300, 320, 460, 440, 520],
        "eggs": [1000, 1000, 2000, 2000, 4000],
    }
)


def worked(fish=FIVE_FISH, **options):
    lives = Lives.from_fish(fish, fish["eggs"].to_numpy(), EggWeights(**options))
    run = Run(lives, np.ones((1, len(fish))))
    run.earlier_lengths = np.array([[330, 430]])
    return run


def fished(run, current=0, **rule):
    found = effects(run, Rules.of(Harvest(**rule)), current)
    return {name: values[0] for name, values in found.items()}


def growth_and_eggs(run, **rule):
    return list(fished(run, **rule).values())[:2]


def time_and_elasticities(run):
    return [values[0] for values in life_cycle.life_cycle(run).values()][:6]


def test_worked_example_1():
    run = worked()
    assert time_and_elasticities(run) == approx([4.4, *np.array([6, 3, 4, 3, 6]) / 22])
    slot = {"harvest_rate": 0.5, "min_length": 350, "max_length": 500, "release_mortality": 0.2}
    for rule, expected in [
        ({"harvest_rate": 0.3}, [0.872620, -0.4428]),
        ({"harvest_rate": 0.3, "min_length": 450}, [0.955480, -0.18]),
        (slot, [0.864546, -0.458]),
    ]:
        assert growth_and_eggs(run, **rule) == approx(expected, abs=5e-7)
    assert projection.shortfalls(run, 6)[:, 0] == approx([0, 0, 0.4, 0.2, 0.4, 0.08])


def test_worked_example_2():
    run = worked(egg_weights="females", mature_whitling=0.5)
    assert run.egg_shares[0] == approx(np.array([1, 1, 0, 2, 8]) / 12)
    assert time_and_elasticities(run) == approx([14 / 3, *np.array([7, 5, 2, 2, 12]) / 28])
    assert growth_and_eggs(run, harvest_rate=0.3) == approx([0.844075, -0.538], abs=5e-7)


def test_worked_example_3():
    run = worked(FIVE_FISH[:2])
    assert time_and_elasticities(run)[0] == approx(3)
    assert growth_and_eggs(run, harvest_rate=0.3) == approx([0.887904, -0.3], abs=5e-7)


def test_catch_a_past_harvest_and_a_total_one():
    # The repeat spawner has to escape twice to be caught a third time.
    assert fished(worked(), harvest_rate=0.3)["catch"] == approx(0.3 * (4 + 0.7**2) / 5)
    assert growth_and_eggs(worked(), current=0.3, harvest_rate=0.3) == approx([1, 0])
    assert fished(worked(FIVE_FISH[:2]), 0.3)["growth_ratio"] == approx(0.7 ** (-1 / 3))
    assert growth_and_eggs(worked(), harvest_rate=1) == [0, -1]


def test_the_lasting_loss_is_one_over_the_generation_time():
    assert projection.shortfalls(worked(), 400)[-1, 0] == approx(1 / 4.4)


def analysed(fish, **changes):
    notes = Notes()
    tables = analyse_runs(fish.assign(river="R"), ["R"], settings_with(**changes), 1, notes)
    return tables, " ".join(notes.warnings)


def test_return_rates_and_the_limit_of_one_never_seen():
    fish = FIVE_FISH.iloc[[2] * 40].assign(age_formula=["2.1+"] * 32 + ["2.1+1SM+"] * 8, year=2020)
    run = analysed(fish)[0]["run"].iloc[0]
    assert list(run[["return_first", "return_later", "return_all"]]) == approx([0.25, 0, 0.2])
    assert run["return_later_high"] == approx(0.3694, abs=1e-4)  # Clopper and Pearson's, 0 of 8


@pytest.mark.parametrize(("years", "warned"), [([1, 1, 2, 2, 2], True), ([1, 1, 2, 2, 3], False)])
def test_under_three_years_are_warned_of_and_risk_needs_stating(years, warned):
    tables, warnings = analysed(FIVE_FISH.assign(year=years))
    assert ("its fish come from 2 years" in warnings) == warned
    assert tables["run_risk"].empty


def test_a_sample_without_eggs_gives_no_numbers():
    tables, warnings = analysed(FIVE_FISH.assign(year=1, sex="M"), egg_weights="females")
    assert "none of its fish lays eggs" in warnings
    assert tables["run"][["generation_time", "generation_time_low"]].isna().all(axis=None)
    assert tables["run_size_limits"].empty


@pytest.fixture(scope="module")
def rivers():
    stream = np.random.default_rng(5)
    return [random_river(stream) for _ in range(8)]


def test_estimates_and_limits_against_simulated_rivers(rivers):
    stream, brief = np.random.default_rng(6), {"bootstrap": {"replicates": 300}}
    errors = [
        row
        for seed, river in enumerate(rivers * 5)
        for row in run_errors(river, river.survey(stream, 300), seed, **brief)[0]
    ]
    found = scores(pd.DataFrame(errors).assign(design="")).droplevel("design")
    assert found["rmse"]["generation_time"] <= 0.15
    assert found["rmse"].filter(like="elasticity").max() <= 0.03
    assert found["rmse"].filter(like="growth_ratio").max() <= 0.008
    assert found["held"].filter(regex="generation|elasticity|growth_ratio").mean() >= 0.92


def test_advice_and_risk_are_near_the_truth_and_the_matrix_is_not(rivers):
    stream, river = np.random.default_rng(7), rivers[0]
    survey = river.survey(stream, 1000)
    for advice in advice_errors(river, run_errors(river, survey, 1)[1]):
        assert advice["eggs_forgone"] < 0.015
        assert advice["catch_share"] == approx(0.5, abs=0.06)
    steady = random_river(stream, growth_rate=1)
    risk = risk_error(steady, stream)[0]
    assert 0.2 < risk["truth"] == approx(risk["estimate"], abs=0.06)
    years = next(e for e in matrix_errors(river, survey, 1) if e["quantity"] == "generation_time")
    assert years["estimate"] < years["truth"] - 1


def test_the_two_settings_remove_the_errors_of_immature_and_male_whitling():
    stream = np.random.default_rng(8)
    river = random_river(stream, mature_whitling=0.5, female_shares=(0.45, 0.75))
    survey, brief = river.survey(stream, 6000), {"bootstrap": {"replicates": 1}}
    plain = run_errors(river, survey, 1, **brief)[0][0]
    told = run_errors(river, survey, 1, mature_whitling=0.5, egg_weights="females", **brief)[0][0]
    assert plain["estimate"] < plain["truth"] - 0.25
    assert told["estimate"] == approx(told["truth"], abs=0.1)
