"""Catches a wrong `notation`, which would misread every fish or drop just the repeat spawners."""

import re

import pandas as pd

from finnock.messages import Notes, counted, quoted, rows_named
from finnock.sea_trout.scales.notations import NOTATIONS, format_reading, parse_reading
from finnock.sea_trout.scales.reading import ReadingError
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey.ages.meanings import filled

_TWO_COUNTS = re.compile(r"(\w\.)(\d)\.(\d)\+?")


def _meaning(text: str, notation: Notation) -> str:
    try:
        return format_reading(parse_reading(text, notation))
    except ReadingError:
        return ""


def notation_problems(
    cells: pd.DataFrame, name: str, notation: Notation, notes: Notes
) -> list[str]:
    """Of one file. A few readings in another notation get a warning instead."""
    sea_only = ("2-" if notation == "norwegian" else "2.") + cells["sea_formula"]
    texts = cells["age_formula"].where(filled(cells["age_formula"]), sea_only)
    texts = texts[
        filled(cells["age_formula"]) | (filled(cells["sea_formula"]) & (notation != "gilbert_rich"))
    ]
    meanings = {k: texts.map({t: _meaning(t, k) for t in texts.unique()}) for k in NOTATIONS}
    fits = {kind: (own != "").astype(bool) for kind, own in meanings.items()}
    most = max(fit.sum() for fit in fits.values())
    # Under the other notations a closing s is a past spawning, which most fish lack.
    # Formulas given only for repeat spawners are no evidence of that.
    aged = (filled(cells["sea_winters"]) | filled(cells["sea_age"])).sum()
    if len(texts) >= max(10, 0.8 * aged) and fits["alaska"].sum() > 0.7 * most:
        best: Notation = "alaska"
        gained = fits[best]
    else:
        best = max(fits, key=lambda kind: fits[kind].sum())
        gained = fits[best] & ~fits[notation] & (most > fits[notation].sum())
    _warn_of_two_meanings(texts, cells["row"], name, notation, notes)
    # A slip such as 21 among dotted readings is no sign of a notation of bare digits.
    if (
        best == notation
        or not gained.any()
        or (best in ("european", "gilbert_rich") and gained.mean() <= 0.5)
    ):
        return []
    example, row = texts[gained].iloc[0], cells["row"][gained.idxmax()]
    rivals = [best]
    if best == "european" and fits["gilbert_rich"].sum() >= 0.95 * most:
        rivals.append("gilbert_rich")
    remedy = ", or ".join(
        f"sea_trout.notation: {kind}"
        + (f" if that is {meanings[kind][gained].iloc[0]}" * (len(rivals) > 1))
        for kind in rivals
    )
    text = (
        f"{name}: {counted(gained.sum(), 'reading')} such as {quoted(example)} (row {row}) fit "
        f"{' or '.join(rivals)} notation, but the notation is {notation}. Set {remedy}, or "
        "correct those rows."
    )
    if gained.sum() >= max(5, 0.02 * len(texts)) or gained.mean() > 0.5:
        return [text]
    notes.warn(text)
    return []


def _warn_of_two_meanings(
    texts: pd.Series, rows: pd.Series, name: str, notation: Notation, notes: Notes
) -> None:
    for text in texts.unique() if notation == "sea_trout" else ():
        if found := _TWO_COUNTS.fullmatch(text):
            apart, added = (f"{found[1]}{n}+" for n in (found[2], int(found[2]) + int(found[3])))
            notes.warn(
                f"{name}, {rows_named(rows[texts.index[texts == text]])}: {quoted(text)} has been "
                f"written both for {apart} and for {added}, so those fish are left out. Choose "
                f'one, as with sea_trout.codes: {{age_formula: {{"{text}": "{added}"}}}}.'
            )
    digits = texts[texts.str.fullmatch(r"\d\d")]
    if (
        notation == "european"
        and len(digits) >= 10
        and (digits.str[0] > digits.str[1]).all()
        and (digits >= "40").mean() > 0.5
    ):
        first = digits.iloc[0]
        notes.warn(
            f"{name}: {quoted(first)} is read as {_meaning(first, notation)}, but "
            "all these ages also fit sea_trout.notation: gilbert_rich. Check which they are."
        )
