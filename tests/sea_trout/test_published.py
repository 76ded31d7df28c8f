"""The Celtic Sea Trout Project's tables, and R's popbio on the same counts."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import reference

from finnock.messages import Notes
from finnock.sea_trout.growth.histories import rebuild_histories
from finnock.sea_trout.growth.von_bertalanffy import GrowthFit
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.settings import Eggs, Rates, Resampling
from finnock.sea_trout.stage_matrix.eigen import STATISTICS, analyse_rivers
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import (
    FULL,
    SMALL,
    bootstrap_transitions,
)
from finnock.sea_trout.stage_matrix.transitions import life_cycles

STAGES = reference("sea_trout/published_stages")
TRANSITIONS = reference("sea_trout/transition_counts").merge(
    STAGES[["river", "stage", "mean_eggs"]]
)
POPBIO = reference("peers/popbio_sea_trout").set_index("river")


@pytest.fixture(scope="module")
def results():
    return analyse_rivers(TRANSITIONS, Rates(), Notes())


def assert_close(ours, theirs, tolerance):
    pd.testing.assert_frame_equal(
        ours[theirs.columns], theirs, rtol=0, atol=tolerance, check_dtype=False
    )


def test_tables_8_and_12_for_all_22_rivers(results):
    assert len(results.eigen) == 22
    assert_close(results.eigen, reference("sea_trout/published_summary"), 0.002)


def test_tables_9_and_11(results):
    assert_close(results.stages, STAGES, 0.002)
    peaks = results.eigen.set_index("river")["peak_stage"]
    assert list(peaks[["CURR", "BAND", "LUNE", "DYFI", "TYWI"]]) == [
        "SM4",
        "SM1",
        "SM5",
        "SM3",
        "SM6",
    ]


def test_popbio_statistics(results):
    ours = results.eigen.set_index("river")
    # popbio rounds both eigenvalues to five decimals before it divides them; finnock does not.
    second = ours["lambda"] / ours["damping_ratio"]
    ours["damping_ratio"] = ours["lambda"].round(5) / second.round(5)
    assert_close(ours, POPBIO[list(STATISTICS)], 1e-6)


@pytest.mark.parametrize(("method", "prefix"), [(FULL, "boot"), (SMALL, "boot200")])
def test_popbio_bootstrap_limits_within_monte_carlo_error(method, prefix):
    """Twenty runs of popbio's size show how far one such run strays."""
    _, draws = bootstrap_transitions(TRANSITIONS, Resampling(bootstrap={"replicates": 20_000}), 1)
    runs = draws[method].to_numpy().reshape(22, 20, 1000)
    limits = np.quantile(runs, [0.025, 0.975], axis=2)
    theirs = POPBIO[[f"{prefix}_lo", f"{prefix}_hi"]].to_numpy().T
    scores = (theirs - limits.mean(axis=2)) / limits.std(axis=2, ddof=1)
    assert np.abs(scores).max() < 4
    assert np.sqrt((scores**2).mean()) < 1.5


def test_a_rivers_bootstrap_does_not_depend_on_the_others():
    alone, _ = bootstrap_transitions(TRANSITIONS[TRANSITIONS["river"] == "TYWI"], Resampling(), 1)
    together, _ = bootstrap_transitions(TRANSITIONS, Resampling(), 1)
    assert alone.equals(together.tail(2).reset_index(drop=True))


def test_tables_2_and_3_border_esk():
    untouched = Rates(mortality={"freshwater": 0, "sea": 0}, egg_survival=1)
    model = life_cycles(TRANSITIONS)["ESKB"].model(untouched)
    table_2 = np.zeros((7, 7))
    table_2[:4, :3] = [[0.5, 0, 0], [0.352, 0.029, 0], [0.061, 0.077, 0.082], [0.087, 0.894, 0.918]]
    table_2[[4, 5, 6], [3, 4, 5]] = [0.148, 0.179, 0.2]
    assert model.stages == ("FW", "SW", "IM", "SM1", "SM2", "SM3", "SM4")
    assert model.survival == approx(table_2, abs=0.0005)
    assert model.fertility[0] == approx([0, 0, 0, 1663, 2242, 2573, 3546], abs=0.5)
    assert not model.fertility[1:].any()


def test_section_3_3_fundamental_values_and_sensitivity_of_border_esk(results):
    cells = results.perturbations.set_index(["river", "stage", "fate"]).loc["ESKB"]
    assert list(cells.loc["FW", "fundamental"][:4]) == approx(
        [1.176, 0.124, 0.022, 0.037], abs=0.0005
    )
    assert cells.loc[("SM1", "SM2"), "sensitivity"] == approx(0.508, abs=0.001)


@pytest.mark.parametrize(
    ("formula", "length", "first_year", "stages", "lengths", "eggs"),
    [
        ("3.1IM+", 570, 2006, "FW FW FW IM SM1", [211, 306, 397, 485, 570, 651], [3096]),
        ("2.0+1IM+", 425, 2007, "FW FW IM SM1", [184, 268, 348, 425, 499], [1670]),
        (
            "3.0+4SM+", 710, 2003, "FW FW FW SM1 SM2 SM3 SM4 SM5",
            [186, 270, 350, 428, 503, 574, 644, 710, 774], [1695, 2377, 3147, 3996, 4912],
        ),
        ("2.0+1IM+", 470, 2007, "FW FW IM SM1", [204, 296, 385, 470, 552], [2064]),
        (
            "3.0+1IM+2SM+", 640, 2004, "FW FW FW IM SM1 SM2 SM3",
            [185, 268, 348, 426, 500, 571, 640], [2349, 3111, 3949],
        ),
    ],
)  # fmt: skip
def test_table_1(formula, length, first_year, stages, lengths, eggs):
    linf, k, t0 = 2163.465, 0.0388, -2.086
    curve = GrowthFit(345, linf, k, t0, 0, "ok", 0, 0, 0, t0, 0, linf * k)
    fish = pd.DataFrame({"id": ["a"], "river": "CURR", "year": 2010, "length": length})
    fish = fish.assign(age_formula=formula, total_age=parse_reading(formula).total_age)
    years = rebuild_histories(fish, {"CURR": curve}, Eggs())
    assert list(years["stage"]) == [*stages.split(), "dead"]
    assert list(years["year"]) == list(range(first_year, 2012))
    assert list(years["length"][: len(lengths)]) == approx(lengths, abs=1)
    # K and t0 are known to three or four digits, which is worth an egg or two.
    assert list(years["eggs"][years["eggs"] > 0]) == approx(eggs, rel=0.001)
