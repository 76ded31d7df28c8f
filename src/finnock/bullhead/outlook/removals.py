"""The adults that each removal adds, with crowding and local catastrophes, and how sure that is."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from finnock.bullhead.connectivity.stretches import Stretches
from finnock.bullhead.inputs.network import why_no_population
from finnock.bullhead.model.catastrophes import Population
from finnock.bullhead.model.factors import refitted_factors
from finnock.bullhead.model.leslie import Model, filled_densities, starting_numbers
from finnock.bullhead.settings import Catastrophes, Removals
from finnock.messages import Notes, some
from finnock.processes import forked_map
from finnock.study.seeds import random_stream

RUNS, DRAWS, RUNS_A_DRAW = 500, 40, 200
PROBABILITY_FACTORS = (0.25, 2.5)
HELPS, UNCLEAR, COSTS, NOT_SIMULATED = "helps", "no clear effect", "costs", "not simulated"
# A large network gets fewer barriers, and then fewer runs, than these numbers of patches allow.
_PATCHES_A_RUN, _PATCH_RUNS, _FEWEST_BARRIERS, _LEAST_EFFORT = 3000, 12_000_000, 12, 0.05
_CALM = Catastrophes(probability=0)
_RESULTS = [
    *("adults_change", "adults_change_low", "adults_change_high", "first_place_share"),
    *("adults_change_no_catastrophes", "occupied_change", "extinction_change"),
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
        network, crowding = model.network, self.settings.density_dependence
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
    network, link = model.network, barriers["link"].to_numpy(int)
    ways = network.leaving(network.pass_down, network.pass_up)
    most = np.maximum(
        ways[network.upstream[link]] + 1 - network.pass_down[link],
        ways[network.downstream[link]] + 1 - network.pass_up[link],
    )
    if (too_many := most * model.rates.juvenile_dispersal > 1 + 1e-12).any():
        notes.warn(
            "Not simulated, as removal would take more than all of a patch's juveniles: "
            f"{some(barriers['barrier'][too_many])}. Lower bullhead.juvenile_dispersal."
        )
    return barriers[~too_many]


def _promise(
    population: Population, risk: Catastrophes, stretches: Stretches, seed: int
) -> pd.Series:
    """By crossing: the adults missing from the stretch on each side, times the share of fish that
    the barrier stops on the way there, times how full the other side is."""
    network, rates = population.model.network, population.model.rates
    stocked = replace(population, start=starting_numbers(network, rates, 100))
    stream = random_stream(seed, "promising barriers")
    full = stocked.century([], _CALM, 1, stream).adults[0]
    actual = population.century([], risk, RUNS_A_DRAW // 2, stream).adults[0]
    full, actual = (np.bincount(stretches.of_patch, adults) for adults in (full, actual))
    missing, filled = np.maximum(full - actual, 0), actual / np.maximum(np.maximum(full, actual), 1)
    ways = stretches.crossings
    above, below = ways["above"], ways["below"]
    upwards = (1 - ways["pass_up"]) * missing[above] * filled[below]
    return upwards + (1 - ways["pass_down"]) * missing[below] * filled[above]


def _draw(inputs: _Inputs, opened: list[int], runs: int, seed: int, number: int) -> np.ndarray:
    risk, (lowest, highest) = inputs.settings.catastrophes, PROBABILITY_FACTORS
    stream = random_stream(seed, "removal draws", str(number))
    error = stream.lognormal(0, inputs.settings.density_error, len(inputs.patches))
    chance = risk.probability * lowest * (highest / lowest) ** ((number + 0.5) / DRAWS)
    own = Catastrophes(probability=min(chance, 1), mortality=risk.mortality)
    return inputs.population(error).century(opened, own, runs, stream).adults_change


def _draws(inputs: _Inputs, opened: list[int], runs: int, seed: int, cores: int) -> np.ndarray:
    """[draw, barrier], over errors in the densities and the chance of a catastrophe."""
    draw = partial(_draw, inputs, opened, runs, seed)
    # Refitting is many small steps, for which threads would only wait on each other.
    return np.array(forked_map(draw, range(DRAWS), cores))


def _with_limits(change: np.ndarray, draws: np.ndarray, removable: np.ndarray) -> pd.DataFrame:
    low, high = pd.DataFrame(draws).quantile([0.025, 0.975]).to_numpy()
    rivals = np.where(removable & np.isfinite(draws), draws, -np.inf)
    first = (rivals == rivals.max(axis=1, keepdims=True)) & np.isfinite(rivals)
    shares = (first / np.maximum(first.sum(axis=1, keepdims=True), 1)).mean(axis=0)
    columns = (change, np.fmin(low, change), np.fmax(high, change), shares)
    return pd.DataFrame(dict(zip(_RESULTS, columns, strict=False)))


def _simulated(
    inputs: _Inputs, seed: int, threads: int, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    stretches = Stretches.from_tables(inputs.patches, inputs.links)
    population, risk, size = inputs.population(), inputs.settings.catastrophes, len(inputs.patches)
    barriers = stretches.barriers.join(stretches.crossings["link"]).query("link >= 0")
    barriers, most = _possible(population.model, barriers, notes), _PATCHES_A_RUN // size
    if len(barriers) > (most := max(most, _FEWEST_BARRIERS)):
        promise = _promise(population, risk, stretches, seed)[barriers.index[barriers["removable"]]]
        barriers = barriers.loc[promise.nlargest(most).index]
    opened, stream = barriers["link"].tolist(), random_stream(seed, "removals")
    whole = size * (len(opened) + 1) * (RUNS + DRAWS * RUNS_A_DRAW)
    effort = min(max(_PATCH_RUNS / whole, _LEAST_EFFORT), 1)
    runs = round(RUNS * min(4 * effort, 1))
    main = population.century(opened, risk, runs, stream)
    if not main.adults[0].any():
        notes.warn(
            "With crowding, the population dies out within 50 years, so no removal is ranked."
        )
    table = pd.DataFrame(columns=_RESULTS, dtype=float)
    if opened:
        draws = _draws(inputs, opened, round(RUNS_A_DRAW * effort), seed, threads)
        table = _with_limits(main.adults_change, draws, barriers["removable"].to_numpy()).assign(
            adults_change_no_catastrophes=population.century(
                opened, _CALM, 1, stream
            ).adults_change,
            occupied_change=main.occupied[1:] - main.occupied[0],
            extinction_change=main.extinct[1:] - main.extinct[0],
        )
    as_it_is = [main.adults[0].sum(), main.occupied[0], main.extinct[0], len(opened), runs]
    results = table.set_axis(barriers.index).reindex(stretches.barriers.index)
    return results.reset_index(drop=True), pd.DataFrame([as_it_is], columns=_POPULATION)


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
    results, population = (
        pd.DataFrame(columns=_RESULTS, dtype=float),
        pd.DataFrame(columns=_POPULATION),
    )
    if not why_no_population(patches):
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
