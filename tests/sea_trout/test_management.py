"""Each management answer against a value worked out another way."""

import numpy as np
import pandas as pd
import pytest
from plain import sea_trout as plain
from pytest import approx
from scipy import stats
from statsmodels.stats.multitest import multipletests

from finnock.matrix import MatrixBatch, MatrixModel, analyse
from finnock.messages import InputError, Notes
from finnock.sea_trout.covariates import MATRIX_RESPONSES, read_covariates, relate_covariates
from finnock.sea_trout.growth.histories import fit_rivers, growth_fits, rebuild_histories
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.settings import Resident, SeaTroutSettings
from finnock.sea_trout.stage_matrix.differences import CAUSES, explain_differences
from finnock.sea_trout.stage_matrix.eigen import analyse_rivers
from finnock.sea_trout.stage_matrix.resampling import fish_bootstrap as intervals
from finnock.sea_trout.stage_matrix.resampling import sample_checks
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import river_samples
from finnock.sea_trout.stage_matrix.transitions import count_transitions, river_models
from finnock.sea_trout.stage_matrix.what_if import projection
from finnock.sea_trout.stage_matrix.what_if.assumptions import vary_assumptions
from finnock.sea_trout.stage_matrix.what_if.fishing import apply_rules
from finnock.sea_trout.stage_matrix.what_if.residents import add_residents, with_residents

FORMULAS = {
    "1.0+": 6,
    "2.0+": 30,
    "2.1+": 22,
    "2.0+1IM+": 12,
    "2.0+1SM+": 10,
    "2.1+2SM+": 8,
    "3.1+1SM+1+1SM+": 6,
}


def config(**changes):
    return SeaTroutSettings(**{"survey": "unused", "bootstrap": {"replicates": 25}} | changes)


def river(name, seed, formulas=FORMULAS):
    random, texts = (
        np.random.default_rng(seed),
        [text for text, count in formulas.items() for _ in range(count)],
    )
    readings = [parse_reading(text) for text in texts]
    fish = pd.DataFrame(
        {"id": "a", "river": name, "age_formula": texts, "smolt_age_imputed": False}
    )
    fish["total_age"], fish["sea_age"] = (
        [r.total_age for r in readings],
        [len(r.marks) for r in readings],
    )
    fish["spawning_marks"] = [reading.marks.count("S") for reading in readings]
    fish["length"] = plain.bertalanffy(fish["total_age"], 800, 0.3, 0) * random.normal(
        1, 0.05, len(fish)
    )
    return fish.assign(
        year=random.integers(2020, 2022, len(fish)), month=random.choice([6, 7, 7], len(fish))
    )


def results(fish, settings):
    transitions = count_transitions(
        rebuild_histories(fish, growth_fits(fit_rivers(fish, Notes())), settings)
    )
    return {
        "fish": fish,
        "transitions": transitions,
        "eigen": analyse_rivers(transitions, settings, Notes()).eigen,
    }


FISH = river("A", 1)
TABLES = results(FISH, config())
BASE = TABLES["eigen"]["lambda"][0]
SAMPLE = next(river_samples(TABLES, config()))
TWO_RIVERS = pd.concat(
    [FISH, river("B", 2, {"2.0+": 40, "2.1+": 10, "2.2+1SM+": 5})], ignore_index=True
)


def resampled_fish():
    return [
        FISH.loc[FISH.index.repeat(weights.astype(int))]
        for weights in next(SAMPLE.resamples(1, 25))
    ]


def test_the_fast_bootstrap_matches_one_fish_at_a_time():
    fast = intervals.resampled_statistics(SAMPLE, 1, 25)
    for ours, fish in zip(fast.T, resampled_fish(), strict=True):
        survival, fertility = plain.plain_matrices(fish)
        rate, r0 = (
            plain.growth_rate(survival, fertility),
            plain.lifetime_offspring(survival, fertility),
        )
        assert ours[:3] == approx([rate, r0, np.log(r0) / np.log(rate)], rel=1e-6)
        fertility["SM1"] *= 1 + 1e-6
        first_spawn = (plain.growth_rate(survival, fertility) / rate - 1) / 1e-6
        assert ours[intervals.QUANTITIES.index("e_first_spawn")] == approx(first_spawn, rel=1e-4)
        assert ours[3:8].sum() == approx(1)


