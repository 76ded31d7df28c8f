"""Against a separate implementation's values for two patches and for the Bez example."""

import numpy as np
import pandas as pd
import pytest
from generators.bullhead import EGGS_BY_AGE, random_network
from pytest import approx

from finnock.bullhead.connectivity.indices import connectivity
from finnock.bullhead.connectivity.stretches import Stretches
from finnock.bullhead.inputs.network import EGG_COLUMNS, Network
from finnock.bullhead.model.catastrophes import Population
from finnock.bullhead.model.factors import estimate_factors, factors_in_use
from finnock.bullhead.model.leslie import Model, starting_numbers
from finnock.bullhead.outlook import removals
from finnock.bullhead.settings import Catastrophes, Rates, Removals
from finnock.messages import Notes


def two_patches(densities, factors, **risk):
    patches = pd.DataFrame({"patch": ["up", "down"], "area_m2": 10_000, "mature_at_2": 1})
    patches[EGG_COLUMNS] = EGGS_BY_AGE
    link = {"upstream": "up", "downstream": "down", "pass_down": 0, "pass_up": 0, "drift": 0}
    network = Network.from_tables(patches, pd.DataFrame([link]))
    start = starting_numbers(network, Rates(), np.array(densities))
    model = Model.with_factors(network, Rates(), np.array(factors))
    population = Population(model, start, np.full(2, 300), 3)
    return population.century([0], Catastrophes(**risk), 4000, np.random.default_rng(1))


def test_a_patch_alone_settles_at_its_closed_form():
    adults = two_patches([100, 100], [1, 0.9], probability=0).adults[0]
    assert adults == approx([2995.74, 2064.25], rel=1e-3)


@pytest.mark.parametrize(
    ("densities", "factors", "calm", "most_die", "all_die"),
    [
        ([0, 100], [1, 1], 1.0, 1.22, 5.5),
        ([0, 100], [0.9, 1], 0.705, 0.83, 4.2),
        ([100, 100], [1, 1], 0, 0.11, 2.2),
        ([100, 100], [1, 0.2], -0.047, -0.09, 0.55),
    ],
)
def test_two_patches(densities, factors, calm, most_die, all_die):
    def change(**risk):
        return two_patches(densities, factors, **risk).adults_change[0]

    assert change(probability=0) == approx(calm, abs=0.001)
    assert change(mortality=0.9) == approx(most_die, rel=0.05, abs=0.015)
    assert change() == approx(all_die, rel=0.2)


def simulated(patches, links, settings):
    network, observed = Network.from_tables(patches, links), patches["observed_density"].to_numpy()
    factors = factors_in_use(
        patches, estimate_factors(network, observed, settings, Notes()), Notes()
    )
    gains = connectivity(Stretches.from_tables(patches, links), Notes())[1]
    return removals.simulate_removals(patches, links, factors, gains, settings, 1, Notes())


def test_a_large_network_simulates_the_barrier_below_good_empty_habitat(monkeypatch):
    monkeypatch.setattr(removals, "_PATCHES_A_RUN", 0)
    monkeypatch.setattr(removals, "_PATCH_RUNS", 0)
    patches, links = random_network(50)
    patches = patches.assign(observed_density=100.0, capacity=np.nan)
    patches.loc[49, ["observed_density", "area_m2", "survival_factor"]] = [0, 1e5, 1.1]
    links.loc[links["upstream"] == "P50", ["pass_down", "pass_up"]] = [1, 0]
    table = simulated(patches, links, Removals())["removals"]
    assert table["barrier"][0] == "P50"
    assert (table["verdict"] != "not simulated").sum() == 12 < len(table)
