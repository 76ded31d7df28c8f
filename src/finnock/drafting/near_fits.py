"""A sheet that lacks a column or two: the headers that are likeliest to be those."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import product
from typing import Any

from finnock.drafting.fits import Fit, Need
from finnock.drafting.trials import Entry, Trials
from finnock.messages import quoted, some
from finnock.tables import Column
from finnock.tables.doubts.unread import Unread, could_hold
from finnock.tables.shape.not_data import is_summary_label
from finnock.tables.values.cells import as_text, key
from finnock.tables.values.numbers import holds_numbers

_YEAR = re.compile(r"(1[89]|20)\d\d([-/]\d{2,4})?")
_SHOWN_BY_CELLS = ("year", "date")
_MOST_NEEDS = 2
_MOST_TRIALS = 3
ALIKE = 0.75


@dataclass(frozen=True)
class Guess:
    """Options that would complete a fit. Nothing but a header's look speaks for `blind` of them."""

    options: dict[str, Any]
    blind: int
    shown: int
    likeness: float


def likeness(header: str, column: Column) -> float:
    """From 0 to 1: how near a header is to one of the column's usual ones."""
    spelling = key(header)
    ratios = [0.0]
    for name in map(key, (column.name, *column.synonyms)):
        shorter, longer = sorted((name, spelling), key=len)
        if len(shorter) > 3 and shorter in longer:
            ratios.append(ALIKE)
        ratios.append(SequenceMatcher(None, name, spelling).ratio())
    return max(ratios)


def _holds_years(other: Unread) -> bool:
    years = [cell for cell in other.sample if _YEAR.fullmatch(as_text(cell))]
    return len(years) > 0.8 * len(other.sample)


def _holds_dates(other: Unread, column: Column) -> bool:
    """Many numbers would pass for a spreadsheet's dates."""
    is_named_so = likeness(other.header, column) >= ALIKE
    has_marks = all(len(re.findall(r"[^\W_]+", as_text(cell))) > 2 for cell in other.sample[:3])
    return (is_named_so or has_marks) and could_hold(other, column)


def likely_headers(fit: Fit, column: Column) -> list[Unread]:
    """The unread columns whose cells would do, likeliest first."""
    if column.name == "year":
        fitting = [other for other in fit.unread if _holds_years(other)]
    elif column.kind == "date":
        fitting = [other for other in fit.unread if _holds_dates(other, column)]
    else:
        fitting = [
            other for other in fit.unread if could_hold(other, column) and not _holds_years(other)
        ]
    return sorted(fitting, key=lambda other: -likeness(other.header, column))


def _by_naming(fit: Fit, names: list[str]) -> Guess | None:
    headers: dict[str, str] = {}
    likenesses = []
    for column in filter(None, map(fit.schema.column, names)):
        free = [
            other for other in likely_headers(fit, column) if other.name not in headers.values()
        ]
        if not free:
            return None
        headers[column.name] = free[0].name
        likenesses.append(likeness(free[0].header, column))
    shown = len(set(headers).intersection(_SHOWN_BY_CELLS))
    return Guess({"columns": headers}, len(headers) - shown, shown, min(likenesses))


def _by_stacking(fit: Fit, names: list[str]) -> Guess | None:
    """A column for each year, or for each river."""
    values = [name for name in names if name != "year"]
    column = fit.schema.column(values[0]) if len(values) == 1 else None
    if column is None or column.kind != "number":
        return None
    numbers = [
        other.header
        for other in fit.unread
        if other.header and holds_numbers(other.sample) and not is_summary_label(other.header)
    ]
    if "year" in names:
        name = "year"
        headers = [header for header in numbers if _YEAR.fullmatch(header)]
    elif fit.lacks_river and not any(re.search(r"\d", header) for header in numbers):
        name = "river"
        headers = numbers
    else:
        return None
    if len(headers) < 2:
        return None
    stack = {"name": name, "value": column.name, "columns": headers}
    # It gives way only to a header that is much like the column's own.
    return Guess({"stack": stack}, 1, int(name == "year"), ALIKE - 0.01)


def guesses(fit: Fit) -> list[Guess]:
    """Likeliest first, and only those with as much for them as they take on trust."""
    if not 0 < len(fit.lacks) <= _MOST_NEEDS:
        return []
    possible = []
    for choices in product(*fit.lacks):
        names = [name for choice in choices for name in choice if name not in fit.matched]
        possible += [_by_naming(fit, names), _by_stacking(fit, names)]
    backed = [
        guess for guess in possible if guess and len(fit.recognised) + guess.shown >= guess.blind
    ]
    return sorted(backed, key=lambda guess: -guess.likeness)


def nearness(fit: Fit) -> int:
    """The headers and cells that speak for the table, less the columns that have to be guessed."""
    balances = [guess.shown - guess.blind for guess in guesses(fit)]
    return len(fit.recognised) + max(balances, default=-2 * len(fit.lacks))


def lacks_in_words(needs: list[Need]) -> str:
    wanted = [" or ".join(" with ".join(choice) for choice in need[:4]) for need in needs]
    return "no column for " + ", and none for ".join(wanted)


def near_entry(fit: Fit, trials: Trials) -> Entry:
    """With the first guess that the branch's check accepts, or else the likeliest."""

    def fault(entry: Entry) -> str:
        return trials.objection(entry) or some(trials.verdict([entry]).problems[:1])

    tried = [Entry(fit, guess.options) for guess in guesses(fit)[:_MOST_TRIALS]]
    if not fit.role.starts_branch:
        chosen = tried[0]
    else:
        chosen = next((entry for entry in tried if not fault(entry)), tried[0])

    reason = f"It has {lacks_in_words(fit.lacks)}, but may be {fit.role}."
    if stack := chosen.options.get("stack"):
        reason += (
            f" The guess is that it has a column of {stack['value']} for each {stack['name']}. If "
            f"not, name one under `columns`: {some(map(quoted, stack['columns']))}."
        )
    if fit.role.starts_branch and fault(chosen):
        reason += f" The guess is not enough. {fault(chosen)}"
    return Entry(fit, chosen.options, left_out=reason)
