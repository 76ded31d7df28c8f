"""The adults that each removal adds, with crowding and local catastrophes, and how sure that is."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from finnock.bullhead.connectivity.stretches import Stretches
from finnock.bullhead.inputs.network import ROUNDING, why_no_population
from finnock.bullhead.model.catastrophes import Population
from finnock.bullhead.model.factors import refitted_factors
from finnock.bullhead.model.leslie import DEFAULT_DENSITY, Model, filled_densities, starting_numbers
from finnock.bullhead.settings import Catastrophes, Removals
from finnock.messages import Notes, some
from finnock.processes import forked_map
from finnock.study.seeds import random_stream

RUNS = 500
DRAWS = 40
RUNS_A_DRAW = 200
# The draws' chances of a catastrophe run between these multiples of the configured one.
PROBABILITY_FACTORS = (0.25, 2.5)
HELPS = "helps"
UNCLEAR = "no clear effect"
COSTS = "costs"
NOT_SIMULATED = "not simulated"
# A large network gets fewer barriers, to keep patches × barriers within the first limit, and then
# fewer runs, to keep patches × variants × runs within the second.
_PATCHES_A_RUN = 3000
_PATCH_RUNS = 12_000_000
_FEWEST_BARRIERS = 12
_LEAST_EFFORT = 0.05
_NO_CATASTROPHES = Catastrophes(probability=0)
_RESULTS = [
    "adults_change",
    "adults_change_low",
    "adults_change_high",
    "first_place_share",
    "adults_change_no_catastrophes",
    "occupied_change",
    "extinction_change",
]
_POPULATION = ["adults", "occupied", "extinction", "barriers_simulated", "runs"]


@dataclass(frozen=True)
class _Inputs:
    patches: pd.DataFrame
    links: pd.DataFrame
    factors: pd.DataFrame
    settings: Removals

    def population(self, error: np.ndarray | None = None) -> Population:
        """`error` multiplies each observed density."""
        model = Model.from_tables(self.patches, self.links, self.factors, self.settings)
        network = model.network
        crowding = self.settings.density_dependence
        observed = self.patches["observed_density"].to_numpy(float)
        if error is not None:
            observed = observed * error
            if self.factors["source"].iloc[0] == "estimated":
                earlier = self.factors["survival_factor"].to_numpy(float)
                refitted = refitted_factors(network, observed, self.settings, earlier)
                model = Model.with_factors(network, self.settings, refitted)
        start = starting_numbers(network, self.settings, filled_densities(network, observed))
        capacity = self.patches["capacity"].fillna(crowding.capacity).to_numpy(float)
        return Population(model, start, capacity, crowding.emigration_rise)


def _possible(model: Model, barriers: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The barriers whose removal leaves at most all of a patch's juveniles dispersing."""
    network = model.network
    link = barriers["link"].to_numpy(int)
    ways_out = network.leaving(network.pass_down, network.pass_up)
    from_above = ways_out[network.upstream[link]] + 1 - network.pass_down[link]
    from_below = ways_out[network.downstream[link]] + 1 - network.pass_up[link]
    too_many = np.maximum(from_above, from_below) * model.rates.juvenile_dispersal > 1 + ROUNDING
    if too_many.any():
        notes.warn(
            "Not simulated, as removal would take more than all of a patch's juveniles: "
            f"{some(barriers['barrier'][too_many])}. Lower bullhead.juvenile_dispersal."
        )
    return barriers[~too_many]


