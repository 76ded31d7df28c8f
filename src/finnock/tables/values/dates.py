"""Dates in any common spelling. Day or month first is decided from the whole column."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from finnock.tables.values.cells import Cell, as_text, is_missing
from finnock.tables.values.compact_dates import (
    LAST_DAY_NUMBER,
    compact_date,
    full_year,
    possible_orders,
)
from finnock.tables.values.months import month_number, months_of_years

AMBIGUOUS = "could be day first or month first"
YEAR_AMBIGUOUS = "could have its year first or last"
COMPACT_AMBIGUOUS = (
    "could be a date without separators (set date_order) or a spreadsheet's day number "
    "(give the column a date format)"
)
_NOT_A_DATE = "is not a date"
_EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}
FIRST_YEAR = 1800
LAST_YEAR = 2200
_CLOCK = re.compile(
    r"(?:^|[ t,]+)(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?"
    r"(?P<am_or_pm>[ap]\.? ?m\.?)? ?"
    r"(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4})([-/. ]?)(\d\d)\2(\d\d)|(\d{4})([-/. ])(\d\d?)\6(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+")


@dataclass(frozen=True)
class Moment:
    """What a cell says. The year can be known although the day is not."""

    when: datetime | None = None
    year: int | None = None
    fault: str = ""


@dataclass(frozen=True)
class _Unordered:
    """A date such as 3/4/2011, before the column has said which number is the day."""

    first: int
    second: int
    year: int
    clock: timedelta
    separator: str
    short_year: bool


@dataclass(frozen=True)
class _Digits:
    """Five or six digits, before the column has said whether they count days or spell a date."""

    number: int
    clock: timedelta


def clock_time(text: str) -> timedelta | None:
    parts = _CLOCK.fullmatch(text.casefold())
    return _clock(parts) if parts else None


def parse_dates(
    cells: list[Cell], order: str | None, epoch_1904: bool = False
) -> tuple[dict[Cell, Moment], str]:
    """Read a column's distinct cells. Also returns the order that was used, if one was needed."""
    epoch = _EPOCHS[epoch_1904]
    spelt = {cell: _read(cell, epoch) for cell in cells}
    read, compact_order = _settle_digits(spelt, order, epoch)
    for cell, month in months_of_years(cells).items():
        read[cell] = (
            Moment(fault=month) if isinstance(month, str) else _moment(*month, 1, timedelta())
        )
    spellings = defaultdict(list)
    for value in read.values():
        if isinstance(value, _Unordered):
            spellings[value.separator].append(value)
    orders = {mark: order or _proven_order(group) for mark, group in spellings.items()}
    moments = {
        cell: _ordered(value, orders[value.separator]) if isinstance(value, _Unordered) else value
        for cell, value in read.items()
    }
    if _half_converted(read):
        for cell in cells:
            if isinstance(cell, datetime) and cell.day != cell.month:
                moments[cell] = Moment(
                    year=cell.year,
                    fault="may have had its day and month swapped by the spreadsheet, which "
                    "converted only the dates up to the 12th (enter the column again)",
                )
    used = {name for name in (*orders.values(), compact_order) if name and name != "unknown"}
    return moments, ", ".join(sorted(used)).replace("_", " ")


def _settle_digits(
    spelt: dict[Cell, Moment | _Unordered | _Digits], order: str | None, epoch: datetime
) -> tuple[dict[Cell, Moment | _Unordered], str | None]:
    numbers = [value.number for value in spelt.values() if isinstance(value, _Digits)]
    years = {
        value.year for value in spelt.values() if not isinstance(value, _Digits) and value.year
    }
    # Cells that lost their date format fall among the column's other dates.
    among_others = years and all(
        min(years) - 1 <= (epoch + timedelta(number)).year <= max(years) + 1 for number in numbers
    )
    possible = possible_orders(numbers) if numbers and not among_others else []
    if not possible:
        order = None
    elif not order and len(possible) == 1 and max(numbers) > LAST_DAY_NUMBER:
        order = possible[0]

    def settled(value: _Digits) -> Moment:
        if not possible:
            return _from_number(value.number + value.clock / timedelta(1), epoch)
        if not order:
            return Moment(fault=COMPACT_AMBIGUOUS)
        day = compact_date(value.number, order)
        if not day:
            return Moment(fault=_NOT_A_DATE)
        return _moment(day.year, day.month, day.day, value.clock)

    read = {
        cell: settled(value) if isinstance(value, _Digits) else value
        for cell, value in spelt.items()
    }
    return read, order


def _half_converted(read: dict[Cell, Moment | _Unordered]) -> bool:
    """A spreadsheet set to the other order converts days 1-12 wrongly and leaves the rest."""
    stored = [cell for cell in read if isinstance(cell, datetime)]
    typed = [value for value in read.values() if isinstance(value, _Unordered)]
    return (
        min(len(stored), len(typed)) >= 2
        and all(cell.day <= 12 for cell in stored)
        and all(max(value.first, value.second) > 12 for value in typed)
    )


