"""A river's conservation limit: what it is measured in, and which one holds in a year."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.status.spawners import Row
from finnock.stock.uncertain import with_limits

Measure = Literal["eggs", "spawners"]
LIMIT_COLUMN: dict[Measure, str] = {"eggs": "limit", "spawners": "limit_spawners"}


def measure_of(status: pd.DataFrame) -> Measure:
    """What one river's rows of the status table are judged by."""
    return "spawners" if status["limit_spawners"].notna().any() else "eggs"


@dataclass(frozen=True)
class Limit:
    """`rows` are in order of year. There are none for a river with no limit."""

    measure: Measure = "eggs"
    rows: tuple[Row, ...] = ()

    @property
    def column(self) -> str:
        return LIMIT_COLUMN[self.measure]

    def in_year(self, year: float) -> dict[str, float]:
        """The year's own limit with its twins, or else the last before it, or else the first."""
        columns = with_limits(self.column)
        if not self.rows:
            return dict.fromkeys(columns, np.nan)
        so_far = [row for row in self.rows if row["year"] <= year]
        row = so_far[-1] if so_far else self.rows[0]
        return {column: float(row[column]) for column in columns}


def limit_of(limits: pd.DataFrame, runs: pd.DataFrame, river: str, notes: Notes) -> Limit:
    """Of a limit in eggs and one in spawners, the first is used if the river has eggs."""
    in_eggs = limits["limit"].notna().any()
    in_spawners = limits["limit_spawners"].notna().any()
    has_eggs = runs[["eggs", "eggs_per_spawner"]].notna().any(axis=None)
    measure: Measure = "spawners" if in_spawners and not (in_eggs and has_eggs) else "eggs"
    if in_eggs and in_spawners:
        notes.warn(
            f"{river}: it has limits in both eggs and spawners, and only that in {measure} is "
            "used. To choose, write stock.columns: {limit: []} or {limit_spawners: []}.",
            river,
        )
    rows = limits.dropna(subset=LIMIT_COLUMN[measure]).sort_values("year")
    years_without = sorted(set(runs["year"]) - set(rows["year"]))
    if years_without and rows["year"].notna().any():
        notes.assume(
            f"a year with no limit of its own ({some(years_without, 4)}) has the last one before "
            "it, or else the first",
            river,
        )
    return Limit(measure, tuple(rows.to_dict("records")))
