"""Futures made of the record's own years in random order, and the chance of few adults."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from finnock.grayling.model.drivers import Drivers, make_drivers
from finnock.grayling.model.projection import adults, project
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import STEP_DAYS, Risks, Scenario
from finnock.messages import Notes
from finnock.study.seeds import random_stream

FEWEST_YEARS = 3
BAND = (0.05, 0.95)
# The record is itself a small sample of years. Bands come from redrawing it this many times.
_REDRAWN_RECORDS, _RUNS_A_RECORD = 60, 150
_SETTLING_YEARS = 4
_RUNS_AT_ONCE = 2500
_SUMMARY = [
    *("scenario", "record_years", "growth", "growth_low", "growth_high"),
    *("uncrowded_growth", "uncrowded_growth_low", "uncrowded_growth_high"),
    *("chance_below", "chance_below_low", "chance_below_high"),
    *("chance_died_out", "chance_died_out_low", "chance_died_out_high"),
]
_CURVES = [
    *("scenario", "year", "chance_below", "chance_below_low", "chance_below_high"),
    *("adults_median", "adults_low", "adults_high"),
]


@dataclass(frozen=True)
class Years:
    """The record's whole years as the runs of `drivers`, with the step of each one's census.

    A year runs from one spawning season's close to the next, so that it holds one summer and the
    spawning that follows it.
    """

    drivers: Drivers
    census: np.ndarray
    start: int

    def from_start(self) -> Drivers:
        """A future's first year idles until the day that the starting numbers are for."""
        rates = {
            name: getattr(self.drivers, name).copy() for name in ("survival", "crowded", "ageing")
        }
        for name, values in rates.items():
            values[: self.start] = name != "ageing"
        return replace(self.drivers, **rates)


def year_bounds(steps: Steps, settings: Risks) -> list[tuple[int, int]]:
    closes = [season.stop for season in steps.seasons(settings) if season.stop <= steps.count]
    if closes and closes[0] >= 365 // STEP_DAYS:
        closes.insert(0, closes[0] - 365 // STEP_DAYS)
    return list(pairwise(closes))


def whole_years(steps: Steps, settings: Risks, scenario: Scenario) -> Years:
    run, bounds = make_drivers(steps, settings, [scenario]), year_bounds(steps, settings)
    longest = max(stop - first for first, stop in bounds)

    def cut(values: np.ndarray, idle: float) -> np.ndarray:
        # Leap days give some years a step more; the others idle through it.
        years = np.full((longest, *values.shape[1:-1], len(bounds)), idle, values.dtype)
        for year, (first, stop) in enumerate(bounds):
            years[: stop - first, ..., year] = values[first:stop, ..., 0]
        return years

    same = run.take(np.zeros(len(bounds), int))
    drivers = replace(
        same,
        survival=cut(run.survival, 1),
        crowded=cut(run.crowded, 1),
        ageing=cut(run.ageing, 0),
        breeding=cut(run.breeding, 0),
    )
    held = np.array(list(steps.holding(settings.census).values()))
    census = [min(held[held >= first].min(initial=stop), stop) - first for first, stop in bounds]
    close = pd.Timestamp(f"2001-{settings.season_start}") + pd.Timedelta(days=settings.season_days)
    return Years(
        drivers,
        np.array(census),
        (steps.days[0].day_of_year - close.day_of_year) % 365 // STEP_DAYS,
    )


def project_years(years: Years, start: tuple[float, ...], order: np.ndarray) -> np.ndarray:
    """Census numbers [year, age, run] through the record's years in `order` [year, run]."""
    moments = sorted({*years.census.tolist(), len(years.drivers.crowded)})
    moment = np.searchsorted(moments, years.census)
    censuses = np.empty((len(order), 5, order.shape[1]))
    for first in range(0, order.shape[1], _RUNS_AT_ONCE):
        runs, numbers = slice(first, first + _RUNS_AT_ONCE), np.array(start)
        for year, drawn in enumerate(order[:, runs]):
            drivers = years.drivers if year else years.from_start()
            states = project(drivers.take(drawn), numbers, moments)
            censuses[year, :, runs] = states[moment[drawn], :, np.arange(len(drawn))].T
            numbers = states[-1]
    return censuses


@dataclass(frozen=True)
class Futures:
    """[run] or [year, run]. Growth is NaN in a future that ends with no fish aged 1 and over."""

    adults: np.ndarray
    died_out: np.ndarray
    log_growth: np.ndarray
    uncrowded_log_growth: np.ndarray

    @classmethod
    def of(cls, years: Years, start: tuple[float, ...], order: np.ndarray) -> "Futures":
        """A block of runs at a time, so that only the adults of every year are held."""
        uncrowded = replace(years.drivers, crowded=np.ones_like(years.drivers.crowded))
        parts = []
        for first in range(0, order.shape[1], _RUNS_AT_ONCE):
            own = order[:, first : first + _RUNS_AT_ONCE]
            numbers = project_years(years, start, own)
            free = project_years(replace(years, drivers=uncrowded), start, own)
            died = ~numbers[-1].any(axis=0)
            parts.append((adults(numbers), died, _log_growth(numbers), _log_growth(free)))
        return cls(*(np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)))


