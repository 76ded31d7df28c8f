"""Dates whose meaning takes the whole column."""

from datetime import date, datetime, timedelta

import pytest

from finnock.tables.values.dates import clock_time, parse_dates

SUMMER = [date(2019, 6, 1) + timedelta(n) for n in range(0, 120, 3)]


def read(cells, order=None, **options):
    moments, _ = parse_dates(cells, order, **options)
    return [moments[cell].when for cell in cells]


@pytest.mark.parametrize(
    ("form", "order"),
    [
        ("%d%m%y", None),
        ("%m%d%y", None),
        ("%y%m%d", "year_first"),
        ("%d%m%Y", None),
        ("%m%d%Y", None),
        ("%Y%m%d", None),
    ],
)
def test_digits_without_separators_or_leading_zeros(form, order):
    assert [d.date() for d in read([float(d.strftime(form)) for d in SUMMER], order)] == SUMMER


@pytest.mark.parametrize("year", range(1975, 2026, 2))
def test_day_numbers_stay_day_numbers(year):
    days = [day.replace(year=year) for day in SUMMER]
    cells = [float((day - date(1899, 12, 30)).days) for day in days]
    assert [d.date() for d in read(cells, "day_first")] == days


def test_digits_that_could_be_either():
    cells = ["10619", "40619", "30719"]
    assert read(cells) == [None] * 3
    assert read(cells, "day_first")[2] == datetime(2019, 7, 3)


def test_days_from_1904():
    assert read([42155.0, 42185.0], epoch_1904=True) == [datetime(2019, 6, 1), datetime(2019, 7, 1)]
    assert read([42155.0], epoch_1904=True) == [None]  # alone, it may be April 21, 1955


@pytest.mark.parametrize("form", ["%b-%y", "%B %Y", "%Y-%m", "%m/%Y"])
def test_months(form):
    months = [datetime(year, month, 1) for year in (2019, 2020) for month in (6, 7, 8)]
    assert read([month.strftime(form) for month in months]) == months


@pytest.mark.parametrize(
    "cells",
    [
        ["Jun-19"],
        ["19-Jun", "19-Jul", "19-Aug"],
        [f"{d:%b-%d}" for d in SUMMER],
        ["2010-11", "2011-12"],
    ],
)
def test_what_may_be_no_month_of_a_year(cells):
    assert not any(read(cells))


def test_times_of_day_are_kept():
    cells = ["08/15/21 02:00:00 PM", "08/15/21 12:30:00 AM", "08/15/21 24:00", "8/15/21 1:05 p.m."]
    minutes = [(when - datetime(2021, 8, 15)).total_seconds() / 60 for when in read(cells)]
    assert minutes == [840, 30, 1440, 785]
    assert clock_time("24:00") == timedelta(1)