def test_interval_estimates_are_the_published_methods():
    table = intervals.bootstrap_fish(TABLES, config(), 1).set_index("quantity")
    assert list(table["estimate"]) == approx(list(TABLES["eigen"].loc[0, table.index]), rel=1e-7)


def test_bca_limits_match_scipy():
    values = np.random.default_rng(1).exponential(size=30).round(1)
    theirs = stats.bootstrap([values], np.std, n_resamples=2000, rng=1)
    distinct, counts = np.unique(values, return_counts=True)
    rows, repeats = intervals.jackknife_weights(counts.astype(float))
    left_out = np.array([np.repeat(distinct, row.astype(int)).std() for row in rows])
    ours = intervals.normal_limits(
        values.std(), theirs.bootstrap_distribution, left_out, repeats, 0.95
    )
    assert ours == approx(theirs.confidence_interval)


@pytest.mark.parametrize("current", [0, 0.2])
def test_a_slot_rule_fish_by_fish_with_paired_limits(current):
    def changes(fish):
        base = plain.plain_matrices(fish)
        fished = plain.plain_matrices(
            fish, lambda mm: (0.6 if 350 <= mm <= 550 else 1 - 0.4 * 0.25) / (1 - current)
        )
        return plain.growth_rate(*fished) - plain.growth_rate(*base), plain.lifetime_offspring(
            *fished
        ) / plain.lifetime_offspring(*base) - 1

    rule = {"harvest_rate": 0.4, "release_mortality": 0.25}
    settings = config(
        scenarios={"slot": rule | {"min_length": 350, "max_length": 550}},
        slot_map=rule | {"lengths": [350, 550]},
        current_harvest_rate=current,
    )
    scenarios, slots = apply_rules(TABLES, settings, 1, Notes())
    assert list(scenarios.loc[0, ["lambda_change", "eggs_change"]]) == approx(
        changes(FISH), abs=1e-6
    )
    assert slots.query("min_length == 350 and max_length == 550")["lambda"].item() == approx(
        scenarios["lambda"][0]
    )
    histories = rebuild_histories(FISH, growth_fits(fit_rivers(FISH, Notes())), settings)
    assert scenarios["catch_kept"][0] == approx(
        histories.query("eggs > 0")["length"].between(350, 550).mean()
    )
    if not current:
        limits = np.quantile([changes(fish)[0] for fish in resampled_fish()], [0.025, 0.975])
        assert list(scenarios.loc[0, ["lambda_change_low", "lambda_change_high"]]) == approx(
            limits, abs=1e-6
        )


def test_no_harvest_no_residents_and_no_indeterminate_spawners_give_the_base_exactly():
    resident = {"share": 0, "share_from_residents": 0.9, "survival": [0.9], "eggs": [9000]}
    settings = config(
        scenarios={"none": {"min_length": 300}}, resident=resident, indeterminate_spawning=0
    )
    scenario = apply_rules(TABLES, settings, 1, Notes())[0].iloc[0]
    assert scenario["lambda"] == BASE
    assert set(scenario.filter(like="change")) == {0}
    assert add_residents(TABLES["transitions"], settings)["lambda"][0] == BASE
    varied = vary_assumptions(TABLES["transitions"], settings)["assumptions"]
    assert (
        varied.query("assumption == 'indeterminate_spawning' and value == 0")["lambda"].item()
        == BASE
    )


def test_contributions_add_up_and_find_the_one_difference():
    table, cells = explain_differences(results(TWO_RIVERS, config())["transitions"], config())
    assert list(table[list(CAUSES)].sum(axis=1)) == approx(list(table["difference"]), abs=1e-9)
    assert list(cells.groupby("river")["contribution"].sum()) == approx(
        list(table["difference"]), abs=1e-9
    )
    twin = TABLES["transitions"].assign(river="B")
    twin.loc[twin["stage"] == "SM1", "mean_eggs"] *= 2
    table, _ = explain_differences(pd.concat([TABLES["transitions"], twin]), config())
    survival, fertility = plain.plain_matrices(FISH)
    fertility["SM1"] *= 1.5
    assert list(table.loc[0, list(CAUSES)]) == approx(
        [0, BASE - plain.growth_rate(survival, fertility), 0, 0], abs=1e-6
    )


