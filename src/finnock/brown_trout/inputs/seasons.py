"""Dates as places in the trout's year, which starts with emergence."""

import pandas as pd

from finnock.brown_trout.settings import Calendar

_DAYS_A_MONTH = 365.25 / 12


def emergence_days(calendar: Calendar) -> int:
    first, last = (pd.Timestamp(f"2001-{day}") for day in calendar.emergence)
    return (last - first).days % 365 + 1


def emergence_months(calendar: Calendar) -> float:
    return emergence_days(calendar) / _DAYS_A_MONTH


def trout_time(dates: pd.Series, calendar: Calendar) -> pd.DataFrame:
    """`cohort`, the year in which the latest emergence began, and the `months` since then."""
    month, day = map(int, calendar.emergence[0].split("-"))
    before_emergence = (dates.dt.month < month) | ((dates.dt.month == month) & (dates.dt.day < day))
    cohort = dates.dt.year - before_emergence.astype(int)
    began = pd.to_datetime(pd.DataFrame({"year": cohort, "month": month, "day": day}))
    return pd.DataFrame(
        {"cohort": cohort.astype(int), "months": (dates - began).dt.days / _DAYS_A_MONTH}
    )


def cohort_spans(catches: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """By reach, the `min` and `max` of the cohorts in which it was surveyed."""
    cohorts = trout_time(catches["date"], calendar)["cohort"]
    return cohorts.groupby(catches["reach"]).agg(["min", "max"])


def year_offset(dates: pd.Series, calendar: Calendar) -> int:
    """Added to a cohort, it names the trout's year by the calendar year of most surveys."""
    return int((dates.dt.year - trout_time(dates, calendar)["cohort"]).mode().iloc[0])
