"""A survey on its way through cleaning."""

import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.settings import Cleaning
from finnock.tables import Table


class SurveyRows:
    """`table` is the survey as read, and `fish` what the steps have made of each of its rows.

    A row that falls out keeps its first `reason`. `evidence` holds tables for the quality page
    and the scale lab, and `problems` what shows that a whole file is misread.
    """

    def __init__(self, table: Table, settings: Cleaning, seed: int, notes: Notes) -> None:
        self.table, self.settings, self.seed, self.notes = table, settings, seed, notes
        self.fish = table.frame[["file", "row"]].copy()
        self.reason = pd.Series("", self.fish.index, dtype=str)
        self.detail = pd.Series("", self.fish.index, dtype=str)
        self.problems: list[str] = []
        self.evidence: dict[str, pd.DataFrame] = {}

    @property
    def kept(self) -> pd.Series:
        return self.reason == ""

    def drop(self, rows: pd.Series, reason: str, detail: pd.Series | str = "") -> None:
        fresh = rows & self.kept
        self.reason = self.reason.mask(fresh, reason)
        self.detail = self.detail.mask(fresh, detail)

    def warn(self, rows: pd.Series, text: str) -> None:
        """A warning that names the rows marked true, if there are any."""
        for message in self.table.problem(rows, text):
            self.notes.warn(message)
