from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from generators.bullhead import random_inventory, random_network
from pytest import approx
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from support import ROOT

from finnock.bullhead.check import check_inputs
from finnock.bullhead.connectivity import fronts
from finnock.bullhead.connectivity.indices import connectivity
from finnock.bullhead.connectivity.portfolios import choose_portfolios
from finnock.bullhead.connectivity.stretches import Stretches
from finnock.bullhead.settings import Inputs
from finnock.messages import Notes


def read(patches, links=None):
    inputs = Inputs(patches=str(patches), links=links and str(links))
    return Stretches.from_tables(*check_inputs(inputs, Notes())[:2])


def listed(barriers, folder):
    barriers.to_csv(folder / "b.csv", index=False)
    return read(folder / "b.csv")


def by_all_paths(patches, links):
    """Floyd and Warshall's best products, for a network whose outlet is its first patch."""
    place, best = {name: i for i, name in enumerate(patches["patch"])}, np.eye(len(patches))
    for link in links.itertuples():
        i, j = place[link.upstream], place[link.downstream]
        best[i, j] = best[j, i] = max(best[i, j], link.pass_up * link.pass_down)
    for k in range(len(best)):
        best = np.maximum(best, np.outer(best[:, k], best[k]))
    shares = (patches["area_m2"] / patches["area_m2"].sum()).to_numpy()
    return 100 * np.array([shares @ best @ shares, shares @ best[0]])


@pytest.mark.parametrize("seed", range(12))
def test_indices_and_gains_match_all_paths_in_trees_and_braids(seed):
    patches, links = random_network(14, seed, braids=seed % 4)
    stretches = Stretches.from_tables(patches, links)
    indices, gains = connectivity(stretches, Notes())
    assert list(indices.iloc[0, :2]) == approx(by_all_paths(patches, links))
    for crossing, gain in gains.iterrows():
        opened = links.copy()
        opened.loc[stretches.crossings["link"][crossing], ["pass_up", "pass_down"]] = 1
        expected = by_all_paths(patches, opened) - by_all_paths(patches, links)
        assert list(gain[["dci_gain", "dci_diadromous_gain"]]) == approx(expected, abs=1e-9)


def test_the_bez():
    folder = ROOT / "resources/bullhead"
    indices, gains = connectivity(read(folder / "patches.csv", folder / "links.csv"), Notes())
    assert list(indices.iloc[0, :2]) == approx([19.99, 24.56], abs=0.005)
    found = gains.set_index("barrier").loc[["12", "7"], ["dci_gain", "dci_rank"]].to_numpy(float)
    assert found == approx(np.array([[15.94, 1], [1.92, 4]]), abs=0.005)


def test_the_r_package_dci(field):
    indices, _ = connectivity(read(field / "dci_test_network/patches.csv"), Notes())
    assert list(indices.iloc[0, :2]) == approx([93.72, 90.63], abs=0.005)


@pytest.mark.parametrize("network", ["example_1", "example_1_open_mouth"])
def test_optipass(field, network):
    optima = pd.read_csv(field / "optipass_examples/optima.csv").query("network == @network")
    stretches = read(field / f"optipass_examples/{network}.csv")
    found, _ = choose_portfolios(stretches, tuple(optima["budget"]), Notes())
    assert list(found["barriers"]) == list(optima["barriers"].fillna(""))
    assert found[["cost", "habitat"]].to_numpy() == approx(optima[["cost", "habitat"]].to_numpy())


def reachable(rows, removed):
    access = {"": 1}
    for row in rows:
        access[row.patch] = access[row.downstream] * (
            1 if row.patch in removed else row.passability
        )
    return sum(access[row.patch] * row.length_m for row in rows)


@pytest.mark.parametrize("seed", range(30))
def test_portfolios_match_brute_force(seed, tmp_path, monkeypatch):
    barriers, stream = random_inventory(9, seed, 1 + seed % 3), np.random.default_rng(seed)
    barriers["cost"] = stream.choice([np.nan, 0, 1, 2, 2, 3, 5, 9], 9)
    if seed % 2:  # many ties
        barriers["length_m"] = [100, *stream.choice([0, 100], 8)]
    if split := seed % 5 == 0:
        monkeypatch.setattr(fronts, "_MOST_PAIRS", 3)
    rows, costs = (
        list(barriers.itertuples()),
        barriers.set_index("patch")["cost"].dropna().to_dict(),
    )
    sets = [own for size in range(10) for own in combinations(costs, size)]
    tried = [
        (-round(reachable(rows, own), 6), sum(costs[name] for name in own), own) for own in sets
    ]
    found, curve = choose_portfolios(listed(barriers, tmp_path), (0, 1, 3, 6, 11, 50), Notes())
    for row in found.itertuples():
        best, chosen = (
            min(t for t in tried if t[1] <= row.budget),
            set(row.barriers.split(";")) - {""},
        )
        assert (row.habitat, row.cost, row.exact) == (approx(-best[0]), best[1], True)
        assert all(reachable(rows, chosen - {name}) < row.habitat - 1e-9 for name in chosen)
        assert split or 0 in costs.values() or chosen == set(best[2])
    for cost, habitat in curve.to_numpy():
        assert habitat == approx(-min(t for t in tried if t[1] <= cost)[0])


def test_a_large_portfolio_matches_an_integer_programme(tmp_path):
    barriers = random_inventory(300)
    below = pd.Index(barriers["patch"]).get_indexer(barriers["downstream"])
    step = sparse.csr_array((below[:, None] == np.arange(300)).astype(float))
    passes, cost, eye = barriers["passability"].to_numpy(), barriers["cost"], sparse.eye_array(300)
    limits = sparse.block_array(
        [[eye - step, 0 * eye], [eye - step * passes[:, None], sparse.diags_array(passes - 1)]]
    )
    for row in choose_portfolios(listed(barriers, tmp_path), (2e5, 2e6), Notes())[0].itertuples():
        solved = milp(
            np.r_[-barriers["length_m"], np.zeros(300)],
            integrality=np.repeat([0, 1], 300),
            bounds=Bounds(0, np.r_[np.ones(300), cost.notna()]),
            constraints=[
                LinearConstraint(limits, ub=np.r_[below < 0, passes * (below < 0)]),
                LinearConstraint(np.r_[np.zeros(300), cost.fillna(0)], ub=row.budget),
            ],
            options={"mip_rel_gap": 0},
        )
        assert row.habitat == approx(-solved.fun, rel=1e-6)


def test_a_braid_with_a_barrier_in_it_has_no_portfolios_and_says_so():
    patches, links = random_network(14, 3, braids=3)
    notes, stretches = Notes(), Stretches.from_tables(patches, links.assign(cost=1, pass_up=0.5))
    assert choose_portfolios(stretches, (5,), notes)[0].empty
    assert "braided" in notes.warnings[0]
