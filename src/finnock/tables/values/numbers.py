"""Numbers and yes-or-no answers, however they were typed."""

import math
import re
import unicodedata
from collections.abc import Iterable

from finnock.tables.values.cells import Cell, as_text, is_missing

# A value, or why there is none. A missing value is NaN and no fault.
Parsed = float | str

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_QUANTITY = re.compile(
    r"[+-]?[.,]?\d[\d.,'’ ]*(e[+-]?\d+)?( ?(%|°?[cf]|[mck]?m|k?g))?", re.IGNORECASE
)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?"),
}
_YES = {
    "1",
    "1.0",
    "1,0",
    "y",
    "yes",
    "t",
    "true",
    "ok",
    "reliable",
    "good",
    "oui",
    "vrai",
    "ja",
    "wahr",
}
_NO = {
    "0",
    "0.0",
    "0,0",
    "n",
    "no",
    "f",
    "false",
    "unreliable",
    "bad",
    "poor",
    "non",
    "faux",
    "nein",
    "falsch",
}


class AmbiguousDecimalError(ValueError):
    """A column's numbers, such as 1,250, can be read in two ways. Holds the first such text."""


def _plain(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")


def _number(text: str, decimal: str) -> float | None:
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^\d+\-{decimal}]", "", text)
    elif decimal == "," and "." in text:
        return None
    text = text.replace(",", ".") if decimal == "," else text
    return float(text) if _PLAIN.fullmatch(text) else None


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            fits = [mark for mark in ".," if _number(_plain(cell), mark) is not None]
            if len(fits) == 1:
                marks.add(fits[0])
    return marks


def parse_numbers(
    cells: list[Cell], decimal: str | None, file_marks: set[str], delimiter: str
) -> dict[Cell, Parsed]:
    """Read a column's distinct cells. `file_marks` is what the file's other columns prove."""
    unsure = [cell for cell in cells if isinstance(cell, str) and _EITHER.fullmatch(_plain(cell))]
    if unsure and not decimal:
        decimal = _decide(cells, unsure, file_marks, delimiter)
    return {cell: _parse(cell, decimal) for cell in cells}


def _decide(
    cells: list[Cell], unsure: list[str], file_marks: set[str], delimiter: str
) -> str | None:
    """The decimal mark of a column with numbers such as 1,250; None if it proves to use both."""
    proven = decimal_marks(cells)
    if proven:
        return proven.pop() if len(proven) == 1 else None
    used = {_plain(text)[-4] for text in unsure}
    if len(used) > 1:
        raise AmbiguousDecimalError(unsure[0])
    mark = used.pop()
    if mark == "." and delimiter == ",":
        return "."
    # 850 beside 1,250, with no decimals anywhere: the mark groups thousands.
    digits = [len(as_text(cell)) for cell in cells if as_text(cell).isdecimal()]
    if digits and max(digits) == 3 and digits.count(3) >= len(digits) / 2:
        return "," if mark == "." else "."
    if len(file_marks) == 1:
        return next(iter(file_marks))
    if mark == "." and delimiter != ";" and not file_marks:
        return "."
    raise AmbiguousDecimalError(unsure[0])


def _parse(cell: Cell, decimal: str | None) -> Parsed:
    text = _plain(as_text(cell))
    if is_missing(text):
        return math.nan
    if isinstance(cell, float):
        return cell
    readings = {mark: _number(text, mark) for mark in ".,"}
    values = {value for value in readings.values() if value is not None}
    if len(values) > 1 and not decimal:
        return "could have a decimal or a thousands mark, as the column uses both (set `decimal`)"
    value = readings[decimal] if decimal and len(values) > 1 else next(iter(values), None)
    if value is None or not math.isfinite(value):
        return "is not a number"
    return math.nan if value in (-999, -9999) else value


def parse_flag(cell: Cell) -> Parsed:
    text = as_text(cell).casefold()
    if text in _YES or text in _NO:
        return float(text in _YES)
    return math.nan if is_missing(text) else "is neither yes nor no"


def holds_numbers(cells: Iterable[Cell]) -> bool:
    """Whether at least half of the distinct cells that are not empty are numbers, in any unit."""
    texts = {_plain(as_text(cell)) for cell in cells}
    filled = [text for text in texts if not is_missing(text)]
    numbers = [text for text in filled if _QUANTITY.fullmatch(text)]
    return bool(numbers) and 2 * len(numbers) >= len(filled)
