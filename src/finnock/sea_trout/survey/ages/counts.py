"""Readings kept as counts of years, in several columns."""

import re
from typing import NamedTuple

import pandas as pd

from finnock.messages import quoted
from finnock.sea_trout.scales.notations import UNREADABLE_SMOLT_AGES, parse_sea_formula
from finnock.sea_trout.scales.reading import (
    INDETERMINATE,
    SPAWNING,
    WINTER,
    Reading,
    ReadingError,
    check_count,
)
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.ages.row_age import RowAge
from finnock.tables.values.cells import is_missing

_COUNT = re.compile(r"(\d{1,3})(?:[.,]0+)? ?(?:\+|(sw|sm|im))?\+?", re.ASCII | re.IGNORECASE)
_NO_MARKS = ("", "-", "na", "n/a", "none")


class Cells(NamedTuple):
    smolt_age: str
    sea_winters: str
    sea_age: str
    total_age: str
    first_spawning_age: str
    indeterminate_marks: str
    spawning_marks: str
    sea_formula: str


def numbers_in(texts: pd.Series) -> pd.Series:
    """The counts in a column, and NaN for all else."""
    return texts.str.extract(f"^{_COUNT.pattern}$", flags=re.IGNORECASE)[0].astype(float)


def read_counts(cells: Cells, notation: Notation) -> RowAge:
    try:
        unreadable = (
            is_missing(cells.smolt_age) or cells.smolt_age.casefold() in UNREADABLE_SMOLT_AGES
        )
        smolt_age = None if unreadable else _whole(cells.smolt_age)
        marks = _marks(cells, smolt_age, notation)
        if marks is None:
            return RowAge(reason=reasons.NO_READING, detail="" if unreadable else "no sea age")
        return RowAge(Reading(smolt_age, marks))
    except ReadingError as error:
        shown = " | ".join(cell for cell in cells if cell)
        return RowAge(reason=reasons.BAD_READING, detail=f"{quoted(shown)} {error}")


def _marks(cells: Cells, smolt_age: int | None, notation: Notation) -> str | None:
    """From the finest columns that are filled."""
    if not is_missing(cells.sea_formula):
        return parse_sea_formula(cells.sea_formula, notation)
    winters, sea_age = _known(cells.sea_winters, "sw"), None
    if winters is None:
        sea_age = _known(cells.sea_age, "sw")
        if sea_age is None and smolt_age is not None and not is_missing(cells.total_age):
            sea_age = _whole(cells.total_age) - smolt_age
        if sea_age is None:
            return None
    spawnings, unclear = (
        _marks_counted(cells.spawning_marks, "sm"),
        _marks_counted(cells.indeterminate_marks, "im"),
    )
    if cells.first_spawning_age and not cells.spawning_marks:
        first, total = _known(cells.first_spawning_age), _known(cells.total_age)
        if first is None or total is None:
            return None
        if first > total:
            raise ReadingError("has a first spawning after its capture")
        spawnings = total - first
    if winters is None:
        winters = (sea_age or 0) - spawnings - unclear
    if winters < 0:
        raise ReadingError("has more years in its parts than in the whole")
    return WINTER * check_count(winters) + INDETERMINATE * unclear + SPAWNING * spawnings


def _known(text: str, suffix: str = "") -> int | None:
    return None if is_missing(text) else _whole(text, suffix)


def _marks_counted(text: str, suffix: str) -> int:
    """An empty count is 0, but "?" or an error value says that it is not known."""
    return 0 if text.casefold() in _NO_MARKS else _whole(text, suffix)


def _whole(text: str, suffix: str = "") -> int:
    found = _COUNT.fullmatch(text)
    if not found or (found[2] or suffix).casefold() != suffix:
        raise ReadingError(f"has {quoted(text)} where a whole number of years belongs")
    return int(found[1])
