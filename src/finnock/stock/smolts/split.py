"""The trend of a river's adults, split into that of its smolts and that of their return."""

from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.status.trend import FEWEST_YEARS, growth_rate
from finnock.stock.uncertain import with_limits

COLUMNS = [
    "years",
    *with_limits("smolt_trend", "return_trend", "adult_trend"),
    "verdict",
    "first_year",
    "last_year",
]
UNTOLD = "cannot be told"


def _trend(name: str, years: pd.Series, values: pd.Series) -> dict[str, float]:
    growth = growth_rate(years.to_numpy(int), values.to_numpy(float))
    factors = [growth[column] for column in with_limits("lambda")]
    return dict(zip(with_limits(name), factors, strict=True))


def _above_zero(rows: pd.DataFrame, column: str, river: str, notes: Notes) -> pd.Series:
    values = rows[column]
    if (values == 0).any():
        notes.warn(
            f"{river}: 0 has no logarithm, so for the {column} of the smolt years "
            f"{some(rows['year'][values == 0])} the trend takes half the smallest other value.",
            river,
        )
    return values.clip(lower=values[values > 0].min() / 2)


def _verdict(trends: dict[str, Any]) -> str:
    """A place is named if the adults fell, and the limits of its own trend lie under 1."""
    if trends["adult_trend_low"] > 1:
        return "no loss"
    if trends["adult_trend"] >= 1:
        return UNTOLD
    in_river = trends["smolt_trend_high"] < 1
    at_sea = trends["return_trend_high"] < 1
    if in_river and at_sea:
        return "both"
    if in_river:
        return "river"
    return "sea" if at_sea else UNTOLD


def split_trend(cohorts: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    """One row, of yearly factors: ln adults = ln smolts + ln return rate, over complete cohorts.

    With too few of those, there is only the smolts' trend, over all their years.
    """
    complete = cohorts[cohorts["complete"] & (cohorts["smolts"] > 0)]
    can_split = (complete["adults"] > 0).sum() >= FEWEST_YEARS
    rows = complete if can_split else cohorts
    years = rows["year"]
    trends: dict[str, Any] = {"years": len(rows), "verdict": UNTOLD}
    trends |= {"first_year": years.min(), "last_year": years.max()}
    if (rows["smolts"] > 0).sum() >= FEWEST_YEARS:
        trends |= _trend("smolt_trend", years, _above_zero(rows, "smolts", river, notes))
    if can_split:
        adults = _above_zero(rows, "adults", river, notes)
        trends |= _trend("return_trend", years, adults / rows["smolts"])
        # Each series has its own autocorrelation, so a third slope would not quite be their sum.
        product = trends["smolt_trend"] * trends["return_trend"]
        _, low, high = _trend("adult_trend", years, adults).values()
        trends["adult_trend"] = product
        trends["adult_trend_low"] = np.minimum(low, product)
        trends["adult_trend_high"] = np.maximum(high, product)
        trends["verdict"] = _verdict(trends)
    return pd.DataFrame([trends], columns=COLUMNS)
