"""The counts and ages that one river's forecast is made from."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class History:
    """`counts` is [year], and `aged` the fish sampled, [year, age]. Gaps have no row.

    Ages are consecutive, youngest first. With no ages, `aged` has no columns.
    """

    years: np.ndarray
    counts: np.ndarray
    aged: np.ndarray

    def until(self, last_year: int) -> Self:
        """What was known at the end of that year."""
        known = self.years <= last_year
        return type(self)(self.years[known], self.counts[known], self.aged[known])

    @property
    def years_with_fish(self) -> int:
        return int((self.counts > 0).sum())

    def log_counts(self) -> np.ndarray:
        """A year with no fish takes half the smallest other count."""
        floor = self.counts[self.counts > 0].min() / 2
        return np.asarray(np.log(np.maximum(self.counts, floor)))


def history_of(abundance: pd.DataFrame, age_counts: pd.DataFrame, measure: str) -> History:
    """From one river's rows. Ages are those of the run, so other measures get none."""
    counted = abundance.dropna(subset=measure).sort_values("year")
    years = counted["year"].to_numpy(int)
    aged = np.zeros((len(years), 0))
    if measure == "run" and len(age_counts):
        by_age = age_counts.groupby(["year", "age"])["count"].sum().unstack()
        ages = range(int(by_age.columns.min()), int(by_age.columns.max()) + 1)
        aged = by_age.reindex(index=years, columns=ages).fillna(0).to_numpy(float)
    return History(years, counted[measure].to_numpy(float), aged)
