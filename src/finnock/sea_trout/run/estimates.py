"""Every estimate of one river, from the same resamples, so that they can be compared in pairs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from finnock.sea_trout.run import life_cycle, projection
from finnock.sea_trout.run.fishing import Rules, effects
from finnock.sea_trout.run.limits import Resampler
from finnock.sea_trout.run.lives import Lives, Run
from finnock.sea_trout.run.size_limits import SizeLimit, limit_effects
from finnock.sea_trout.settings import RunSettings

# The estimates in one row of a result table, by column.
Quantities = dict[str, np.ndarray]
_SHORTEST_HORIZON_YEARS = 12


@dataclass(frozen=True)
class Estimates:
    """The river's own row, and a row for each year from 1, life history, scenario and size limit.

    Each quantity is [variant] from `estimate`, and (estimate, low, high) from `with_limits`.
    """

    river: Quantities
    years: list[Quantities]
    histories: list[Quantities]
    scenarios: list[Quantities]
    size_limits: list[Quantities]

    def stacked(self) -> np.ndarray:
        """[quantity, variant]."""
        rows = [self.river, *self.years, *self.histories, *self.scenarios, *self.size_limits]
        return np.array([values for row in rows for values in row.values()])

    def filled_from(self, values: Iterator[np.ndarray]) -> "Estimates":
        """The same rows and columns, holding `values`, which come in the order of `stacked`."""

        def filled(row: Quantities) -> Quantities:
            return {name: next(values) for name in row}

        return Estimates(
            river=filled(self.river),
            years=[filled(row) for row in self.years],
            histories=[filled(row) for row in self.histories],
            scenarios=[filled(row) for row in self.scenarios],
            size_limits=[filled(row) for row in self.size_limits],
        )


def estimate(run: Run, limits: list[SizeLimit], rivals: list[int], rules: RunSettings) -> Estimates:
    """`rivals` gives, for each of `limits`, the one that its extra cost is measured against."""
    horizon = max(_SHORTEST_HORIZON_YEARS, 2 * int(run.lives.years.max()))
    shortfalls = projection.shortfalls(run, horizon)
    river = life_cycle.life_cycle(run)
    river["worst_shortfall"] = shortfalls.max(axis=0)
    river["lasting_shortfall"] = 1 / river["generation_time"]

    size_limits = limit_effects(run, limits, rules)
    for limit, rival in zip(size_limits, rivals, strict=True):
        limit["extra_cost"] = limit["egg_cost"] - size_limits[rival]["egg_cost"]

    return Estimates(
        river=river,
        years=[{"shortfall": shortfall} for shortfall in shortfalls],
        histories=[{"egg_share": share} for share in life_cycle.history_egg_shares(run)],
        scenarios=[
            effects(run, Rules.of(scenario), rules.current_harvest_rate)
            for scenario in rules.scenarios.values()
        ],
        size_limits=size_limits,
    )


def with_limits(
    lives: Lives,
    resampler: Resampler,
    limits: list[SizeLimit],
    rivals: list[int],
    settings: RunSettings,
) -> Estimates:
    def estimate_under(weights: np.ndarray) -> Estimates:
        return estimate(Run(lives, weights), limits, rivals, settings)

    intervals = resampler.with_limits(
        lambda weights: estimate_under(weights).stacked(), settings.bootstrap.level
    )
    return estimate_under(resampler.whole()).filled_from(iter(intervals))
