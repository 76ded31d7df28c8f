"""Futures made of the record's own years in random order, and the chance of few adults.

Estimates come from futures that draw on the record as it is. The record is itself a small sample
of years, so limits come from a bootstrap: the record is redrawn with replacement, each redrawn
record gets futures of its own, and the limits are quantiles of the redrawn records' means.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.grayling.model.projection import adults
from finnock.grayling.model.steps import Steps
from finnock.grayling.outlook.years import (
    RUNS_AT_ONCE,
    Years,
    project_years,
    whole_years,
    year_bounds,
)
from finnock.grayling.settings import Risk, Risks
from finnock.messages import Notes
from finnock.study.seeds import random_stream

FEWEST_YEARS = 3
BAND = (0.05, 0.95)
_REDRAWN_RECORDS = 60
_RUNS_A_RECORD = 150
_SETTLING_YEARS = 4
_SUMMARY = [
    "scenario",
    "record_years",
    "growth",
    "growth_low",
    "growth_high",
    "uncrowded_growth",
    "uncrowded_growth_low",
    "uncrowded_growth_high",
    "chance_below",
    "chance_below_low",
    "chance_below_high",
    "chance_died_out",
    "chance_died_out_low",
    "chance_died_out_high",
]
_CURVES = [
    "scenario",
    "year",
    "chance_below",
    "chance_below_low",
    "chance_below_high",
    "adults_median",
    "adults_low",
    "adults_high",
]


@dataclass(frozen=True)
class Futures:
    """Growth is NaN in a future that ends with no fish aged 1 and over."""

    adults: np.ndarray  # [year, run]
    died_out: np.ndarray  # [run]
    log_growth: np.ndarray  # [run]
    uncrowded_log_growth: np.ndarray  # [run]

    @classmethod
    def of(cls, years: Years, start: tuple[float, ...], order: np.ndarray) -> "Futures":
        """A block of runs at a time, so that only the adults of every year are held."""
        uncrowded_years = years.without_crowding()
        run_count = order.shape[1]
        futures = cls(
            adults=np.empty(order.shape),
            died_out=np.empty(run_count, bool),
            log_growth=np.empty(run_count),
            uncrowded_log_growth=np.empty(run_count),
        )
        for first in range(0, run_count, RUNS_AT_ONCE):
            runs = slice(first, first + RUNS_AT_ONCE)
            numbers = project_years(years, start, order[:, runs])
            uncrowded_numbers = project_years(uncrowded_years, start, order[:, runs])
            futures.adults[:, runs] = adults(numbers)
            futures.died_out[runs] = ~numbers[-1].any(axis=0)
            futures.log_growth[runs] = _log_growth(numbers)
            futures.uncrowded_log_growth[runs] = _log_growth(uncrowded_numbers)
        return futures


def assess_risk(
    record: pd.DataFrame, settings: Risks, seed: int, notes: Notes, variants: Sequence[Risks] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A summary for each scenario, and its risk year by year. All scenarios get the same draws.

    `variants` are the settings under each draw of a fit. The redrawn records take them in turn.
    """
    steps = Steps(record)
    risk = settings.risk
    record_years = len(year_bounds(steps, settings))
    if record_years < FEWEST_YEARS:
        notes.warn(
            f"Risk is not assessed: it needs {FEWEST_YEARS} whole years, not {record_years}."
        )
        return pd.DataFrame(columns=_SUMMARY), pd.DataFrame(columns=_CURVES)
    order = _draw_years(record_years, len(variants), risk, random_stream(seed, "grayling years"))
    rows = []
    curves = []
    for name, scenario in settings.with_baseline().items():
        years = Years.joined(
            [whole_years(steps, model, scenario) for model in (settings, *variants)]
        )
        futures = Futures.of(years, settings.starting_numbers, order)
        has_fallen = np.logical_or.accumulate(futures.adults < risk.threshold)
        chance_below = _mean_and_limits(has_fallen, risk.replicates)
        growth = np.exp(_mean_and_limits(futures.log_growth, risk.replicates))
        uncrowded_growth = np.exp(_mean_and_limits(futures.uncrowded_log_growth, risk.replicates))
        chance_died_out = _mean_and_limits(futures.died_out, risk.replicates)
        rows.append(
            {"scenario": name, "record_years": record_years}
            | _columns("growth", growth)
            | _columns("uncrowded_growth", uncrowded_growth)
            | _columns("chance_below", chance_below[:, -1])
            | _columns("chance_died_out", chance_died_out)
        )
        median, low, high = np.quantile(futures.adults[:, : risk.replicates], (0.5, *BAND), axis=1)
        curve = pd.DataFrame({"scenario": name, "year": range(risk.years + 1)})
        curve = curve.assign(**_columns("chance_below", chance_below))
        curves.append(curve.assign(adults_median=median, adults_low=low, adults_high=high))
    return pd.DataFrame(rows, columns=_SUMMARY), pd.concat(curves, ignore_index=True)