def _promise(
    population: Population, risk: Catastrophes, stretches: Stretches, seed: int
) -> pd.Series:
    """By crossing, summed over both directions: the share of fish that the barrier stops, times
    the adults missing from the stretch beyond, times how full the near side is."""
    model = population.model
    even_start = starting_numbers(model.network, model.rates, DEFAULT_DENSITY)
    stream = random_stream(seed, "promising barriers")
    at_best = replace(population, start=even_start).century([], _NO_CATASTROPHES, 1, stream)
    as_it_is = population.century([], risk, RUNS_A_DRAW // 2, stream)
    potential_adults = np.bincount(stretches.of_patch, at_best.adults[0])
    adults = np.bincount(stretches.of_patch, as_it_is.adults[0])
    missing = np.maximum(potential_adults - adults, 0)
    fullness = adults / np.maximum(np.maximum(potential_adults, adults), 1)

    crossings = stretches.crossings
    above = crossings["above"]
    below = crossings["below"]
    upwards = (1 - crossings["pass_up"]) * missing[above] * fullness[below]
    downwards = (1 - crossings["pass_down"]) * missing[below] * fullness[above]
    return upwards + downwards


def _barriers_to_simulate(
    population: Population, risk: Catastrophes, stretches: Stretches, seed: int, notes: Notes
) -> pd.DataFrame:
    inland = stretches.barriers.join(stretches.crossings["link"]).query("link >= 0")
    barriers = _possible(population.model, inland, notes)
    most_barriers = max(_PATCHES_A_RUN // len(population.model.network), _FEWEST_BARRIERS)
    if len(barriers) <= most_barriers:
        return barriers
    removable = barriers.index[barriers["removable"]]
    promise = _promise(population, risk, stretches, seed)[removable]
    return barriers.loc[promise.nlargest(most_barriers).index]


def _draw(inputs: _Inputs, opened: list[int], runs: int, seed: int, number: int) -> np.ndarray:
    """Each removal's change in adults, with random errors in the densities.

    The chance of a catastrophe is not random: the draws step evenly through its log range.
    """
    risk = inputs.settings.catastrophes
    lowest, highest = PROBABILITY_FACTORS
    stream = random_stream(seed, "removal draws", str(number))
    error = stream.lognormal(0, inputs.settings.density_error, len(inputs.patches))
    chance = risk.probability * lowest * (highest / lowest) ** ((number + 0.5) / DRAWS)
    drawn_risk = Catastrophes(probability=min(chance, 1), mortality=risk.mortality)
    return inputs.population(error).century(opened, drawn_risk, runs, stream).adults_change


def _draws(inputs: _Inputs, opened: list[int], runs: int, seed: int, cores: int) -> np.ndarray:
    """[draw, barrier], over errors in the densities and the chance of a catastrophe."""
    draw = partial(_draw, inputs, opened, runs, seed)
    # Refitting is many small steps, for which threads would only wait on each other.
    return np.array(forked_map(draw, range(DRAWS), cores))


def _first_place_shares(draws: np.ndarray, removable: np.ndarray) -> np.ndarray:
    """The share of the draws that each removable barrier wins. Those tied split a draw."""
    rivals = np.where(removable & np.isfinite(draws), draws, -np.inf)
    is_first = (rivals == rivals.max(axis=1, keepdims=True)) & np.isfinite(rivals)
    winners = np.maximum(is_first.sum(axis=1, keepdims=True), 1)
    return np.asarray((is_first / winners).mean(axis=0))


def _simulated(
    inputs: _Inputs, seed: int, threads: int, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each barrier, and one for the network as it is."""
    stretches = Stretches.from_tables(inputs.patches, inputs.links)
    population = inputs.population()
    risk = inputs.settings.catastrophes
    barriers = _barriers_to_simulate(population, risk, stretches, seed, notes)
    opened = barriers["link"].tolist()
    full_patch_runs = len(inputs.patches) * (len(opened) + 1) * (RUNS + DRAWS * RUNS_A_DRAW)
    effort = min(max(_PATCH_RUNS / full_patch_runs, _LEAST_EFFORT), 1)
    # The main estimate is a small part of the work, so it is cut four times less than the draws.
    runs = round(RUNS * min(4 * effort, 1))

    stream = random_stream(seed, "removals")
    century = population.century(opened, risk, runs, stream)
    if not century.adults[0].any():
        notes.warn(
            "With crowding, the population dies out within 50 years, so no removal is ranked."
        )
    table = pd.DataFrame(columns=_RESULTS, dtype=float)
    if opened:
        notes.assume(
            f"each year a patch has a {100 * risk.probability:g}% chance of losing "
            f"{risk.mortality:.0%} of its fish"
        )
        if inputs.patches["capacity"].isna().any():
            notes.assume(
                "crowding halves the survival of juveniles at "
                f"{inputs.settings.density_dependence.capacity:g} per 100 m², where a patch has "
                "no capacity of its own"
            )
        draws = _draws(inputs, opened, round(RUNS_A_DRAW * effort), seed, threads)
        low, high = pd.DataFrame(draws).quantile([0.025, 0.975]).to_numpy()
        calm_century = population.century(opened, _NO_CATASTROPHES, 1, stream)
        table = pd.DataFrame(
            {
                "adults_change": century.adults_change,
                "adults_change_low": np.fmin(low, century.adults_change),
                "adults_change_high": np.fmax(high, century.adults_change),
                "first_place_share": _first_place_shares(draws, barriers["removable"].to_numpy()),
                "adults_change_no_catastrophes": calm_century.adults_change,
                "occupied_change": century.occupied[1:] - century.occupied[0],
                "extinction_change": century.extinct[1:] - century.extinct[0],
            }
        )
    as_it_is = {
        "adults": century.adults[0].sum(),
        "occupied": century.occupied[0],
        "extinction": century.extinct[0],
        "barriers_simulated": len(opened),
        "runs": runs,
    }
    results = table.set_axis(barriers.index).reindex(stretches.barriers.index)
    return results.reset_index(drop=True), pd.DataFrame([as_it_is])


def simulate_removals(
    patches: pd.DataFrame,
    links: pd.DataFrame,
    factors: pd.DataFrame,
    barrier_gains: pd.DataFrame,
    settings: Removals,
    seed: int,
    notes: Notes,
    threads: int = 1,
) -> dict[str, pd.DataFrame]:
    """`removals`, a row for each barrier; and `population`, the network as it is."""
    if why_no_population(patches):
        results = pd.DataFrame(columns=_RESULTS, dtype=float)
        population = pd.DataFrame(columns=_POPULATION)
    else:
        inputs = _Inputs(patches, links, factors, settings)
        results, population = _simulated(inputs, seed, threads, notes)
    table = barrier_gains.reset_index(drop=True).join(results)
    change = table["adults_change"]
    table["rank"] = change.round(10).rank(method="min", ascending=False).astype("Int64")
    table["verdict"] = np.select(
        [change.isna(), table["adults_change_low"] > 1e-9, table["adults_change_high"] < -1e-9],
        [NOT_SIMULATED, HELPS, COSTS],
        UNCLEAR,
    )
    ordered = table.sort_values(["rank", "dci_rank"], kind="stable", ignore_index=True)
    return {"removals": ordered, "population": population}
