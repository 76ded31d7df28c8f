"""Readings at any times to one mean for each day."""

import numpy as np
import pandas as pd

_DAY = pd.Timedelta(days=1)
_CLOCK_DRIFT = pd.Timedelta(seconds=90)
_ROUND_BY_HAND = pd.Timedelta(hours=3)
# Widths of the centred windows that say what is usual around a day or a reading.
_DAYS_FOR_USUAL_GAP = 61
_DAYS_FOR_USUAL_TIMING = 15
_READINGS_FOR_USUAL_SPACING = 41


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
    longest_gap = ahead.groupby(days).max()
    usual_gap = longest_gap.rolling(_DAYS_FOR_USUAL_GAP, center=True, min_periods=1).median()
    well_covered = longest_gap <= np.maximum(0.5, 2 * usual_gap)
    only_midnight = by_day.max() == 0
    return mean[well_covered | only_midnight]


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
    days_around = (untimed > 0).rolling(_DAYS_FOR_USUAL_TIMING, center=True, min_periods=1)
    usually_untimed = days_around.mean() > 0.5
    every_day = pd.date_range(days[0], days[-1], unit=times.unit)
    events = usually_untimed | (untimed > 1)
    return events.reindex(every_day, method="ffill") & events.reindex(every_day, method="bfill")


def _in_step(times: pd.DatetimeIndex) -> np.ndarray:
    """Whether most readings around each are evenly spaced, as a logger's are despite drop-outs."""
    window = _READINGS_FOR_USUAL_SPACING
    spacing = times.to_series().diff() / _CLOCK_DRIFT
    usual_spacing = spacing.rolling(window, center=True, min_periods=1).median()
    is_even = (spacing - usual_spacing).abs() <= 1
    share_even = is_even.rolling(window, center=True, min_periods=1).mean()
    return (share_even > 0.6).to_numpy()


def _along_the_line(readings: pd.Series, days: pd.Index, longest_step: int) -> pd.Series:
    """The line's mean from midnight to midnight; empty where it does not cover the day."""
    read_at = ((readings.index - days[0]) / _DAY).to_numpy()
    # The trapezium rule, with a knot at every reading and every midnight.
    knots = np.union1d(read_at, np.arange(len(days) + 1))
    heights = np.interp(knots, read_at, readings.to_numpy(), left=np.nan, right=np.nan)
    areas = np.diff(knots) * (heights[:-1] + heights[1:]) / 2
    gaps = np.diff(read_at, prepend=-np.inf, append=np.inf)
    gap_around_area = gaps[np.searchsorted(read_at, knots[:-1], side="right")]
    areas[gap_around_area > longest_step] = np.nan
    # Rounded, so that a steady river is not a hair above or below a threshold.
    return pd.Series(np.bincount(knots[:-1].astype(int), areas), days).round(9)
