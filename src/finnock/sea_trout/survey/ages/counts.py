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
        smolt_age = None if unreadable else _years(cells.smolt_age)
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
    winters = _optional_years(cells.sea_winters, "sw")
    sea_age = _sea_age(cells, smolt_age) if winters is None else None
    if winters is None and sea_age is None:
        return None
    spawnings = _marks_counted(cells.spawning_marks, "sm")
    indeterminate = _marks_counted(cells.indeterminate_marks, "im")
    if cells.first_spawning_age and not cells.spawning_marks:
        first = _optional_years(cells.first_spawning_age)
        total_age = _optional_years(cells.total_age)
        if first is None or total_age is None:
            return None
        if first > total_age:
            raise ReadingError("has a first spawning after its capture")
        spawnings = total_age - first
    if winters is None:
        winters = (sea_age or 0) - spawnings - indeterminate
    if winters < 0:
        raise ReadingError("has more years in its parts than in the whole")
    return WINTER * check_count(winters) + INDETERMINATE * indeterminate + SPAWNING * spawnings


def _sea_age(cells: Cells, smolt_age: int | None) -> int | None:
    """As stated, or else the total age less the smolt age."""
    if not is_missing(cells.sea_age):
        return _years(cells.sea_age, "sw")
    if smolt_age is None or is_missing(cells.total_age):
        return None
    return _years(cells.total_age) - smolt_age


def _optional_years(text: str, suffix: str = "") -> int | None:
    return None if is_missing(text) else _years(text, suffix)


def _marks_counted(text: str, suffix: str) -> int:
    """An empty count is 0, but "?" or an error value says that it is not known."""
    return 0 if text.casefold() in _NO_MARKS else _years(text, suffix)


def _years(text: str, suffix: str = "") -> int:
    match = _COUNT.fullmatch(text)
    if not match or (match[2] or suffix).casefold() != suffix:
        raise ReadingError(f"has {quoted(text)} where a whole number of years belongs")
    return int(match[1])