def _draw_years(
    record_years: int, variant_count: int, risk: Risk, stream: np.random.Generator
) -> np.ndarray:
    """Which of the record's years each future meets [year, run].

    The first `risk.replicates` runs draw on the record, and the rest on each redrawn record in
    turn. The years of variant v (from 1) are numbered from v × record_years, as `Years.joined`
    lays them out.
    """
    future_years = risk.years + 1
    record_numbers = np.arange(_REDRAWN_RECORDS)[:, None]
    redrawn_records = stream.integers(record_years, size=(_REDRAWN_RECORDS, record_years))
    if variant_count:
        variant = 1 + record_numbers * variant_count // _REDRAWN_RECORDS
        redrawn_records += variant * record_years
    picks = stream.integers(record_years, size=(future_years, _REDRAWN_RECORDS, _RUNS_A_RECORD))
    from_redrawn = redrawn_records[record_numbers, picks].reshape(future_years, -1)
    from_record = stream.integers(record_years, size=(future_years, risk.replicates))
    return np.hstack([from_record, from_redrawn])


def _mean_of_finite(values: np.ndarray) -> np.ndarray:
    """Over the last axis. Unlike `np.nanmean`, it does not warn where all are NaN."""
    count = np.isfinite(values).sum(axis=-1)
    return np.asarray(np.nansum(values, axis=-1) / np.where(count > 0, count, np.nan))


def _mean_and_limits(values: np.ndarray, replicates: int) -> np.ndarray:
    """From [..., run], in the order of `_draw_years`, to [(estimate, low, high), ...]."""
    shape = values.shape[:-1]
    estimate = _mean_of_finite(values[..., :replicates])
    by_record = values[..., replicates:].reshape(*shape, _REDRAWN_RECORDS, _RUNS_A_RECORD)
    record_means = _mean_of_finite(by_record)
    limits = np.full((2, *shape), np.nan)
    if np.isfinite(record_means).any():
        limits = np.nanquantile(record_means, BAND, axis=-1, method="inverted_cdf")
    return np.array([estimate, *limits])


def _columns(name: str, mean_and_limits: np.ndarray) -> dict[str, np.ndarray]:
    estimate, low, high = mean_and_limits
    return {name: estimate, f"{name}_low": low, f"{name}_high": high}


def _log_growth(numbers: np.ndarray) -> np.ndarray:
    """ln λ [run] = (ln N[last year] - ln N[year 4]) / the years between, from [year, age, run].

    N is all fish aged 1 and over. By year 4 the starting mix of ages has worn off.
    """
    fish = numbers[[_SETTLING_YEARS, -1], 1:].sum(axis=1)
    early, late = np.log(np.where(fish > 0, fish, np.nan))
    return np.asarray((late - early) / (len(numbers) - 1 - _SETTLING_YEARS))
