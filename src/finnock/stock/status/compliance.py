"""Each year's eggs against the conservation limit, and the national classes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.settings import Assessment
from finnock.stock.status.spawners import Row, count_error, draws_of, fish_of
from finnock.stock.uncertain import spread, with_limits

_NORWAY_YEARS, _SCOTLAND_YEARS = 4, 5
COLUMNS = {
    "abundance": [
        *("year", "spawners", "run", "harvest", "exploitation", "exploitation_stated", "cv"),
        *("eggs", "eggs_per_spawner"),
    ],
    "status": [
        *("year", *with_limits("eggs", "limit"), "p_above_limit", "certain"),
        "eggs_per_spawner_source",
    ],
    "classes": ["year", "norway_p", "norway_class", "scotland_p", "scotland_grade"],
}


def norway_class(chance: float) -> str:
    if np.isnan(chance):
        return ""
    return "reached" if chance >= 0.75 else "at risk" if chance >= 0.4 else "not reached"


def scotland_grade(chance: float) -> float:
    return np.nan if np.isnan(chance) else 1 if chance >= 0.8 else 2 if chance >= 0.6 else 3


@dataclass(frozen=True)
class Compliance:
    """One river. Its limit is drawn once for all years."""

    river: str
    limit: Row
    settings: Assessment
    seed: int

    def limit_draws(self) -> np.ndarray:
        return draws_of(self.limit, "limit", self.settings, self.seed, self.river)

    def _draws(self, row: Row) -> dict[str, np.ndarray]:
        def value(name: str) -> np.ndarray:
            # A figure that stands for all years is wrong in all of them alike.
            shared = name == "eggs_per_spawner" and row["eggs_per_spawner_source"] != "runs"
            year = "" if shared else str(row["year"])
            return draws_of(row, name, self.settings, self.seed, self.river, year)

        return fish_of(row, value)

    def tables(self, runs: pd.DataFrame, notes: Notes) -> dict[str, pd.DataFrame]:
        limit, rows = self.limit_draws(), {name: list[Row]() for name in COLUMNS}
        recent: dict[int, np.ndarray] = {}
        for row in runs.sort_values("year").to_dict("records"):
            year, drawn = row["year"], self._draws(row)
            rows["abundance"].append(_abundance(row, drawn))
            if np.isnan(eggs := drawn["eggs"]).any():
                continue
            recent = {y: e for y, e in recent.items() if y > year - _SCOTLAND_YEARS} | {year: eggs}
            rows["status"].append(
                {
                    **row,
                    **spread("eggs", eggs),
                    **self.limit,
                    "p_above_limit": _chance(eggs, limit),
                    "certain": bool(np.ptp(eggs) == 0 and not np.ptp(limit) > 0),
                }
            )
            if not np.isnan((classes := _classes(year, recent, limit))["norway_p"]):
                rows["classes"].append(classes)
        tables = {name: pd.DataFrame(rows[name], columns=COLUMNS[name]) for name in COLUMNS}
        judged = tables["status"].dropna(subset="p_above_limit")
        if len(certain := judged["year"][judged["certain"].astype(bool)]):
            notes.warn(
                f"{self.river}: no uncertainty is stated for {some(certain, 4)}, so the chance of "
                "being above the limit can only be 0 or 1. Add `cv`, or _low and _high columns.",
                self.river,
            )
        return tables


def _abundance(row: Row, drawn: dict[str, np.ndarray]) -> Row:
    fish = fish_of(row, lambda name: np.float64(row[name]))
    stated = not np.isnan(row["exploitation"])
    killed = fish["harvest"] / fish["run"] if fish["run"] > 0 else np.nan
    return {
        **row,
        **fish,
        "exploitation": row["exploitation"] if stated else killed,
        "exploitation_stated": stated,
        "cv": count_error(drawn["spawners"]),
    }


def _chance(eggs: np.ndarray, limit: np.ndarray) -> float:
    # Eggs that equal the limit must not fall short of it by a rounding.
    return np.nan if np.isnan(limit[0]) else float((eggs >= limit * (1 - 1e-12)).mean())


def _classes(year: int, recent: dict[int, np.ndarray], limit: np.ndarray) -> dict[str, float | str]:
    """A class needs every year of its window."""
    last_four = [eggs for past, eggs in recent.items() if past > year - _NORWAY_YEARS]
    norway, scotland = np.nan, np.nan
    if len(last_four) == _NORWAY_YEARS:
        norway = _chance(np.mean(last_four, axis=0), limit)
    if len(recent) == _SCOTLAND_YEARS:
        scotland = round(float(np.mean([_chance(eggs, limit) for eggs in recent.values()])), 12)
    return {
        "year": year,
        "norway_p": norway,
        "norway_class": norway_class(norway),
        "scotland_p": scotland,
        "scotland_grade": scotland_grade(scotland),
    }
