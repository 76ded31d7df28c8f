"""The life cycle from the run: worked examples, closed forms and simulated rivers."""

import numpy as np
import pandas as pd
import pytest
from plain.population import random_river
from pytest import approx
from simulated_surveys import (
    FISH_ALONE,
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
from finnock.sea_trout.run.sea import Sea
from finnock.sea_trout.settings import EggWeights, Fecundity, Harvest, RunSettings, SeaChange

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


def fished(run, current=0, sea=None, **rule):
    change = Sea.of(SeaChange(**sea or {}), run.lives, Fecundity().slope)
    found = effects(run, Rules.of(Harvest(**rule)), current, change)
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


@pytest.mark.parametrize(
    ("sea", "expected"),
    [
        ({"smolt_survival": 0.8}, [0.950725, -0.2]),
        ({"sea_winter_survival": 0.8}, [0.981218, -0.08]),
        ({"kelt_survival": 0.8}, [0.964577, -0.144]),
        ({"sea_growth": 0.95}, [0.975832, -0.102223]),
    ],
)
def test_worked_changes_at_sea(sea, expected):
    assert growth_and_eggs(worked(), sea=sea) == approx(expected, abs=5e-7)


def test_a_size_limit_meets_the_changed_lengths():
    # 460 mm shrinks to 437 and is still kept. 440 mm and the earlier run at 430 mm no longer are.
    sea = {"sea_growth": 0.95, "kelt_survival": 0.5}
    found = fished(worked(), sea=sea, harvest_rate=0.3, min_length=420)
    left = 0.1 + 0.1 + 0.2 * 0.7 + 0.2 + 0.4 * 0.7 * 0.5**2
    assert found["eggs_change"] == approx(left * 0.95**2.1023 - 1)
    assert found["catch"] == approx(0.3 * (1 + 0.5**2) / 5)
    kept = 0.3 * 0.95**3 * (460**3 + 0.5**2 * 520**3)
    assert found["catch_weight"] == approx(kept / (FIVE_FISH["length"] ** 3).sum())


def test_a_change_at_sea_alone_leaves_fishing_as_it_was():
    poor = {"smolt_survival": 0.8}
    scenarios = {"alone": poor, "closed": poor | {"harvest_rate": 0}}
    settings = RunSettings(scenarios=scenarios, current_harvest_rate=0.2)
    as_a_job_gets_them = RunSettings.model_validate_json(settings.model_dump_json())
    fish = FIVE_FISH[:4].assign(river="R", year=1)
    tables = analyse_runs(fish, ["R"], as_a_job_gets_them, 1, Notes())
    assert tables["run_scenarios"]["eggs_change"].tolist() == approx([-0.2, 0])
    tenths = tables["run_sea_changes"].set_index("change")["eggs_change"]
    assert list(tenths.index) == ["smolt_survival", "sea_winter_survival", "sea_growth"]
    assert tenths[["smolt_survival", "sea_growth"]].tolist() == approx([-0.1, 0.9**2.1023 - 1])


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


def test_return_rates_allow_for_an_unknown_growth_rate():
    fish = FIVE_FISH.iloc[[2] * 400].assign(age_formula=["3.1+"] * 300 + ["2.1+1SM+"] * 100, year=1)
    run = analysed(fish)[0]["run"].iloc[0]
    rate = run["return_all"]
    added = (run["return_all_high"] - rate) ** 2 - (run["steady_return_all_high"] - rate) ** 2
    assert np.sqrt(added) == approx(0.25 * (np.exp(0.196) - 1), rel=1e-3)
    assert run["return_all_low"] < run["steady_return_all_low"]


def test_risk_needs_stating():
    assert analysed(FIVE_FISH.assign(year=1))[0]["run_risk"].empty


@pytest.mark.parametrize(
    ("young_sexes", "stated", "used", "years"),
    [
        ("M" * 38 + "F" * 2, "auto", "females", (2 * 3 + 30 * 4) / 32),
        ("M" * 38 + "F" * 2, "all", "all", 3.5),
        ("M" * 14 + "F" * 26, "auto", "all", 3.5),
    ],
)
def test_recorded_sexes_count_where_they_differ_with_age(young_sexes, stated, used, years):
    sexes = list(young_sexes + "M" * 10 + "F" * 30)
    fish = pd.DataFrame({"age_formula": ["2.0+"] * 40 + ["2.1+"] * 40, "sex": sexes})
    run = analysed(fish.assign(length=400, year=1), egg_weights=stated)[0]["run"].iloc[0]
    assert (run["egg_weights"], run["generation_time"]) == (used, approx(years))


def test_unsexed_fish_take_the_share_of_their_sea_age():
    formulas = ["2.1+"] * 9 + ["2.2+"] * 9 + ["2.3+"]
    fish = pd.DataFrame({"age_formula": formulas, "sex": [*"M" * 8, "", *"F" * 8, "", ""]})
    run = worked(fish.assign(length=400, eggs=1), egg_weights="females")
    assert run.lives.female_shares(run.weights)[0, [8, 17, 18]] == approx([0.1, 0.9, 0.5])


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
    stream, brief = np.random.default_rng(6), {"bootstrap": {"replicates": 300}, **FISH_ALONE}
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
    plain = run_errors(river, survey, 1, egg_weights="all", **brief)[0][0]
    told = run_errors(river, survey, 1, mature_whitling=0.5, egg_weights="females", **brief)[0][0]
    assert plain["estimate"] < plain["truth"] - 0.25
    assert told["estimate"] == approx(told["truth"], abs=0.1)
