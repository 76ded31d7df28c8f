"""Each survey row's reading, from a formula or from separate columns; or why it has none."""

import re
from dataclasses import dataclass
from typing import get_args

import pandas as pd

from finnock.messages import Notes, counted, quoted
from finnock.sea_trout.scales.notations import (
    INDETERMINATE,
    SPAWNING,
    UNREADABLE_SMOLT_AGES,
    WINTER,
    Reading,
    ReadingError,
    parse_reading,
    parse_sea_formula,
)
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey import reasons
from finnock.tables import Table
from finnock.tables.values.cells import is_missing
from finnock.tables.values.dates import month_number

READING_COLUMNS = [
    "age_formula",
    "smolt_age",
    "sea_winters",
    "indeterminate_marks",
    "spawning_marks",
    "sea_formula",
]
# A bare "2" on a smaller fish may be a parr's age, and not a 2.0 that lost its decimals.
SMALLEST_RETURNING_FISH_MM = 200
_COUNT = re.compile(r"(\d{1,3})(?:[.,]0+)? ?(?:\+|(sw|sm|im))?\+?", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class Ageing:
    reading: Reading | None = None
    reason: str = ""
    detail: str = ""
    recovered: bool = False


def read_ages(table: Table, lengths: pd.Series, notation: Notation, notes: Notes) -> pd.DataFrame:
    """For each row: smolt_age (NaN if unreadable), marks, reason and detail."""
    frame = table.frame
    formulas = frame["age_formula"].where(frame["age_formula"].str.fullmatch(r"\d|\d[.,:/].+"))
    # Bare numbers are damaged readings only in a file that has a fair share of whole ones.
    dotted = (formulas.str.len() > 1).where(formulas.notna()).astype(float).groupby(
        frame["file"]
    ).transform("mean") >= 0.05
    for file, texts in formulas.dropna().groupby(frame["file"]):
        if len(texts) >= 3 and texts.str.fullmatch(r"\d[.,]0").all():
            notes.warn(
                f"{file}: every reading is like {quoted(texts.iloc[0])}, and is taken as a "
                "whitling of that smolt age. If these are total ages, they cannot be used."
            )
    returning = ~(lengths < SMALLEST_RETURNING_FISH_MM)
    columns = [frame[name].tolist() for name in READING_COLUMNS]
    keys = list(zip(*columns, dotted.tolist(), returning.tolist(), strict=True))
    known = {key: _age(key[:6], key[6], key[7], notation) for key in set(keys)}
    ages = [known[key] for key in keys]
    recovered = pd.Series([age.recovered for age in ages], dtype=bool)
    if recovered.any():
        notes.warn(
            f"{table.places(recovered)}: a spreadsheet had turned the reading into a number or a "
            'date, and it was restored (as "2" to 2.0). Format that column as text.'
        )
    return pd.DataFrame(
        {
            "smolt_age": pd.Series([a.reading and a.reading.smolt_age for a in ages], dtype=float),
            "marks": pd.Series([a.reading.marks if a.reading else "" for a in ages], dtype=str),
            "reason": pd.Series([age.reason for age in ages], dtype=str),
            "detail": pd.Series([age.detail for age in ages], dtype=str),
        }
    )


def _age(cells: tuple[str, ...], dotted_file: bool, returning: bool, notation: Notation) -> Ageing:
    formula, *separate = cells
    try:
        if not is_missing(formula):
            return _from_formula(formula, dotted_file, returning, notation)
        return _from_columns(*separate, notation=notation)
    except ReadingError as error:
        shown = " | ".join(cell for cell in cells if cell) if is_missing(formula) else formula
        return Ageing(reason=reasons.BAD_READING, detail=f"{quoted(shown)} {error}")


def _from_formula(text: str, dotted_file: bool, returning: bool, notation: Notation) -> Ageing:
    if re.fullmatch(r"\d ?\+", text) or (re.fullmatch(r"\d", text) and not returning):
        return Ageing(reason=reasons.JUVENILE, detail=f"{quoted(text)} has no sea age")
    if re.fullmatch(r"\d", text):
        if not dotted_file:
            raise ReadingError("is a plain age, with no smolt age and sea age apart")
        return Ageing(parse_reading(f"{text}.0", notation), recovered=True)
    if clock := re.fullmatch(r"0(\d):0(\d):00", text):
        return Ageing(parse_reading(f"{clock[1]}.{clock[2]}", notation), recovered=True)
    if numbers := _as_date(text):
        day, month = numbers
        if day != month:
            raise ReadingError(
                f"is a date that a spreadsheet made of {day}.{month} or {month}.{day}"
            )
        return Ageing(parse_reading(f"{day}.{month}", notation), recovered=True)
    return Ageing(parse_reading(text, notation))


def _as_date(text: str) -> tuple[int, int] | None:
    """The day and month, in either order, of a reading that became a date."""
    whole = re.fullmatch(r"\d{4}-(\d\d)-(\d\d)|(\d\d?)[./](\d\d?)[./]\d{4}", text)
    if whole:
        first, second = (int(part) for part in whole.groups() if part)
        return first, second
    named = re.fullmatch(r"(\d\d?)[-. ]+([^\W\d]{3,})\.?|([^\W\d]{3,})[-. ]+(\d\d?)", text)
    month = month_number(named[2] or named[3]) if named else None
    return (int(named[1] or named[4]), month) if named and month else None


def _from_columns(
    smolt: str, winters: str, indeterminate: str, spawning: str, formula: str, *, notation: Notation
) -> Ageing:
    if not is_missing(formula):
        marks = parse_sea_formula(formula, notation)
    elif is_missing(winters):
        return Ageing(reason=reasons.NO_READING, detail="" if is_missing(smolt) else "no sea age")
    else:
        marks = (
            WINTER * _whole(winters, "sw")
            + INDETERMINATE * _whole(indeterminate, "im")
            + SPAWNING * _whole(spawning, "sm")
        )
    unreadable = is_missing(smolt) or smolt.casefold() in UNREADABLE_SMOLT_AGES
    return Ageing(Reading(None if unreadable else _whole(smolt, ""), marks))


def _whole(text: str, suffix: str) -> int:
    """An empty count is 0, but "?" or an error value says that it is not known."""
    if text.casefold() in ("", "-", "na", "n/a", "none"):
        return 0
    found = _COUNT.fullmatch(text)
    if not found or (found[2] or suffix).casefold() != suffix:
        raise ReadingError(f"has {quoted(text)} where a whole number of years belongs")
    return int(found[1])


def notation_problems(table: Table, notation: Notation, notes: Notes) -> list[str]:
    """Catch a wrong `notation`, which would misread or drop just the repeat spawners."""
    frame = table.frame
    sea_only = "2." + frame["sea_formula"].where(~frame["sea_formula"].map(is_missing))
    texts = frame["age_formula"].where(~frame["age_formula"].map(is_missing), sea_only).dropna()
    problems = []
    for file, group in texts.groupby(frame["file"], sort=False):
        fits = {kind: _readable(group, kind) for kind in get_args(Notation)}
        # Under the other notations a closing s is a past spawning, which most fish lack.
        # Formulas given only for repeat spawners are no evidence of that.
        aged = (frame["file"] == file) & ~frame["sea_winters"].map(is_missing).astype(bool)
        for_all = len(group) >= max(10, 0.8 * aged.sum())
        if for_all and fits["alaska"].sum() > 0.7 * max(fit.sum() for fit in fits.values()):
            best: Notation = "alaska"
            gained = fits[best]
        else:
            best = max(fits, key=lambda kind: fits[kind].sum())
            gained = fits[best] & ~fits[notation] & (fits[best].sum() > fits[notation].sum())
        if best == notation or not gained.any():
            continue
        text = (
            f"{file}: {counted(gained.sum(), 'reading')} such as {quoted(group[gained].iloc[0])} "
            f"(row {frame.loc[gained.idxmax(), 'row']}) fit {best} notation, but the notation is "
            f"{notation}. Set sea_trout.notation: {best}, or correct those rows."
        )
        if gained.sum() >= max(5, 0.02 * len(group)) or gained.mean() > 0.5:
            problems.append(text)
        else:
            notes.warn(text)
    return problems


def _readable(texts: pd.Series, notation: Notation) -> pd.Series:
    def reads(text: str) -> bool:
        try:
            parse_reading(text, notation)
        except ReadingError:
            return False
        return True

    return texts.map({text: reads(text) for text in texts.unique()}).astype(bool)