def test_assumptions_by_hand():
    found = vary_assumptions(TABLES["transitions"], config())
    rates = found["assumptions"].set_index(["assumption", "value"])["lambda"]
    survival, fertility = plain.plain_matrices(FISH)
    even = found["break_even"].set_index("assumption")["break_even"]
    assert even["egg_survival"] == approx(0.01 / plain.lifetime_offspring(survival, fertility))
    assert plain.growth_rate(
        survival.assign(FW=survival["FW"] / 0.3 * (1 - even["freshwater_mortality"])), fertility
    ) == approx(1)
    kinder = survival.assign(SW=survival["SW"] * 10, IM=survival["IM"] * 10)
    assert rates["sea_mortality", 0.5] == approx(plain.growth_rate(kinder, fertility))
    assert np.isnan(even["sea_mortality"]), "whitling alone keep this river growing"
    spawning_marks = plain.growth_rate(survival, fertility.assign(IM=fertility["SM1"] / 4))
    assert rates["indeterminate_spawning", 0.25] == approx(spawning_marks)
    assert results(FISH, config(indeterminate_spawning=0.25))["eigen"]["lambda"][0] == approx(
        spawning_marks
    )


def test_a_rivers_own_rates_reach_that_river_alone():
    own = {
        "mortality": {"sea": 0.6},
        "egg_survival": 0.02,
        "fecundity": {"slope": 2, "intercept": -2},
    }
    settings = config(by_river={"b": own}, mortality={"freshwater": 0.75})
    mixed = results(TWO_RIVERS, settings)
    alone = [
        results(TWO_RIVERS, config(**c))["eigen"]["lambda"]
        for c in (
            {"mortality": {"freshwater": 0.75}},
            own | {"mortality": {"sea": 0.6, "freshwater": 0.75}},
        )
    ]
    assert list(mixed["eigen"]["lambda"]) == [alone[0][0], alone[1][1]]
    estimates = intervals.bootstrap_fish(mixed, settings, 1).query("quantity == 'lambda'")[
        "estimate"
    ]
    assert list(estimates) == approx(list(mixed["eigen"]["lambda"]))
    with pytest.raises(InputError, match="by_river: no usable fish come from C"):
        results(FISH, config(by_river={"C": own}))


def test_years_seasons_and_sample_size():
    settings = config(common_season={6: 3, 7: 1, 8: 1}, precision=0.02)
    tables = TABLES | {
        "intervals": pd.DataFrame(
            {"river": ["A"], "quantity": "lambda", "estimate": 1.125, "low": 1.1, "high": 1.25}
        )
    }
    by_year, checks = sample_checks.check_samples(tables, settings, 1)
    curve = plain.fit_curve(FISH)
    for year, fish in FISH.groupby("year"):
        assert by_year.set_index("year")["lambda"][year] == approx(
            plain.growth_rate(*plain.plain_matrices(fish, curve=curve))
        )
    june, july = (FISH[FISH["month"] == month] for month in (6, 7))
    copied = pd.concat([june] * (3 * len(july)) + [july] * len(june))
    assert checks["lambda_common_season"][0] == approx(
        plain.growth_rate(*plain.plain_matrices(copied, curve=curve))
    )
    assert checks["season_covered"][0] == approx(0.8)
    assert checks["fish_needed"][0] == np.ceil(94 * 6.25**2)
    assert list(checks.loc[0, ["first_survival", "later_survival"]]) == approx([24 / 94, 14 / 38])


def test_chapman_robson_and_its_variance_are_unbiased_for_geometric_ages():
    ages = np.random.default_rng(1).geometric(1 - 0.35, (20_000, 8)) - 1
    survival, errors = np.array([sample_checks.chapman_robson(sample) for sample in ages]).T
    assert survival.mean() == approx(0.35, abs=0.004)
    assert (errors**2).mean() == approx(survival.var(), rel=0.03)


def test_residents_against_a_matrix_written_out():
    sea = MatrixModel([[0, 0], [0.1, 0]], [[0, 12], [0, 0]], ["FW", "SM1"])
    resident = Resident(
        share=0.25, share_from_residents=0.8, survival=[0.3, 0.5], eggs=[0, 400], switching=0.1
    )
    written = [[0, 9, 0.03, 0.8 + 0.05], [0.1, 0, 0, 0], [0, 3, 0, 3.2], [0, 0, 0.27, 0.45]]
    assert with_residents(sea, resident, 0.01).projection == approx(np.array(written))


