"""Readings at any times to one mean for each day."""

import numpy as np
import pandas as pd

_DAY = pd.Timedelta(days=1)
_CLOCK_DRIFT = pd.Timedelta(seconds=90)
_ROUND_BY_HAND = pd.Timedelta(hours=3)


def daily_means(readings: pd.Series, max_gap_days: int = 7) -> pd.Series:
    """Days on a timetable are averaged alone; others follow the line between readings."""
    if readings.empty:
        return readings
    alone = _within_days(readings)
    events = _event_days(pd.DatetimeIndex(readings.index))
    if not events.any():
        return alone
    line = _along_the_line(readings, events.index, max(max_gap_days, 1))
    return line[events].dropna().combine_first(alone)


def _within_days(readings: pd.Series) -> pd.Series:
    """Each reading counts for the time nearest to it, with the day taken as a circle.

    A logged day that lacks more than half its hours would be biased by the daily cycle, and is
    left out; a lone value at midnight is a daily mean.
    """
    days = readings.index.normalize()
    time = pd.Series((readings.index - days) / _DAY, readings.index)
    by_day = time.groupby(days)
    ahead = by_day.shift(-1).fillna(by_day.transform("first") + 1) - time
    behind = time - by_day.shift(1).fillna(by_day.transform("last") - 1)
    mean = (readings * (ahead + behind) / 2).groupby(days).sum()
    longest = ahead.groupby(days).max()
    usual = longest.rolling(61, center=True, min_periods=1).median()
    return mean[(longest <= np.maximum(0.5, 2 * usual)) | (by_day.max() == 0)]


def _event_days(times: pd.DatetimeIndex) -> pd.Series:
    """For every day, whether it was read when the river changed and not by the clock."""
    days = times.normalize()
    lone = ~days.duplicated(keep=False)
    timed = _in_step(times) | (lone & (times == days))
    for shift in (-_DAY, _DAY):
        nearest = times.get_indexer(times + shift, method="nearest")
        off = abs(times[nearest] - (times + shift))
        timed |= (off <= _CLOCK_DRIFT) | (lone & lone[nearest] & (off <= _ROUND_BY_HAND))
    untimed = pd.Series(~timed, days).groupby(level=0).sum()
    # The days around decide, since one odd reading or one coincidence proves nothing.
    usually = (untimed > 0).rolling(15, center=True, min_periods=1).mean() > 0.5
    every_day = pd.date_range(days[0], days[-1], unit=times.unit)
    events = usually | (untimed > 1)
    return events.reindex(every_day, method="ffill") & events.reindex(every_day, method="bfill")


def _in_step(times: pd.DatetimeIndex) -> np.ndarray:
    """Whether most readings around each are evenly spaced, as a logger's are despite drop-outs."""
    steps = times.to_series().diff() / _CLOCK_DRIFT
    even = (steps - steps.rolling(41, center=True, min_periods=1).median()).abs() <= 1
    return (even.rolling(41, center=True, min_periods=1).mean() > 0.6).to_numpy()


def _along_the_line(readings: pd.Series, days: pd.Index, longest_step: int) -> pd.Series:
    """The line's mean from midnight to midnight; empty where it does not cover the day."""
    at = ((readings.index - days[0]) / _DAY).to_numpy()
    knots = np.union1d(at, np.arange(len(days) + 1))
    heights = np.interp(knots, at, readings.to_numpy(), left=np.nan, right=np.nan)
    areas = np.diff(knots) * (heights[:-1] + heights[1:]) / 2
    steps = np.diff(at, prepend=-np.inf, append=np.inf)
    areas[steps[np.searchsorted(at, knots[:-1], side="right")] > longest_step] = np.nan
    # Rounded, so that a steady river is not a hair above or below a threshold.
    return pd.Series(np.bincount(knots[:-1].astype(int), areas), days).round(9)