def _side_by_side(parts: Sequence[Years]) -> Years:
    drivers = Drivers.joined([part.drivers for part in parts])
    return Years(drivers, np.concatenate([part.census for part in parts]), parts[0].start)


def _with_band(values: np.ndarray, replicates: int) -> np.ndarray:
    """[(estimate, low, high), ...] of the mean over the last axis, less its NaN."""

    def mean(runs: np.ndarray) -> np.ndarray:
        known = np.isfinite(runs).sum(axis=-1)
        return np.asarray(np.nansum(runs, axis=-1) / np.where(known, known, np.nan))

    by_record = mean(values[..., replicates:].reshape(*values.shape[:-1], _REDRAWN_RECORDS, -1))
    band = np.full((2, *values.shape[:-1]), np.nan)
    if np.isfinite(by_record).any():
        band = np.nanquantile(by_record, BAND, axis=-1, method="inverted_cdf")
    return np.array([mean(values[..., :replicates]), *band])


def assess_risk(
    record: pd.DataFrame, settings: Risks, seed: int, notes: Notes, variants: Sequence[Risks] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A summary for each scenario, and its risk year by year. All scenarios get the same draws.

    `variants` are the settings under each draw of a fit. The redrawn records take them in turn.
    """
    steps, risk = Steps(record), settings.risk
    count = len(year_bounds(steps, settings))
    if count < FEWEST_YEARS:
        notes.warn(f"Risk is not assessed: it needs {FEWEST_YEARS} whole years, not {count}.")
        return pd.DataFrame(columns=_SUMMARY), pd.DataFrame(columns=_CURVES)
    stream = random_stream(seed, "grayling years")
    records = stream.integers(count, size=(_REDRAWN_RECORDS, count))
    if variants:
        records += (
            count * (1 + np.arange(_REDRAWN_RECORDS) * len(variants) // _REDRAWN_RECORDS)[:, None]
        )
    picks = stream.integers(count, size=(risk.years + 1, _REDRAWN_RECORDS, _RUNS_A_RECORD))
    redrawn = records[np.arange(_REDRAWN_RECORDS)[:, None], picks].reshape(risk.years + 1, -1)
    order = np.hstack([stream.integers(count, size=(risk.years + 1, risk.replicates)), redrawn])
    with_band = partial(_with_band, replicates=risk.replicates)
    rows, curves = [], []
    for name, scenario in settings.with_baseline().items():
        years = _side_by_side([whole_years(steps, own, scenario) for own in (settings, *variants)])
        futures = Futures.of(years, settings.starting_numbers, order)
        chance = with_band(np.logical_or.accumulate(futures.adults < risk.threshold))
        growth = [
            np.exp(with_band(own)) for own in (futures.log_growth, futures.uncrowded_log_growth)
        ]
        rows.append(
            (name, count, *growth[0], *growth[1], *chance[:, -1], *with_band(futures.died_out))
        )
        spread = np.quantile(futures.adults[:, : risk.replicates], (0.5, *BAND), axis=1)
        curves.append(
            pd.DataFrame(
                dict(zip(_CURVES, (name, range(risk.years + 1), *chance, *spread), strict=True))
            )
        )
    return pd.DataFrame(rows, columns=_SUMMARY), pd.concat(curves, ignore_index=True)


def _log_growth(numbers: np.ndarray) -> np.ndarray:
    """Yearly, of all fish aged 1 and over, once the starting mix of ages has worn off."""
    fish = numbers[[_SETTLING_YEARS, -1], 1:].sum(axis=1)
    early, late = np.log(np.where(fish > 0, fish, np.nan))
    return np.asarray((late - early) / (len(numbers) - 1 - _SETTLING_YEARS))
