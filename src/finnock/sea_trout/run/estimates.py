"""Every estimate of one river, from the same resamples, so that they can be compared in pairs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from finnock.sea_trout.run import life_cycle, projection
from finnock.sea_trout.run.fishing import Rules, effects
from finnock.sea_trout.run.limits import Resampler, widened
from finnock.sea_trout.run.lives import Run
from finnock.sea_trout.run.sea import Sea, each_a_tenth_less
from finnock.sea_trout.run.size_limits import SizeLimit, limit_effects
from finnock.sea_trout.settings import RunSettings

# The estimates in one row of a result table, by column.
Quantities = dict[str, np.ndarray]
_SHORTEST_HORIZON_YEARS = 12
# What a quantity can be at all. Those not named here are shares.
_RANGES = {
    "generation_time": (1, np.inf),
    "growth_ratio": (0, np.inf),
    "eggs_change": (-1, np.inf),
    "eggs_gain": (0, np.inf),
    "catch": (0, np.inf),
    "catch_weight": (0, np.inf),
    "egg_cost": (0, np.inf),
    "extra_cost": (-np.inf, np.inf),
}


@dataclass(frozen=True)
class Estimates:
    """The river's own row, and one for each year from 1, history, scenario, limit and sea change.

    Each quantity is [variant] from `estimate`, and (estimate, low, high) from `with_limits`.
    """

    river: Quantities
    years: list[Quantities]
    histories: list[Quantities]
    scenarios: list[Quantities]
    size_limits: list[Quantities]
    sea_changes: dict[str, Quantities]

    def rows(self) -> list[Quantities]:
        lists = (self.years, self.histories, self.scenarios, self.size_limits)
        return [self.river, *(row for rows in lists for row in rows), *self.sea_changes.values()]

    def stacked(self) -> np.ndarray:
        """[quantity, variant]."""
        return np.array([values for row in self.rows() for values in row.values()])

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
            sea_changes={key: filled(row) for key, row in self.sea_changes.items()},
        )


def estimate(
    run: Run, limits: list[SizeLimit], rivals: list[int], rules: RunSettings, fecundity_slope: float
) -> Estimates:
    """`rivals` gives, for each of `limits`, the one that its extra cost is measured against."""
    horizon = max(_SHORTEST_HORIZON_YEARS, 2 * int(run.lives.years.max()))
    shortfalls = projection.shortfalls(run, horizon)
    river = life_cycle.life_cycle(run)
    river["worst_shortfall"] = shortfalls.max(axis=0)
    river["lasting_shortfall"] = 1 / river["generation_time"]

    size_limits = limit_effects(run, limits, rules)
    for limit, rival in zip(size_limits, rivals, strict=True):
        limit["extra_cost"] = limit["egg_cost"] - size_limits[rival]["egg_cost"]

    current_rate = rules.current_harvest_rate
    as_sampled = Rules(current_rate, release_mortality=0, shortest=0, longest=np.inf)
    return Estimates(
        river=river,
        years=[{"shortfall": shortfall} for shortfall in shortfalls],
        histories=[{"egg_share": share} for share in life_cycle.history_egg_shares(run)],
        scenarios=[
            effects(
                run, Rules.of(scenario), current_rate, Sea.of(scenario, run.lives, fecundity_slope)
            )
            for scenario in rules.scenarios.values()
        ],
        size_limits=size_limits,
        sea_changes={
            key: effects(run, as_sampled, current_rate, sea)
            for key, sea in each_a_tenth_less(run.lives, fecundity_slope).items()
        },
    )


def with_limits(
    estimate_under: Callable[[np.ndarray], Estimates],
    resampler: Resampler,
    lucky_weights: Iterable[np.ndarray],
    level: float,
) -> tuple[Estimates, Estimates]:
    """With the limits of fish alone, and with those that allow for year classes as well."""
    layout = estimate_under(resampler.whole())
    of_fish = resampler.with_limits(lambda weights: estimate_under(weights).stacked(), level)
    draws = np.hstack([estimate_under(weights).stacked() for weights in lucky_weights])

    lowest, highest = np.array(
        [_RANGES.get(name, (0, 1)) for row in layout.rows() for name in row]
    ).T
    # A ratio of counts can pass 1 in a sample, and no limit may become narrower.
    lowest = np.minimum(lowest, of_fish[:, 1])
    highest = np.maximum(highest, of_fish[:, 2])
    of_both = np.clip(widened(of_fish, draws, level), lowest[:, None], highest[:, None])
    return layout.filled_from(iter(of_fish)), layout.filled_from(iter(of_both))