def _could_be_year_first(group: list[_Unordered]) -> bool:
    """In 19-06-14, 19-07-25, 20-08-03 it is the first number that varies like a year."""
    firsts = [value.first for value in group]
    lasts = [value.year % 100 for value in group]
    possible = all(
        value.short_year and value.second <= 12 and 1 <= value.year % 100 <= 31 for value in group
    )
    return possible and max(firsts) - min(firsts) < max(lasts) - min(lasts)


def _proven_order(group: list[_Unordered]) -> str | None:
    if _could_be_year_first(group):
        return "unknown"
    day_first = sum(31 >= value.first > 12 >= value.second for value in group)
    month_first = sum(31 >= value.second > 12 >= value.first for value in group)
    # A few slips against a clear majority are faults of their rows, not a second order.
    if day_first > 20 * month_first:
        return "day_first"
    return "month_first" if month_first > 20 * day_first else None


def _ordered(value: _Unordered, order: str | None) -> Moment:
    first = value.first
    second = value.second
    if order == "unknown":
        return Moment(fault=YEAR_AMBIGUOUS)
    if order == "year_first" and value.short_year:
        return _moment(full_year(f"{first:02d}"), second, value.year % 100, value.clock)
    order = None if order == "year_first" else order
    if order is None and first != second and max(first, second) <= 12:
        return Moment(year=value.year, fault=AMBIGUOUS)
    if order == "day_first" or (order is None and first > 12):
        return _moment(value.year, month=second, day=first, clock=value.clock)
    return _moment(value.year, month=first, day=second, clock=value.clock)


def _moment(year: int, month: int, day: int, clock: timedelta) -> Moment:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return Moment(fault=_NOT_A_DATE)
    try:
        return Moment(datetime(year, month, day) + clock, year)
    except ValueError:
        return Moment(year=year, fault=_NOT_A_DATE)


def _clock(parts: re.Match[str]) -> timedelta | None:
    hour = int(parts["hour"])
    minute = int(parts["minute"])
    second = int(parts["second"] or 0)
    if parts["am_or_pm"]:
        hour = hour % 12 + (12 if parts["am_or_pm"].startswith("p") else 0)
    valid = hour <= 24 and minute < 60 and second <= 60
    return timedelta(hours=hour, minutes=minute, seconds=second) if valid else None


def _read(cell: Cell, epoch: datetime) -> Moment | _Unordered | _Digits:
    if isinstance(cell, datetime):
        return _moment(cell.year, cell.month, cell.day, cell - datetime(*cell.timetuple()[:3]))
    text = unicodedata.normalize("NFKC", as_text(cell)).casefold()
    if is_missing(text):
        return Moment()
    clock: timedelta | None = timedelta()
    if parts := _CLOCK.search(text):
        text = text[: parts.start()]
        clock = _clock(parts)
    if clock is None:
        return Moment(fault=_NOT_A_DATE)
    if re.fullmatch(r"\d{5,6}", text):
        return _Digits(int(text), clock)
    # No month is 19 or 20, so these cannot have their year first.
    if parts := re.fullmatch(r"(\d\d?)(\d\d)((?:19|20)\d\d)", text):
        first, second, year = parts.groups()
        return _Unordered(int(first), int(second), int(year), clock, "", short_year=False)
    if parts := _YEAR_FIRST.fullmatch(text):
        year, _, month, day = (part for part in parts.groups() if part is not None)
        return _moment(int(year), int(month), int(day), clock)
    if parts := _YEAR_LAST.fullmatch(text):
        first, separator, second, year = parts.groups()
        short_year = len(year) == 2
        return _Unordered(int(first), int(second), full_year(year), clock, separator, short_year)
    if re.fullmatch(r"\d{4,5}([.,]\d+)?", text):
        return _from_number(float(text.replace(",", ".")), epoch)
    return _with_month_name(text, clock)


def _from_number(number: float, epoch: datetime) -> Moment:
    if FIRST_YEAR <= number <= LAST_YEAR and number.is_integer():
        return Moment(year=int(number), fault="is a year without a day")
    if 10_000 <= number <= LAST_DAY_NUMBER:
        when = epoch + timedelta(seconds=round(number * 86_400))
        return Moment(when, when.year)
    return Moment(fault=_NOT_A_DATE)


def _with_month_name(text: str, clock: timedelta) -> Moment:
    text = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", " ", _WEEKDAY.sub("", text))
    names = re.findall(r"[^\W\d_]+", text)
    numbers = re.findall(r"\d{1,9}", text)
    month = month_number(names[0]) if len(names) == 1 else None
    if month and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _moment(full_year(year), month, int(day), clock)
    # A range of days, such as 17.-18.9.2013, still gives its year.
    years = {
        int(digits)
        for digits in numbers
        if len(digits) == 4 and FIRST_YEAR <= int(digits) <= LAST_YEAR
    }
    return Moment(year=years.pop() if len(years) == 1 else None, fault=_NOT_A_DATE)