def test_a_lost_year_class():
    two_years = MatrixModel([[0, 0], [0.1, 0]], [[0, 12], [0, 0]], ["FW", "SM1"])
    assert projection.lost_year_class(two_years, 5)[0] == approx([1, 1, 0, 1, 0, 1])
    model = river_models(TABLES["transitions"], config())["A"]
    left, lasting = projection.lost_year_class(model, 300)
    births = (analyse(model).sensitivity * model.fertility).sum() / BASE
    assert left[-1] == approx(lasting) == approx(1 - births)


def test_demographic_chance_against_a_branching_process():
    runs, stream = 40_000, np.random.default_rng(1)
    nobody = np.zeros(0, int)
    poisson = MatrixBatch(nobody, nobody, np.zeros((0, runs)), np.full((1, runs), 1.1))
    dying_out = 0
    for _ in range(6):
        dying_out = np.exp(1.1 * (dying_out - 1))
    futures = projection.chance_futures(poisson, np.array([2]), np.array([True]), 6, stream)
    assert (futures[-1] == 0).mean() == approx(dying_out**2, abs=0.01)
    batch = SAMPLE.cycle.observed(config(), egg_survival=np.full(runs, 0.01))
    numbers = np.full(batch.fertility.shape, 50)
    assert projection.chance_step(batch, numbers, stream).mean(axis=1) == approx(
        batch.model(0).projection @ numbers[:, 0], rel=0.01
    )


def test_covariates_against_scipy_and_statsmodels():
    random, rivers = np.random.default_rng(1), list("ABCDEFGHIJ")
    eigen = pd.DataFrame(random.random((10, 5)), columns=MATRIX_RESPONSES).assign(river=rivers)
    covariates = pd.DataFrame(
        {"river": list("abcdefghij"), "area": eigen["lambda"] + random.random(10) / 3}
    )
    table = relate_covariates(eigen, covariates[::-1], Notes())
    assert table["response"][0] == "lambda"
    assert table["slope"][0] == approx(stats.linregress(covariates["area"], eigen["lambda"]).slope)
    assert table["spearman"][0] == approx(covariates["area"].rank().corr(eigen["lambda"].rank()))
    assert list(table["p_adjusted"]) == approx(multipletests(table["p"], method="holm")[1])


def test_a_rivers_own_rates_are_not_blamed_on_its_fish():
    twins = pd.concat([TABLES["transitions"], TABLES["transitions"].assign(river="B")])
    table, _ = explain_differences(twins, config(by_river={"B": {"egg_survival": 0.02}}))
    survival, fertility = plain.plain_matrices(FISH)
    assert not table[list(CAUSES)].any(axis=None)
    assert list(table["own_rates"]) == approx(
        [0, plain.growth_rate(survival, 2 * fertility) - BASE]
    )


def test_years_differ_only_when_their_fish_do():
    limits = pd.DataFrame(
        {"river": ["A"], "quantity": "lambda", "estimate": 1, "low": 1, "high": 1}
    )

    def p_value(fish):
        return sample_checks.check_samples(
            results(fish, config()) | {"intervals": limits}, config(), 1
        )[1]["years_p"][0]

    assert (
        p_value(pd.concat([FISH.assign(year=year) for year in (2020, 2021)], ignore_index=True))
        == 1
    )
    assert p_value(FISH.assign(year=2020 + (FISH["spawning_marks"] > 0))) == 1 / 200


def test_the_remedy_for_a_covariate_table_is_a_setting_that_reaches_it(tmp_path):
    (tmp_path / "rivers.csv").write_text("Gewaesser,area\nA,10\nB,25\n")
    with pytest.raises(InputError, match=r"under sea_trout\.river_covariates\.columns"):
        read_covariates(config(river_covariates="rivers.csv"), Notes(), tmp_path)
    mended = config(river_covariates={"path": "rivers.csv", "columns": {"river": "Gewaesser"}})
    table, _ = read_covariates(mended, Notes(), tmp_path)
    assert table.to_dict("list") == {"river": ["A", "B"], "area": [10, 25]}
    with pytest.raises(InputError, match=r"Check sea_trout\.river_covariates "):
        read_covariates(config(river_covariates="absent.csv"), Notes(), tmp_path)
