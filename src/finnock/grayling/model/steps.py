"""The record's five-day steps, and where seasons and censuses fall among them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.grayling.settings import STEP_DAYS, Model


@dataclass(frozen=True)
class Season:
    """The steps from `first` up to `stop` begin within the spawning season."""

    year: int
    first: int
    stop: int


class Steps:
    """Steps run unbroken from the record's first day. Days left over at its end make no step."""

    def __init__(self, record: pd.DataFrame) -> None:
        self.days = pd.DatetimeIndex(record["date"])
        self.count = len(record) // STEP_DAYS
        self.dates = self.days[: self.count * STEP_DAYS : STEP_DAYS]
        self.temperature = record["temperature"].to_numpy()
        self.discharge = record["discharge"].to_numpy()
        self._month_days = np.asarray(100 * self.days.month + self.days.day)

    def means(self, daily: np.ndarray) -> np.ndarray:
        return daily[: self.count * STEP_DAYS].reshape(-1, STEP_DAYS).mean(axis=1)

    def highest_ahead(self, daily: np.ndarray, days: int) -> np.ndarray:
        """For each step, the highest value in so many days from its first."""
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(daily, (0, days)), days)
        return windows[: self.count * STEP_DAYS : STEP_DAYS].max(axis=1)

    def within(self, season: tuple[str, str]) -> np.ndarray:
        """Which days lie in a season, which may run over the new year."""
        first, last = (int(day.replace("-", "")) for day in season)
        after, before = self._month_days >= first, self._month_days <= last
        return after & before if first <= last else after | before

    def _day_numbers(self, month_day: str) -> dict[int, int]:
        found = np.flatnonzero(self._month_days == int(month_day.replace("-", "")))
        return dict(zip(self.days.year[found].tolist(), found.tolist(), strict=True))

    def seasons(self, model: Model) -> list[Season]:
        """A season that opened before the record is skipped. The last may run past its end."""
        seasons = [
            Season(year, -(-day // STEP_DAYS), -(-(day + model.season_days) // STEP_DAYS))
            for year, day in self._day_numbers(model.season_start).items()
        ]
        return [season for season in seasons if season.first < self.count]

    def holding(self, month_day: str) -> dict[int, int]:
        """By year, the step that holds this day."""
        return {year: day // STEP_DAYS for year, day in self._day_numbers(month_day).items()}
