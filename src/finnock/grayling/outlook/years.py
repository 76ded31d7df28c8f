"""The record cut into whole years, and the population run through them in any order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from finnock.grayling.model.drivers import Drivers, make_drivers
from finnock.grayling.model.projection import project
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import AGES, STEP_DAYS, STEPS_A_YEAR, Risks, Scenario

RUNS_AT_ONCE = 2500


@dataclass(frozen=True)
class Years:
    """The record's whole years as the runs of `drivers`.

    A year runs from one spawning season's close to the next, so that it holds one summer and the
    spawning that follows it.
    """

    drivers: Drivers
    census: np.ndarray  # the step of the census within each year
    start: int  # the step within a year that the starting numbers are for

    def from_start(self) -> Drivers:
        """A future's first year idles until the day that the starting numbers are for."""
        survival = self.drivers.survival.copy()
        crowded = self.drivers.crowded.copy()
        ageing = self.drivers.ageing.copy()
        survival[: self.start] = 1
        crowded[: self.start] = 1
        ageing[: self.start] = False
        return replace(self.drivers, survival=survival, crowded=crowded, ageing=ageing)

    def without_crowding(self) -> "Years":
        no_loss = np.ones_like(self.drivers.crowded)
        return replace(self, drivers=replace(self.drivers, crowded=no_loss))

    @staticmethod
    def joined(parts: Sequence["Years"]) -> "Years":
        drivers = Drivers.joined([part.drivers for part in parts])
        return Years(drivers, np.concatenate([part.census for part in parts]), parts[0].start)


def year_bounds(steps: Steps, settings: Risks) -> list[tuple[int, int]]:
    """Each whole year's first step, and the step after its last."""
    closes = [season.stop for season in steps.seasons(settings) if season.stop <= steps.count]
    if closes and closes[0] >= STEPS_A_YEAR:
        closes.insert(0, closes[0] - STEPS_A_YEAR)
    return list(pairwise(closes))


def whole_years(steps: Steps, settings: Risks, scenario: Scenario) -> Years:
    unbroken = make_drivers(steps, settings, [scenario])
    bounds = year_bounds(steps, settings)
    longest = max(stop - first for first, stop in bounds)

    def cut(values: np.ndarray, idle: float) -> np.ndarray:
        # Leap days give some years a step more; the others idle through it.
        years = np.full((longest, *values.shape[1:-1], len(bounds)), idle, values.dtype)
        for year, (first, stop) in enumerate(bounds):
            years[: stop - first, ..., year] = values[first:stop, ..., 0]
        return years

    drivers = Drivers(
        survival=cut(unbroken.survival, idle=1),
        crowded=cut(unbroken.crowded, idle=1),
        ageing=cut(unbroken.ageing, idle=False),
        breeding=cut(unbroken.breeding, idle=0),
        fecundity=np.repeat(unbroken.fecundity, len(bounds), axis=-1),
        crowding_limit=np.repeat(unbroken.crowding_limit, len(bounds)),
    )
    census_steps = np.array(list(steps.holding(settings.census).values()))
    census = []
    for first, stop in bounds:
        # A year that holds no census is counted at its end.
        next_census = census_steps[census_steps >= first].min(initial=stop)
        census.append(next_census - first)
    close = pd.Timestamp(f"2001-{settings.season_start}") + pd.Timedelta(days=settings.season_days)
    days_after_close = (steps.days[0].day_of_year - close.day_of_year) % 365
    return Years(drivers, np.array(census), start=days_after_close // STEP_DAYS)


def project_years(years: Years, start: tuple[float, ...], order: np.ndarray) -> np.ndarray:
    """Census numbers [year, age, run] through the record's years in `order` [year, run]."""
    year_end = len(years.drivers.crowded)
    kept_steps = sorted({*years.census.tolist(), year_end})
    census_among_kept = np.searchsorted(kept_steps, years.census)
    future_years, run_count = order.shape
    censuses = np.empty((future_years, len(AGES), run_count))
    for first in range(0, run_count, RUNS_AT_ONCE):
        runs = slice(first, first + RUNS_AT_ONCE)
        numbers = np.array(start)
        for year, drawn in enumerate(order[:, runs]):
            drivers = years.from_start() if year == 0 else years.drivers
            kept = project(drivers.take(drawn), numbers, kept_steps)
            censuses[year, :, runs] = kept[census_among_kept[drawn], :, np.arange(len(drawn))].T
            numbers = kept[-1]
    return censuses
