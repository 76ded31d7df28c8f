"""Every barrier's effect in the linear model, which has no crowding. No page advises by it.

Removing sets both passabilities to 1, and closing sets both to 0. Larvae drift on either way.
"""

import numpy as np
import pandas as pd

from finnock.bullhead.model.leslie import Model, filled_densities, starting_numbers
from finnock.bullhead.model.variants import VariantSolver
from finnock.matrix.sparse import block_growth_rates
from finnock.messages import Notes, some

ACTIONS = {"removed": 1.0, "closed": 0.0}
_PATCH_RUNS_AT_ONCE = 100_000


def rank_barriers(
    model: Model, links: pd.DataFrame, observed: np.ndarray, notes: Notes
) -> pd.DataFrame:
    """Rank 1 is the removal that adds most adults in `years`, or the closure that costs most."""
    network, beta = model.network, model.rates.juvenile_dispersal
    barriers = np.flatnonzero(np.minimum(network.pass_down, network.pass_up) < 1)
    table = links.iloc[barriers][["upstream", "downstream", "kind", "pass_down", "pass_up"]]
    base_rate, solver = block_growth_rates(model.matrix())[1].max(), VariantSolver(model)
    start = starting_numbers(network, model.rates, filled_densities(network, observed))
    base_adults = model.after_years(start)[1:].sum() or np.nan
    leaving = beta * network.leaving(network.pass_down, network.pass_up)
    for action, passability in ACTIONS.items():
        down, up = (
            beta * (passability - passes[barriers])
            for passes in (network.pass_down, network.pass_up)
        )
        most = np.maximum(
            leaving[network.upstream[barriers]] + down, leaving[network.downstream[barriers]] + up
        )
        possible = most <= 1 + 1e-12
        if not possible.all():
            names = (table["upstream"] + " to " + table["downstream"])[~possible]
            notes.warn(
                f"Not ranked, as removal would take more than all of a patch's fish: {some(names)}."
            )
        changes = barriers[possible], down[possible], up[possible]
        rates, adults = np.full((2, len(barriers)), np.nan)
        rates[possible] = _growth_rates(solver, base_rate, *changes)
        adults[possible] = _adults_later(model, start, *changes) / base_adults - 1
        table[f"lambda_{action}"], table[f"lambda_change_{action}"] = rates, rates - base_rate
        table[f"adults_change_{action}"] = adults
        for rank, column in (("rank", "adults_change"), ("lambda_rank", "lambda_change")):
            order = (
                table[f"{column}_{action}"]
                .round(12)
                .rank(method="min", ascending=action == "closed")
            )
            table[f"{rank}_{action}"] = order.astype("Int64")
    return table.sort_values("rank_removed", kind="stable", ignore_index=True)


def _growth_rates(
    solver: VariantSolver, base_rate: float, links: np.ndarray, down: np.ndarray, up: np.ndarray
) -> np.ndarray:
    network, rates = solver.model.network, solver.model.rates

    def flows(chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        each = np.ones(len(chosen))
        downs, ups = (
            np.outer(rates.juvenile_dispersal * p, each)
            for p in (network.pass_down, network.pass_up)
        )
        downs[links[chosen], range(len(chosen))] += down[chosen]
        ups[links[chosen], range(len(chosen))] += up[chosen]
        return np.outer(rates.larval_drift * network.drift, each), downs, ups

    return solver.growth_rates(flows, len(links), base_rate)


def _adults_later(
    model: Model, start: np.ndarray, links: np.ndarray, down: np.ndarray, up: np.ndarray
) -> np.ndarray:
    """Each variant adds `down` and `up` to the shares of juveniles that cross its one link."""
    totals, at_once = np.empty(len(links)), max(_PATCH_RUNS_AT_ONCE // len(model.network), 1)
    for first in range(0, len(links), at_once):
        part = slice(first, first + at_once)
        above, below = model.network.upstream[links[part]], model.network.downstream[links[part]]
        runs = np.arange(len(above))
        numbers = np.repeat(start[..., None], len(runs), axis=-1)
        for _ in range(model.rates.years):
            settled = model.dispersal @ numbers[0]
            extra = down[part] * numbers[0, above, runs] - up[part] * numbers[0, below, runs]
            settled[above, runs] -= extra
            settled[below, runs] += extra
            numbers = model.step(numbers, model.juvenile_survival[:, None] * settled)
        totals[part] = numbers[1:].sum(axis=(0, 1))
    return totals
