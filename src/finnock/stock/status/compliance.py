"""Each year's eggs against the conservation limit, and the national classes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.settings import Assessment
from finnock.stock.status.spawners import Row, count_error, draws_of, fish_of
from finnock.stock.uncertain import spread, with_limits

_NORWAY_YEARS = 4
_SCOTLAND_YEARS = 5
_ABUNDANCE_COLUMNS = [
    "year",
    "spawners",
    "run",
    "harvest",
    "exploitation",
    "exploitation_stated",
    "cv",
    "eggs",
    "eggs_per_spawner",
]
_STATUS_COLUMNS = [
    "year",
    *with_limits("eggs", "limit"),
    "p_above_limit",
    "certain",
    "eggs_per_spawner_source",
]
_CLASS_COLUMNS = ["year", "norway_p", "norway_class", "scotland_p", "scotland_grade"]


def norway_class(chance: float) -> str:
    if np.isnan(chance):
        return ""
    if chance >= 0.75:
        return "reached"
    if chance >= 0.4:
        return "at risk"
    return "not reached"


def scotland_grade(chance: float) -> float:
    if np.isnan(chance):
        return np.nan
    if chance >= 0.8:
        return 1
    if chance >= 0.6:
        return 2
    return 3


@dataclass(frozen=True)
class Compliance:
    """One river against its limit, which is in eggs and is drawn once for all years."""

    river: str
    limit: Row
    settings: Assessment
    seed: int

    def limit_draws(self) -> np.ndarray:
        return draws_of(self.limit, "limit", self.settings, self.seed, self.river)

    def _fish_draws(self, row: Row) -> dict[str, np.ndarray]:
        def input_draws(name: str) -> np.ndarray:
            # A figure that stands for all years is wrong in all of them alike.
            shared = name == "eggs_per_spawner" and row["eggs_per_spawner_source"] != "runs"
            year = "" if shared else str(row["year"])
            return draws_of(row, name, self.settings, self.seed, self.river, year)

        return fish_of(row, input_draws)

    def tables(self, runs: pd.DataFrame, notes: Notes) -> dict[str, pd.DataFrame]:
        """`abundance`, `status` and `classes`, by year."""
        limit = self.limit_draws()
        abundance_rows = []
        status_rows = []
        class_rows = []
        recent_eggs: dict[int, np.ndarray] = {}
        for row in runs.sort_values("year").to_dict("records"):
            year = row["year"]
            fish = self._fish_draws(row)
            abundance_rows.append(_abundance_row(row, fish["spawners"]))
            if np.isnan(fish["eggs"]).any():
                continue
            status_rows.append({**row, **self.limit, **_status(fish["eggs"], limit)})
            recent_eggs[year] = fish["eggs"]
            recent_eggs = _window(recent_eggs, year, _SCOTLAND_YEARS)
            classes = _classes(year, recent_eggs, limit)
            if not np.isnan(classes["norway_p"]):
                class_rows.append(classes)
        status = pd.DataFrame(status_rows, columns=_STATUS_COLUMNS)
        _warn_of_certainty(status, self.river, notes)
        return {
            "abundance": pd.DataFrame(abundance_rows, columns=_ABUNDANCE_COLUMNS),
            "status": status,
            "classes": pd.DataFrame(class_rows, columns=_CLASS_COLUMNS),
        }


def _warn_of_certainty(status: pd.DataFrame, river: str, notes: Notes) -> None:
    judged = status.dropna(subset="p_above_limit")
    certain_years = judged["year"][judged["certain"].astype(bool)]
    if len(certain_years):
        notes.warn(
            f"{river}: no uncertainty is stated for {some(certain_years, 4)}, so the chance of "
            "being above the limit can only be 0 or 1. Give `cv`, or _low and _high columns, "
            "or one CV for all years, as in stock.set: {cv: 0.2}.",
            river,
        )


def _abundance_row(row: Row, spawner_draws: np.ndarray) -> Row:
    fish = fish_of(row, lambda name: np.float64(row[name]))
    exploitation = row["exploitation"]
    is_stated = not np.isnan(exploitation)
    if not is_stated and fish["run"] > 0:
        exploitation = fish["harvest"] / fish["run"]
    return {
        **row,
        **fish,
        "exploitation": exploitation,
        "exploitation_stated": is_stated,
        "cv": count_error(spawner_draws),
    }


def _status(eggs: np.ndarray, limit: np.ndarray) -> Row:
    return {
        **spread("eggs", eggs),
        "p_above_limit": _chance_above(eggs, limit),
        "certain": bool(np.ptp(eggs) == 0 and not np.ptp(limit) > 0),
    }


def _chance_above(eggs: np.ndarray, limit: np.ndarray) -> float:
    """The share of [replicate] draws with eggs ≥ limit; NaN with no limit."""
    if np.isnan(limit[0]):
        return np.nan
    # Eggs that equal the limit must not fall short of it by a rounding.
    return float((eggs >= limit * (1 - 1e-12)).mean())


def _window(eggs: dict[int, np.ndarray], last_year: int, years: int) -> dict[int, np.ndarray]:
    return {year: draws for year, draws in eggs.items() if year > last_year - years}


def _classes(year: int, recent_eggs: dict[int, np.ndarray], limit: np.ndarray) -> Row:
    """Norway takes the chance for four years' mean eggs, and Scotland the mean of five chances.

    A class needs every year of its window.
    """
    norway_p = np.nan
    norway_eggs = list(_window(recent_eggs, year, _NORWAY_YEARS).values())
    if len(norway_eggs) == _NORWAY_YEARS:
        norway_p = _chance_above(np.mean(norway_eggs, axis=0), limit)
    scotland_p = np.nan
    if len(recent_eggs) == _SCOTLAND_YEARS:
        chances = [_chance_above(eggs, limit) for eggs in recent_eggs.values()]
        # A mean that is exactly at a grade's break must not fall just under it.
        scotland_p = round(float(np.mean(chances)), 12)
    return {
        "year": year,
        "norway_p": norway_p,
        "norway_class": norway_class(norway_p),
        "scotland_p": scotland_p,
        "scotland_grade": scotland_grade(scotland_p),
    }
