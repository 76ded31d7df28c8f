"""Years that are written as seasons or as dates, and dates that are written in three columns."""

import math
import re
from dataclasses import dataclass
from datetime import datetime

from finnock.tables.values.cells import Cell, as_text, is_missing
from finnock.tables.values.compact_dates import full_year
from finnock.tables.values.dates import FIRST_YEAR, LAST_YEAR, Moment, parse_dates
from finnock.tables.values.months import month_number
from finnock.tables.values.numbers import parse_numbers

_SEASON = re.compile(r"(\d{4}|\d\d) ?[-–/_] ?(\d{4}|\d\d)")
_NUMBER = re.compile(r"[+-]?\d*[.,]?\d*")


@dataclass(frozen=True)
class SpeltYears:
    """Of a year column's distinct cells, those that are more than a number."""

    seasons: dict[Cell, int]  # each one's first year
    dates: dict[Cell, Moment]


def spelt_years(cells: list[Cell], date_order: str | None, epoch_1904: bool) -> SpeltYears:
    seasons = {}
    others = []
    for cell in cells:
        if first_year := _first_year_of_season(as_text(cell)):
            seasons[cell] = first_year
        elif not _NUMBER.fullmatch(as_text(cell)) and not _is_span(as_text(cell)):
            others.append(cell)
    moments, _ = parse_dates(others, date_order, epoch_1904)
    # Whether 3/4/2011 is in March or in April does not change its year.
    dates = {
        cell: moment
        for cell, moment in moments.items()
        if moment.year and (moment.when or moment.fault.startswith("could be day first"))
    }
    return SpeltYears(seasons, dates)


def _first_year_of_season(text: str) -> int | None:
    years = _SEASON.fullmatch(text)
    if not years:
        return None
    first = full_year(years[1])
    follows = int(years[2]) in (first + 1, (first + 1) % 100)
    return first if follows and FIRST_YEAR <= first <= LAST_YEAR else None


def _is_span(text: str) -> bool:
    """2005-09 could be five years or one September, and is not taken for either."""
    years = _SEASON.fullmatch(text)
    return bool(years and len(years[1]) == 4 and int(years[2]) % 100 > int(years[1]) % 100)


def date_from_parts(year: float, month: str, day: float) -> Moment:
    """`month` is its number or its name. With a part missing, only the year is known."""
    whole_year = int(year) if year % 1 == 0 and FIRST_YEAR <= year <= LAST_YEAR else None
    if math.isnan(year) or is_missing(month) or math.isnan(day):
        return Moment(year=whole_year)
    number = month_number(month) or parse_numbers([month], None, {"."}, ",")[month]
    if whole_year and not isinstance(number, str) and number % 1 == 0 and day % 1 == 0:
        try:
            return Moment(datetime(whole_year, int(number), int(day)), whole_year)
        except (ValueError, OverflowError):
            pass
    return Moment(year=whole_year, fault="is not a date")
