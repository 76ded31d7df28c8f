"""Every barrier's effect in the linear model, which has no crowding. No page advises by it.

Removing sets both passabilities to 1, and closing sets both to 0. Larvae drift on either way.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import ROUNDING
from finnock.bullhead.model.leslie import Model, filled_densities, starting_numbers
from finnock.bullhead.model.variants import Flows, VariantSolver
from finnock.messages import Notes, some

ACTIONS = {"removed": 1.0, "closed": 0.0}
_PATCH_RUNS_AT_ONCE = 100_000


@dataclass(frozen=True)
class _Changes:
    """Each variant adds `down` and `up` to the shares of juveniles that cross its one link."""

    links: np.ndarray
    down: np.ndarray
    up: np.ndarray

    def __len__(self) -> int:
        return len(self.links)

    def __getitem__(self, variants: np.ndarray | slice) -> "_Changes":
        return _Changes(self.links[variants], self.down[variants], self.up[variants])


def rank_barriers(
    model: Model, links: pd.DataFrame, observed: np.ndarray, notes: Notes
) -> pd.DataFrame:
    """Rank 1 is the removal that adds most adults in `years`, or the closure that costs most."""
    network = model.network
    beta = model.rates.juvenile_dispersal
    barriers = np.flatnonzero(np.minimum(network.pass_down, network.pass_up) < 1)
    table = links.iloc[barriers][["upstream", "downstream", "kind", "pass_down", "pass_up"]]
    solver = VariantSolver.for_model(model)
    start = starting_numbers(network, model.rates, filled_densities(network, observed))
    base_rate = model.growth_rate()
    base_adults = model.after_years(start)[1:].sum() or np.nan
    for action, passability in ACTIONS.items():
        changes = _Changes(
            barriers,
            down=beta * (passability - network.pass_down[barriers]),
            up=beta * (passability - network.pass_up[barriers]),
        )
        possible = _is_possible(model, changes)
        if not possible.all():
            names = (table["upstream"] + " to " + table["downstream"])[~possible]
            notes.warn(
                f"Not ranked, as removal would take more than all of a patch's fish: {some(names)}."
            )
        rates = np.full(len(barriers), np.nan)
        rates[possible] = _growth_rates(solver, base_rate, changes[possible])
        adults_change = np.full(len(barriers), np.nan)
        adults_change[possible] = _adults_later(model, start, changes[possible]) / base_adults - 1
        table[f"lambda_{action}"] = rates
        table[f"lambda_change_{action}"] = rates - base_rate
        table[f"adults_change_{action}"] = adults_change
        table[f"rank_{action}"] = _ranks(table[f"adults_change_{action}"], action)
        table[f"lambda_rank_{action}"] = _ranks(table[f"lambda_change_{action}"], action)
    return table.sort_values("rank_removed", kind="stable", ignore_index=True)


def _ranks(change: pd.Series, action: str) -> pd.Series:
    ranks = change.round(12).rank(method="min", ascending=action == "closed")
    return ranks.astype("Int64")


def _is_possible(model: Model, changes: _Changes) -> np.ndarray:
    """Whether at most all the juveniles would leave the patches at each end."""
    network = model.network
    leaving = model.rates.juvenile_dispersal * network.leaving(network.pass_down, network.pass_up)
    from_above = leaving[network.upstream[changes.links]] + changes.down
    from_below = leaving[network.downstream[changes.links]] + changes.up
    return np.maximum(from_above, from_below) <= 1 + ROUNDING


def _growth_rates(solver: VariantSolver, base_rate: float, changes: _Changes) -> np.ndarray:
    network = solver.model.network
    rates = solver.model.rates

    def flows_of(variants: np.ndarray) -> Flows:
        ones = np.ones(len(variants))
        drift = np.outer(rates.larval_drift * network.drift, ones)
        down = np.outer(rates.juvenile_dispersal * network.pass_down, ones)
        up = np.outer(rates.juvenile_dispersal * network.pass_up, ones)
        batch = changes[variants]
        down[batch.links, range(len(batch))] += batch.down
        up[batch.links, range(len(batch))] += batch.up
        return Flows(drift, down, up)

    return solver.growth_rates(flows_of, len(changes), base_rate)


def _adults_later(model: Model, start: np.ndarray, changes: _Changes) -> np.ndarray:
    """The network's adults after `years`, in each variant."""
    totals = np.empty(len(changes))
    at_once = max(_PATCH_RUNS_AT_ONCE // len(model.network), 1)
    for first in range(0, len(changes), at_once):
        batch = changes[first : first + at_once]
        above = model.network.upstream[batch.links]
        below = model.network.downstream[batch.links]
        variants = np.arange(len(batch))
        numbers = np.repeat(start[..., None], len(batch), axis=-1)
        for _ in range(model.rates.years):
            juveniles = numbers[0]
            settled = model.dispersal @ juveniles
            extra_down = batch.down * juveniles[above, variants]
            extra_up = batch.up * juveniles[below, variants]
            settled[above, variants] -= extra_down - extra_up
            settled[below, variants] += extra_down - extra_up
            numbers = model.step(numbers, model.juvenile_survival[:, None] * settled)
        totals[first : first + at_once] = numbers[1:].sum(axis=(0, 1))
    return totals
