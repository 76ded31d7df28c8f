"""The unread headers that are likeliest to be one of our columns."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher

import pandas as pd

from finnock.drafting.fits import Fit
from finnock.tables import Column
from finnock.tables.doubts.unread import Unread, could_hold
from finnock.tables.values.cells import as_text, key, words

YEAR = re.compile(r"(1[89]|20)\d\d([-/]\d{2,4})?")
ALIKE = 0.75
_BY_CHANCE = 0.5  # any two words may be this alike
_STEM = 5  # letters


def likeness(header: str, column: Column) -> float:
    """From 0 to 1: how near a header is to one of the column's usual ones."""
    spelling = key(header)
    stems = {word[:_STEM] for word in words(header) if len(word) >= _STEM}
    ratios = [0.0]
    for name in (column.name, *column.synonyms):
        shorter, longer = sorted((key(name), spelling), key=len)
        shares_stem = len(words(name)) == 1 and key(name)[:_STEM] in stems
        if shares_stem or (len(shorter) > 3 and shorter in longer):
            ratios.append(ALIKE)
        ratios.append(SequenceMatcher(None, key(name), spelling).ratio())
    return max(ratios)


def holds_years(other: Unread) -> bool:
    years = [cell for cell in other.sample if YEAR.fullmatch(as_text(cell))]
    return len(years) > 0.8 * len(other.sample)


def _holds_dates(other: Unread, column: Column) -> bool:
    """Many numbers would pass for a spreadsheet's dates."""
    is_named_so = likeness(other.header, column) >= ALIKE
    has_marks = all(len(re.findall(r"[^\W_]+", as_text(cell))) > 2 for cell in other.sample[:3])
    return (is_named_so or has_marks) and could_hold(other, column)


def likely_headers(fit: Fit, column: Column) -> list[Unread]:
    """The unread columns whose cells would do, likeliest first."""
    if column.name == "year":
        fitting = [other for other in fit.unread if holds_years(other)]
    elif column.kind == "date":
        fitting = [other for other in fit.unread if _holds_dates(other, column)]
    else:
        fitting = [
            other for other in fit.unread if could_hold(other, column) and not holds_years(other)
        ]
    return ranked(fitting, fit, column)


def _share_typical(other: Unread, column: Column) -> float:
    if column.typical is None:
        return 0
    values = pd.to_numeric(pd.Series(map(as_text, other.sample)), errors="coerce")
    return float(values.between(*column.typical).mean())


def ranked(candidates: Iterable[Unread], fit: Fit, column: Column) -> list[Unread]:
    """Those named like the column come first. Among equals a total leads, or else the first."""
    others = list(candidates)
    likenesses = {other.position: likeness(other.header, column) for other in others}
    totals: set[int] = set()
    if column.name in fit.role.counts and len(others) > 1:
        totals = fit.amounts.totals
        # An estimate of a count has fractions too, so its name, or the lack of a rival, keeps it.
        counts = [
            other
            for other in others
            if other.position not in fit.amounts.measurements or likenesses[other.position] >= ALIKE
        ]
        others = counts or others

    def merit(other: Unread) -> tuple[bool, bool, float, float]:
        alike = likenesses[other.position]
        is_total = other.position in totals
        typical = _share_typical(other, column)
        return alike >= ALIKE, is_total, typical, min(max(alike, _BY_CHANCE), ALIKE)

    return sorted(others, key=merit, reverse=True)


def numbered_series(fit: Fit, column: Column) -> list[list[str]]:
    """Headers such as trout1, trout2 and trout3, whose cells would do for the column."""
    by_stem: dict[str, dict[int, str]] = {}
    for other in fit.unread:
        parts = re.fullmatch(r"(\D*)(\d\d?)(\D*)", other.header)
        if parts and (parts[1] or parts[3]) and could_hold(other, column):
            by_stem.setdefault(f"{parts[1]}#{parts[3]}", {})[int(parts[2])] = other.header
    return [
        [headers[number] for number in sorted(headers)]
        for headers in by_stem.values()
        if len(headers) > 1 and sorted(headers) == list(range(1, len(headers) + 1))
    ]
