"""Catches a wrong `notation`, which would misread every fish or drop just the repeat spawners."""

import re

import pandas as pd

from finnock.messages import Notes, Place, counted, quoted
from finnock.sea_trout.scales.notations import NOTATIONS, format_reading, parse_reading
from finnock.sea_trout.scales.reading import ReadingError
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey.ages.meanings import filled
from finnock.sea_trout.survey.cell_warnings import cell_warning

_TWO_COUNTS = re.compile(r"(\w\.)(\d)\.(\d)\+?")


def _meaning(text: str, notation: Notation) -> str:
    try:
        return format_reading(parse_reading(text, notation))
    except ReadingError:
        return ""


def _meanings(texts: pd.Series, notation: Notation) -> pd.Series:
    return texts.map({text: _meaning(text, notation) for text in texts.unique()})


def _whole_formulas(cells: pd.DataFrame, notation: Notation) -> pd.Series:
    """The file's formulas. A sea formula gets a smolt age of 2 in front, so that it parses."""
    smolt_part = "2-" if notation == "norwegian" else "2."
    has_formula = filled(cells["age_formula"])
    has_sea_formula = filled(cells["sea_formula"]) & (notation != "gilbert_rich")
    texts = cells["age_formula"].where(has_formula, smolt_part + cells["sea_formula"])
    return texts[has_formula | has_sea_formula]


def _reads_as_alaska(fits: dict[Notation, pd.Series], cells: pd.DataFrame) -> bool:
    """Under the other notations a closing s is a past spawning, which most fish lack.

    Formulas given only for repeat spawners are no evidence of that.
    """
    aged = (filled(cells["sea_winters"]) | filled(cells["sea_age"])).sum()
    most = max(fit.sum() for fit in fits.values())
    return bool(len(fits["alaska"]) >= max(10, 0.8 * aged) and fits["alaska"].sum() > 0.7 * most)


def _with_rivals(best: Notation, fits: dict[Notation, pd.Series]) -> list[Notation]:
    if best == "european" and fits["gilbert_rich"].sum() >= 0.95 * fits[best].sum():
        return [best, "gilbert_rich"]
    return [best]


def fitting_notations(cells: pd.DataFrame) -> list[Notation]:
    """The one that reads most formulas, with any that does as well but means something else.

    There is none if hardly any formula is read. Most may rightly be part readings, such as 1+.
    """
    texts = _whole_formulas(cells, "sea_trout")
    fits = {kind: (_meanings(texts, kind) != "").astype(bool) for kind in NOTATIONS}
    best = max(fits, key=lambda kind: fits[kind].sum())
    if fits[best].sum() <= 0.1 * len(texts):
        return []
    return ["alaska"] if _reads_as_alaska(fits, cells) else _with_rivals(best, fits)


def notation_problems(
    cells: pd.DataFrame, name: str, notation: Notation, notes: Notes
) -> list[str]:
    """Of one file. A few readings in another notation get a warning instead."""
    texts = _whole_formulas(cells, notation)
    meanings = {kind: _meanings(texts, kind) for kind in NOTATIONS}
    fits = {kind: (meaning != "").astype(bool) for kind, meaning in meanings.items()}
    most = max(fit.sum() for fit in fits.values())
    if _reads_as_alaska(fits, cells):
        best: Notation = "alaska"
        gained = fits[best]
    else:
        best = max(fits, key=lambda kind: fits[kind].sum())
        gained = fits[best] & ~fits[notation] & (most > fits[notation].sum())
    _warn_of_two_meanings(texts, cells, name, notation, notes)
    _warn_of_gilbert_rich_ages(texts, cells, notation, notes)
    # A slip such as 21 among dotted readings is no sign of a notation of bare digits.
    if (
        best == notation
        or not gained.any()
        or (best in ("european", "gilbert_rich") and gained.mean() <= 0.5)
    ):
        return []
    rivals = _with_rivals(best, fits)

    def wording(misfits: pd.Series) -> str:
        example = misfits.index[0]
        remedies = []
        for rival in rivals:
            remedy = f"sea_trout.notation: {rival}"
            if len(rivals) > 1:
                remedy += f" if that is {meanings[rival][example]}"
            remedies.append(remedy)
        return (
            f"{counted(len(misfits), 'reading')} such as {quoted(misfits[example])} "
            f"(row {cells['row'][example]}) fit {' or '.join(rivals)} notation, but the notation "
            f"is {notation}. Set {', or '.join(remedies)}, or correct those rows."
        )

    if gained.sum() >= max(5, 0.02 * len(texts)) or gained.mean() > 0.5:
        return [f"{name}: {wording(texts[gained])}"]
    notes.add(cell_warning(texts[gained], cells, wording, list_rows=False))
    return []


def _warn_of_two_meanings(
    texts: pd.Series, cells: pd.DataFrame, name: str, notation: Notation, notes: Notes
) -> None:
    if notation != "sea_trout":
        return
    for text in texts.unique():
        match = _TWO_COUNTS.fullmatch(text)
        if not match:
            continue
        smolt_part, first_count, second_count = match.groups()
        apart = f"{smolt_part}{first_count}+"
        added = f"{smolt_part}{int(first_count) + int(second_count)}+"
        rows = cells["row"][texts.index[texts == text]]
        notes.warn(
            f"{quoted(text)} has been written both for {apart} and for {added}, so those fish are "
            "left out. Choose one, as with "
            f'sea_trout.codes: {{age_formula: {{"{text}": "{added}"}}}}.',
            places=[Place(name, tuple(rows.tolist()))],
        )


def _warn_of_gilbert_rich_ages(
    texts: pd.Series, cells: pd.DataFrame, notation: Notation, notes: Notes
) -> None:
    """Their first digit is the total age: mostly 4 or more, and above the second."""

    def wording(ages: pd.Series) -> str:
        example = ages.iloc[0]
        return (
            f"{quoted(example)} is read as {_meaning(example, notation)}, but all these ages also "
            "fit sea_trout.notation: gilbert_rich. Check which they are."
        )

    digits = texts[texts.str.fullmatch(r"\d\d")]
    if notation != "european" or len(digits) < 10:
        return
    if (digits.str[0] > digits.str[1]).all() and (digits >= "40").mean() > 0.5:
        notes.add(cell_warning(digits, cells, wording, list_rows=False))
