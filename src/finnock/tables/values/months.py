"""Names of months, and dates that give only a month and a year."""

import re
from datetime import date
from itertools import pairwise

from finnock.tables.values.cells import Cell, key
from finnock.tables.values.compact_dates import full_year

_DAY_OR_YEAR = "could give a day or a year (write the year in full, as in June 2019)"
_NAME_FIRST = re.compile(r"(?P<month>[^\W\d_]+)[-/.,'’ ]*(?P<year>\d\d|(19|20)\d\d)")
_YEAR_FIRST = re.compile(r"(?P<year>(19|20)\d\d)[-/](?P<month>\d\d?)")
_SPELLINGS = (
    _NAME_FIRST,
    _YEAR_FIRST,
    re.compile(r"(?P<year>\d\d|(19|20)\d\d)[-/. ]*(?P<month>[^\W\d_]+)\.?"),
    re.compile(r"(?P<month>\d\d?)[-/.](?P<year>(19|20)\d\d)"),
)
_MONTH_NAMES = (
    "january janvier januar enero",
    "february fevrier februar febrero",
    "march mars marz mrz marzo",
    "april avril abril",
    "may mai mayo",
    "june juin juni junio",
    "july juillet juli julio",
    "august aout agosto",
    "september septembre septiembre",
    "october octobre oktober octubre",
    "november novembre noviembre",
    "december decembre dezember diciembre",
)


def month_number(text: str) -> int | None:
    word = key(text)
    fitting = [
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return fitting[0] if len(fitting) == 1 else None


def months_of_years(cells: list[Cell]) -> dict[Cell, tuple[int, int] | str]:
    """The year and month, or a fault, for those of a column's cells that may give no more."""
    read: dict[Cell, tuple[int, int] | str] = {}
    short = [cell for cell in cells if isinstance(cell, str) and len(cell) <= 16]
    for spelling in _SPELLINGS:
        group = {
            cell: (parts["year"], month)
            for cell in short
            if (parts := spelling.fullmatch(cell)) and (month := _month(parts["month"]))
        }
        # 2010-11 and 2011-12 are winters.
        are_seasons = all((int(year) + 1) % 100 == month for year, month in group.values())
        if spelling is _YEAR_FIRST and are_seasons:
            continue
        pairs = {(int(year), month) for year, month in group.values() if len(year) == 2}
        are_years = any(number == 0 or number >= 50 for number, _ in pairs) or (
            spelling is _NAME_FIRST and _recur_like_years(pairs)
        )
        for cell, (year, month) in group.items():
            read[cell] = (full_year(year), month) if are_years or len(year) == 4 else _DAY_OR_YEAR
    return read


def _month(text: str) -> int | None:
    if text.isdecimal():
        return int(text) if 1 <= int(text) <= 12 else None
    return month_number(text)


def _recur_like_years(pairs: set[tuple[int, int]]) -> bool:
    """A short run of numbers that return month after month. Days would scatter from 1 to 31."""
    numbers = sorted({number for number, _ in pairs})
    return (
        len({month for _, month in pairs}) >= 3
        and len(pairs) >= 2 * len(numbers)
        and all(later - earlier <= 2 for earlier, later in pairwise(numbers))
        and numbers[-1] <= min(numbers[0] + 15, date.today().year % 100)
        # The 1st and the 15th are how people write a month's date.
        and numbers[0] != 1
        and numbers != [15]
    )
