"""Each year's eggs or spawners against the conservation limit, and the national classes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.settings import Assessment
from finnock.stock.status.limits import Limit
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
    *with_limits("spawners", "limit_spawners"),
]
_FISH = ("spawners", "run", "harvest", "eggs")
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
class Judged:
    """[replicate] draws of one year's eggs or spawners, and of its limit."""

    amount: np.ndarray
    limit: np.ndarray

    def chance_above(self) -> float:
        """The share of draws at or above the limit; NaN with no limit."""
        if np.isnan(self.limit[0]):
            return np.nan
        # An amount that equals the limit must not fall short of it by a rounding.
        return float((self.amount >= self.limit * (1 - 1e-12)).mean())


@dataclass(frozen=True)
class Compliance:
    """One river against its limit, whose error is drawn once for all years."""

    river: str
    limit: Limit
    settings: Assessment
    seed: int

    def limit_draws(self, year: float = np.inf) -> np.ndarray:
        """By default, of the latest limit."""
        stated = self.limit.in_year(year)
        return draws_of(stated, self.limit.column, self.settings, self.seed, self.river)

    def _fish_draws(self, row: Row) -> dict[str, np.ndarray]:
        def input_draws(name: str) -> np.ndarray:
            # A figure that stands for all years is wrong in all of them alike.
            shared = name == "eggs_per_spawner" and row["eggs_per_spawner_source"] != "runs"
            keys = ["" if shared else str(row["year"])]
            if row["group"] and not (shared and row["eggs_per_spawner_source"] == "survey"):
                keys.append(row["group"])
            return draws_of(row, name, self.settings, self.seed, self.river, *keys)

        return fish_of(row, input_draws)

    def tables(self, runs: pd.DataFrame, notes: Notes) -> dict[str, pd.DataFrame]:
        """`abundance`, `status` and `classes`, by year, with each year's groups added up."""
        measure = self.limit.measure
        abundance_rows = []
        status_rows = []
        class_rows = []
        recent: dict[int, Judged] = {}
        for year, groups in _groups_by_year(runs, self.river, notes).items():
            fish = _added_up([self._fish_draws(row) for row in groups])
            abundance_rows.append(_abundance_row(groups, fish["spawners"]))
            if np.isnan(fish[measure]).any():
                continue
            judged = Judged(fish[measure], self.limit_draws(year))
            status_rows.append(
                {
                    "year": year,
                    **spread("eggs", fish["eggs"]),
                    **(spread("spawners", fish["spawners"]) if measure == "spawners" else {}),
                    **self.limit.in_year(year),
                    "p_above_limit": judged.chance_above(),
                    "certain": bool(np.ptp(judged.amount) == 0 and not np.ptp(judged.limit) > 0),
                    "eggs_per_spawner_source": _source_of_eggs(groups),
                }
            )
            recent = _window(recent | {year: judged}, year, _SCOTLAND_YEARS)
            classes = _classes(year, recent)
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
            "being above the limit can only be 0 or 1. Give `cv`, `se`, or _low and _high columns, "
            "or one CV for all years, as in stock.set: {cv: 0.2}.",
            river,
        )


def _groups_by_year(runs: pd.DataFrame, river: str, notes: Notes) -> dict[int, list[Row]]:
    """A group that a year lacks gets an empty row, so that the year's total is unknown."""
    names = runs["group"].unique()
    if len(names) > 1:
        notes.assume("the errors of a year's groups are independent", river)
    empty = dict.fromkeys(runs.columns, np.nan) | {"eggs_per_spawner_source": ""}
    years: dict[int, list[Row]] = {}
    for row in runs.sort_values(["year", "group"]).to_dict("records"):
        years.setdefault(row["year"], []).append(row)
    part_years = [year for year, groups in years.items() if len(groups) < len(names)]
    for year in part_years:
        years[year].append(empty | {"year": year, "group": ""})
    if part_years:
        notes.warn(
            f"{river}: not all of its groups ({some(names)}) have a row in {some(part_years)}. "
            "Such a year is taken as a gap. If a group had no fish, give it a row with 0.",
            river,
        )
    return years


def _added_up(groups: list[dict[str, Any]]) -> dict[str, Any]:
    return {name: sum(fish[name] for fish in groups) for name in _FISH}


def _source_of_eggs(groups: list[Row]) -> str:
    """Of the groups' sources, the one furthest from the year's own figures."""
    order = ["", "runs", "other years", "config", "survey"]
    return str(max((row["eggs_per_spawner_source"] for row in groups), key=order.index))


def _stated_fish(row: Row) -> dict[str, Any]:
    return fish_of(row, lambda name: np.float64(row[name]))


def _stated_rate(row: Row) -> float:
    return float(row["harvest_rate"] if np.isnan(row["exploitation"]) else row["exploitation"])


def _abundance_row(groups: list[Row], spawner_draws: np.ndarray) -> Row:
    """The rate of several groups is their mean, weighted by their runs."""
    by_group = [_stated_fish(row) for row in groups]
    fish = _added_up(by_group)
    exploitation = _stated_rate(groups[0])
    eggs_per_spawner = groups[0]["eggs_per_spawner"]
    if len(groups) > 1:
        taken = np.dot([_stated_rate(row) for row in groups], [part["run"] for part in by_group])
        exploitation = taken / fish["run"] if fish["run"] > 0 else np.nan
        eggs_per_spawner = fish["eggs"] / fish["spawners"] if fish["spawners"] > 0 else np.nan
    is_stated = not np.isnan(exploitation)
    if not is_stated and fish["run"] > 0:
        exploitation = fish["harvest"] / fish["run"]
    return {
        "year": groups[0]["year"],
        **fish,
        "exploitation": exploitation,
        "exploitation_stated": is_stated,
        "cv": count_error(spawner_draws),
        "eggs_per_spawner": eggs_per_spawner,
    }


def _window(judged: dict[int, Judged], last_year: int, years: int) -> dict[int, Judged]:
    return {year: draws for year, draws in judged.items() if year > last_year - years}


def _classes(year: int, recent: dict[int, Judged]) -> Row:
    """Norway takes the chance for four years' mean, and Scotland the mean of five chances.

    A class needs every year of its window. Four years' mean is set against their mean limit.
    """
    norway_p = np.nan
    norway_years = list(_window(recent, year, _NORWAY_YEARS).values())
    if len(norway_years) == _NORWAY_YEARS:
        amount = np.mean([judged.amount for judged in norway_years], axis=0)
        limit = np.mean([judged.limit for judged in norway_years], axis=0)
        norway_p = Judged(amount, limit).chance_above()
    scotland_p = np.nan
    if len(recent) == _SCOTLAND_YEARS:
        chances = [judged.chance_above() for judged in recent.values()]
        # A mean that is exactly at a grade's break must not fall just under it.
        scotland_p = round(float(np.mean(chances)), 12)
    return {
        "year": year,
        "norway_p": norway_p,
        "norway_class": norway_class(norway_p),
        "scotland_p": scotland_p,
        "scotland_grade": scotland_grade(scotland_p),
    }
