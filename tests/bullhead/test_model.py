import numpy as np
import pandas as pd
import pytest
from generators.bullhead import random_network
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import sparse
from support import ROOT, reference

from finnock.bullhead import settings as s
from finnock.bullhead.inputs.network import EGG_COLUMNS, Network
from finnock.bullhead.model.density_dependence import crowded_step, find_equilibrium
from finnock.bullhead.model.factors import estimate_factors
from finnock.bullhead.model.leslie import Model, starting_numbers
from finnock.bullhead.outlook.barriers import rank_barriers
from finnock.bullhead.outlook.sweeps import sweep_dispersal
from finnock.bullhead.outlook.warming import warm_network
from finnock.matrix import analyse
from finnock.matrix.sparse import analyse_sparse
from finnock.messages import Notes

BEZ_LINKS = reference("bullhead/bez_links")
FLAT_BEZ = reference("bullhead/bez_patches").assign(
    **dict(zip(EGG_COLUMNS, [200, 300, 400, 450, 500], strict=True)), survival_factor=1.0
)
RATES = s.Rates()
networks = st.builds(random_network, st.integers(1, 22), st.integers(0, 10**6), st.integers(0, 3))
few = settings(max_examples=25)


def model_of(patches, links, **rates):
    return Model.from_tables(patches, links, patches, s.Rates(**rates))


def eigenvalue(model):
    return max(abs(np.linalg.eigvals(model.matrix().toarray())))


@pytest.mark.parametrize(
    ("halved", "rates", "expected"),
    [
        ([], {}, 1.191299),
        ([], {"adult_survival": [0.16] * 5}, 0.703791),
        ([12, 13], {}, 1.177353),
        ([12, 13], {"larval_drift": 0.1, "juvenile_dispersal": 0.01}, 1.159012),
    ],
)
def test_check_values_from_a_separate_implementation(halved, rates, expected):
    patches = FLAT_BEZ.assign(survival_factor=np.where(FLAT_BEZ["patch"].isin(halved), 0.5, 1))
    assert analyse_sparse(model_of(patches, BEZ_LINKS, **rates).matrix()).growth_rate == approx(
        expected, abs=5e-7
    )


def example_bez():
    """The paper sweeps its model with survival by patch, and so does the example."""
    patches = pd.read_csv(ROOT / "resources/bullhead/patches.csv")
    network, observed = (
        Network.from_tables(patches, BEZ_LINKS),
        patches["observed_density"].to_numpy(float),
    )
    found = estimate_factors(network, observed, s.Estimation(growth_rate=1.06), Notes())
    return patches.assign(survival_factor=found["estimated_factor"])


@pytest.mark.parametrize("make_patches", [FLAT_BEZ.copy, example_bez], ids=["flat", "example"])
def test_figure_7_more_drift_empties_the_headwaters_into_patch_13(make_patches):
    patches = make_patches()
    model = model_of(patches, BEZ_LINKS)
    growth, changes = sweep_dispersal(model, (0.01, 0.1), Notes())
    drift = changes[changes["rate"] == "larval_drift"].pivot(
        index="patch", columns="value", values="density_change"
    )
    assert (drift[0.1] < drift[0.01])[[1, 2, 3, 4, 7, 8]].all()
    assert drift.loc[13, 0.1] > drift.loc[13, 0.01]
    for rate, value, found in growth.to_numpy():
        assert found == approx(
            eigenvalue(model_of(patches, BEZ_LINKS, **{rate: value})),
            abs=1e-9,
        )


@given(networks, st.floats(0, 0.12))
def test_dispersal_conserves_fish(tables, rate):
    network = Network.from_tables(*tables)
    for matrix in (network.larval_drift(rate), network.juvenile_dispersal(rate)):
        assert matrix.sum(axis=0) == approx(1)
        assert matrix.min() >= 0


@few
@given(networks, st.integers(0, 99))
def test_the_order_of_patches_and_links_changes_nothing(tables, seed):
    patches, links = (table.sample(frac=1, random_state=seed) for table in tables)
    first, second = (
        analyse_sparse(model_of(*tables).matrix()),
        analyse_sparse(model_of(patches, links).matrix()),
    )
    assert second.growth_rate == approx(first.growth_rate, rel=1e-11)
    assert second.stable_stages.reshape(6, -1) == approx(
        first.stable_stages.reshape(6, -1)[:, patches.index], abs=1e-8
    )


@few
@given(networks)
def test_without_dispersal_lambda_is_the_best_single_patchs(tables):
    patches, links = tables
    model = model_of(patches, links, larval_drift=0, juvenile_dispersal=0)
    alone = [eigenvalue(model_of(patches[i : i + 1], links[:0])) for i in range(len(patches))]
    assert analyse_sparse(model.matrix()).growth_rate == approx(max(alone))
    assert model.isolated_growth_rates() == approx(alone)


@few
@given(networks, st.booleans())
def test_sparse_analysis_and_stepping_match_the_dense_matrix(tables, open_river):
    model = model_of(tables[0], tables[1].assign(pass_up=1) if open_river else tables[1])
    dense, result = analyse(model.dense()), analyse_sparse(model.matrix())
    assert result.growth_rate == approx(dense.growth_rate, rel=1e-11)
    assert result.stable_stages == approx(dense.stable_stages, abs=1e-6)
    assert result.stage_elasticities == approx(dense.elasticity.sum(axis=0), abs=1e-6)
    start = starting_numbers(model.network, RATES, 100)
    assert model.after_years(start).ravel() == approx(model.dense().project(start.ravel(), 20)[-1])


