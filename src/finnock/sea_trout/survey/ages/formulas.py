"""Readings written as one formula, and what spreadsheets and readers' codes make of them."""

import re

import numpy as np
import pandas as pd

from finnock.messages import quoted
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.scales.reading import Reading, ReadingError
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.ages.row_age import RowAge
from finnock.tables.values.dates import month_number

# A bare "2" on a smaller fish is a parr's age.
SMALLEST_RETURNING_FISH_MM = 200
# As shares of the typical length after one sea winter: the most for a whitling, and for a parr.
_LONGEST_WHITLING = 1.1
_LONGEST_PARR = 0.6
_NUMBER = r"\d[.,]\d+"
_NO_SEA_AGE = re.compile(r"\d ?\+|\d[.,]?f|f\d|\d[.,-][x?r]", re.IGNORECASE)


def without_padding(texts: pd.Series) -> pd.Series:
    """2.10 is 2.1 in a column shown with two decimals, and so is a database's 2.0999999."""
    numbers = texts.str.fullmatch(_NUMBER)
    values = texts[numbers].str.replace(",", ".").astype(float)
    tenths = (10 * values - (10 * values).round()).abs() < 1e-4
    characters = texts[numbers].str.len()
    padded = tenths & (characters > 3)
    column_is_padded = padded.mean() > 0.5
    if not column_is_padded:
        # A lone 2.10 may mean ten winters, which 2.0999999 cannot.
        padded &= characters > 5
    return texts.mask(padded.reindex(texts.index, fill_value=False), values.map("{:.1f}".format))


def read_formulas(texts: pd.Series, lengths: pd.Series, notation: Notation) -> pd.Series:
    """One file's filled cells to a RowAge each."""
    ages = texts.map({text: _read(text, notation) for text in texts.unique()}).astype(object)
    bare = texts.str.fullmatch("[0-9]")
    if bare.any():
        smallest = _smallest_after_a_winter(ages[~bare], lengths)
        whitling = _lost_decimals(texts, lengths, ages[~bare], notation)
        ages[bare] = pd.Series(
            [_bare_digit(texts[i], lengths[i], smallest, whitling) for i in texts.index[bare]],
            texts.index[bare],
        )
    return ages


def _read(text: str, notation: Notation) -> RowAge:
    if _NO_SEA_AGE.fullmatch(text):
        reason = reasons.JUVENILE if text.endswith("+") else reasons.NO_READING
        return RowAge(reason=reason, detail=f"{quoted(text)} has no sea age")
    try:
        numbers = _as_date(text)
        if clock := re.fullmatch(r"0(\d):0(\d):00", text):
            numbers = int(clock[1]), int(clock[2])
        elif numbers and numbers[0] != numbers[1]:
            raise ReadingError(
                "is a date that a spreadsheet made of {0}.{1} or {1}.{0}".format(*numbers)
            )
        if numbers:
            mark = "-" if notation == "norwegian" else "."
            return RowAge(parse_reading(mark.join(map(str, numbers)), notation), restored=True)
        return RowAge(parse_reading(text, notation))
    except ReadingError as error:
        return RowAge(reason=reasons.BAD_READING, detail=f"{quoted(text)} {error}")


def _as_date(text: str) -> tuple[int, int] | None:
    """The day and month, in either order, of a reading that became a date."""
    in_digits = re.fullmatch(r"\d{4}-(\d\d)-(\d\d)|(\d\d?)[./](\d\d?)[./]\d{4}", text)
    if in_digits:
        first, second = (int(part) for part in in_digits.groups() if part)
        return first, second
    named = re.fullmatch(r"(\d\d?)[-. ]+([^\W\d]{3,})\.?|([^\W\d]{3,})[-. ]+(\d\d?)", text)
    if not named:
        return None
    day = int(named[1] or named[4])
    month = month_number(named[2] or named[3])
    return (day, month) if month else None


def _smallest_after_a_winter(ages: pd.Series, lengths: pd.Series) -> float:
    """The typical length of the youngest fish that wintered at sea, which whitling are under."""
    winters = ages.map(lambda age: len(age.reading.marks) if age.reading else 0).astype(int)
    typical = lengths.reindex(ages.index)[winters > 0].groupby(winters).median().dropna()
    return float(typical.iloc[0]) if len(typical) else np.inf


def _lost_decimals(
    texts: pd.Series, lengths: pd.Series, others: pd.Series, notation: Notation
) -> bool:
    """Whether the file's bare digits are readings such as 2.0, kept as numbers.

    Its other readings must then be numbers too, and those fish the size of whitling. Otherwise
    the digits are the ages of juveniles, or a reader's error codes.
    """
    if (
        notation in ("gilbert_rich", "norwegian", "alaska")
        or texts.str.fullmatch(_NUMBER).mean() < 0.05
    ):
        return False
    sizes = lengths[texts.str.fullmatch("[0-9]") & ~(lengths < SMALLEST_RETURNING_FISH_MM)].dropna()
    return bool((sizes < _smallest_after_a_winter(others, lengths)).mean() >= 0.8)


def _bare_digit(text: str, length: float, after_a_winter: float, whitling: bool) -> RowAge:
    juvenile = RowAge(reason=reasons.JUVENILE, detail=f"{quoted(text)} has no sea age")
    if length < SMALLEST_RETURNING_FISH_MM:
        return juvenile
    if whitling and text != "0" and not length > _LONGEST_WHITLING * after_a_winter:
        return RowAge(Reading(int(text), ""), restored=True)
    if np.isfinite(after_a_winter) and length < _LONGEST_PARR * after_a_winter:
        return juvenile
    detail = f"{quoted(text)} is a plain age or an error code, with no smolt age and sea age apart"
    return RowAge(reason=reasons.BAD_READING, detail=detail)
