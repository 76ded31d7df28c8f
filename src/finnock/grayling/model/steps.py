"""The record's five-day steps, and where seasons and censuses fall among them."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np
import pandas as pd

from finnock.grayling.settings import STEP_DAYS, Model


@dataclass(frozen=True)
class Season:
    """The steps from `first` up to `stop` begin within the spawning season."""

    year: int
    first: int
    stop: int


def _as_number(month_day: str) -> int:
    """08-01 becomes 801, so that days of the year can be compared."""
    return int(month_day.replace("-", ""))


@dataclass(frozen=True, eq=False)
class Steps:
    """Steps run unbroken from the record's first day. Days left over at its end make no step."""

    record: pd.DataFrame

    @cached_property
    def count(self) -> int:
        return len(self.record) // STEP_DAYS

    @cached_property
    def days(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.record["date"])

    @cached_property
    def dates(self) -> pd.DatetimeIndex:
        """The first day of each step."""
        return self.days[: self.count * STEP_DAYS : STEP_DAYS]

    @cached_property
    def temperature(self) -> np.ndarray:
        """°C [day]."""
        return self.record["temperature"].to_numpy()

    @cached_property
    def discharge(self) -> np.ndarray:
        """The river's own m³/s [day], before any scaling."""
        return self.record["discharge"].to_numpy()

    @cached_property
    def _month_days(self) -> np.ndarray:
        return np.asarray(100 * self.days.month + self.days.day)

    def means(self, daily: np.ndarray) -> np.ndarray:
        """From [day] to [step]."""
        return daily[: self.count * STEP_DAYS].reshape(-1, STEP_DAYS).mean(axis=1)

    def highest_ahead(self, daily: np.ndarray, days: int) -> np.ndarray:
        """For each step, the highest value in so many days from its first."""
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(daily, (0, days)), days)
        return windows[: self.count * STEP_DAYS : STEP_DAYS].max(axis=1)

    def within(self, season: tuple[str, str]) -> np.ndarray:
        """Which days lie in a season, which may run over the new year."""
        first = _as_number(season[0])
        last = _as_number(season[1])
        from_first = self._month_days >= first
        until_last = self._month_days <= last
        if first <= last:
            return from_first & until_last
        return from_first | until_last

    def _day_numbers(self, month_day: str) -> dict[int, int]:
        """By year, this day's position in the record."""
        positions = np.flatnonzero(self._month_days == _as_number(month_day))
        return dict(zip(self.days.year[positions].tolist(), positions.tolist(), strict=True))

    def seasons(self, model: Model) -> list[Season]:
        """A season that opened before the record is skipped. The last may run past its end."""
        seasons = []
        for year, opening_day in self._day_numbers(model.season_start).items():
            first = ceil(opening_day / STEP_DAYS)
            stop = ceil((opening_day + model.season_days) / STEP_DAYS)
            if first < self.count:
                seasons.append(Season(year, first, stop))
        return seasons

    def holding(self, month_day: str) -> dict[int, int]:
        """By year, the step that holds this day."""
        return {year: day // STEP_DAYS for year, day in self._day_numbers(month_day).items()}