def test_equal_unconnected_patches_have_no_single_limit():
    result = analyse_sparse(sparse.eye_array(2) * 1.5)
    assert (result.growth_rate, np.isnan(result.stable_stages).all()) == (1.5, True)
    assert "same growth rate" in result.undefined


@settings(max_examples=8)
@given(networks)
def test_barrier_effects_match_rebuilding_the_network(tables):
    patches, links = tables
    links = links.assign(kind=links.index)
    model = model_of(patches, links)
    start = starting_numbers(model.network, RATES, 100)
    ranked = rank_barriers(model, links, np.full(len(patches), np.nan), Notes())
    assert len(ranked) == (links["pass_up"] < 1).sum()
    assert ranked["adults_change_removed"].round(12).is_monotonic_decreasing
    for barrier in ranked.to_dict("records"):
        for action, passability in (("removed", 1), ("closed", 0)):
            changed = links.copy()
            changed.loc[barrier["kind"], ["pass_down", "pass_up"]] = passability
            rebuilt = model_of(patches, changed)
            assert barrier[f"lambda_{action}"] == approx(eigenvalue(rebuilt), abs=1e-9)
            adults = rebuilt.after_years(start)[1:].sum() / model.after_years(start)[1:].sum()
            assert barrier[f"adults_change_{action}"] == approx(adults - 1, abs=1e-10)


@pytest.mark.parametrize(
    "tables",
    [
        (FLAT_BEZ.assign(survival_factor=np.linspace(1.2, 0.5, 13)), BEZ_LINKS),
        random_network(30, 2, 2),
    ],
)
def test_factors_are_recovered_from_the_densities_they_gave(tables):
    model, notes = model_of(*tables), Notes()
    densities = model.network.density(model.after_years(starting_numbers(model.network, RATES, 7)))
    found = estimate_factors(
        model.network, densities, s.Estimation(growth_rate=eigenvalue(model)), notes
    )
    assert list(found["estimated_factor"]) == approx(list(tables[0]["survival_factor"]), abs=1e-3)


def test_what_densities_cannot_determine_is_said():
    network, notes = Network.from_tables(FLAT_BEZ, BEZ_LINKS), Notes()
    observed = np.array([np.nan, *[100.0] * 8, 0, 100, 100, 100])
    found = estimate_factors(network, observed, s.Estimation(), notes)
    assert found["status"][0] == "not observed"
    assert found["status"][9] != "ok"
    assert "only relative to one another" in notes.warnings[0]
    assert found["estimated_factor"].max() * 0.619 <= 1
    estimate_factors(network, observed, s.Estimation(growth_rate=3), notes)
    assert any("No survival factors within their limits" in text for text in notes.warnings)
    lone = estimate_factors(network, np.array([50, *[np.nan] * 12]), s.Estimation(), notes)
    assert lone["estimated_factor"].isna().all()


def test_one_patch_settles_where_beverton_holt_says():
    model = model_of(FLAT_BEZ[12:], BEZ_LINKS[:0])
    start, capacity = starting_numbers(model.network, RATES, 5), np.array([200.0])
    end = find_equilibrium(model, start, capacity, s.DensityDependence())
    assert end.status == "reached"
    assert 100 * end.numbers[0] / model.network.area == approx(
        200 * (analyse(model.dense()).r0 - 1), rel=1e-6
    )
    assert (
        find_equilibrium(model, start, capacity, s.DensityDependence(max_years=10)).status
        == "not reached"
    )
    poor = model_of(FLAT_BEZ[12:], BEZ_LINKS[:0], larval_survival=0.01)
    assert find_equilibrium(poor, start, capacity, s.DensityDependence()).status == "extinct"


def test_crowding_by_hand_in_two_patches():
    model = model_of(FLAT_BEZ[11:].assign(area_m2=100), BEZ_LINKS[7:8])
    numbers = np.zeros((6, 2))
    numbers[0, 0] = 200
    leaving = 200 * 0.05 * 0.25 * 2
    expected = [0.12 * n / (1 + n / 200) for n in (200 - leaving, leaving)]
    assert crowded_step(model, numbers, np.full(2, 200.0), 3)[1] == approx(expected)


def test_warming_leaves_pieces_with_their_own_lambda():
    patches = FLAT_BEZ.assign(
        temperature=np.where(FLAT_BEZ["patch"].isin([6, 11]), 17.5, 12), temperature_limit=np.nan
    )
    model = model_of(patches, BEZ_LINKS)
    result = warm_network(model, patches, s.Warming(degrees=[0.5, 1]), Notes())
    assert list(result["warming"]["pieces"]) == [1, 3]
    assert list(result["pieces"]["patches"][1:]) == ["1, 2, 3, 4, 5", "7, 8, 9, 10", "12, 13"]
    for piece in result["pieces"][1:].to_dict("records"):
        inside = np.tile(patches["patch"].isin(map(int, piece["patches"].split(", "))), 6)
        block = model.matrix().toarray()[np.ix_(inside, inside)]
        assert piece["lambda"] == approx(max(abs(np.linalg.eigvals(block))))
