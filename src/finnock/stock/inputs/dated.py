"""Rows of runs with a date, or a year and a month, added up by year."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.inputs.problems import beside_path, other_columns
from finnock.stock.inputs.schemas import COUNTS, SHARES
from finnock.stock.uncertain import with_limits
from finnock.tables import Table
from finnock.tables.table import refuse
from finnock.tables.values.months import month_number

_KEYS = ["river", "year"]
_AMOUNTS = (*COUNTS, "harvest")
_RATES = with_limits(*SHARES, "eggs_per_spawner")
_MOST_MISSED = 0.1  # of the other years' fish
# Days to either side that a row speaks for. The second is under a month.
_DAILY_REACH = 7
_SPARSE_REACH = 20
_FEWEST_FOR_A_RUNNING_TOTAL = 6


def fill_years_from_dates(table: Table) -> None:
    """A date has to be readable only where it gives the year, or parts one."""
    frame = table.frame
    has_no_year = frame["year"].isna()
    needs_date = has_no_year | frame.duplicated(_KEYS, keep=False)
    refuse(table.fault_messages("date", rows=needs_date))
    frame["year"] = frame["year"].fillna(frame["date_year"])
    if not table.has("year"):
        remedy = table.remedy_for_gaps("date")
        refuse(table.problem(frame["year"].isna(), f"date is empty. {remedy}"))


def _day_of_year(frame: pd.DataFrame) -> pd.Series:
    """A month stands for its middle. NaN for a row with neither date nor month."""
    month = pd.to_numeric(frame["month"], errors="coerce")
    month = month.fillna(frame["month"].map(month_number).astype(float))
    middle = (month.where(month.isin(range(1, 13))) - 0.5) * 365 / 12
    return frame["date"].dt.day_of_year.astype(float).fillna(middle)


def count_of(rows: pd.DataFrame) -> pd.Series:
    """Each row's first given count, which is the one that `cv` and `se` belong to."""
    return rows[list(_AMOUNTS)].bfill(axis="columns").iloc[:, 0]


def _rate_problems(table: Table, log: pd.DataFrame) -> list[str]:
    problems = []
    for name in _RATES:
        varies = log.groupby(_KEYS)[name].transform("nunique") > 1
        problems += table.problem(
            varies.reindex(table.frame.index, fill_value=False),
            f"{name} differs between the dated rows of one year, and rates cannot be added up. "
            f"Give each row its year's value, or all years one under stock.set.{name}.",
        )
    return problems


def _part_years(log: pd.DataFrame) -> list[float]:
    """One river's years with no count at times that bring over a tenth of the others' fish."""
    counted = log.dropna(subset="count").sort_values("day_of_year")
    usual_gap = counted.groupby("year")["day_of_year"].diff().median()
    reach = _DAILY_REACH if usual_gap <= 1 else _SPARSE_REACH
    years = []
    for year, rows in counted.groupby("year"):
        other_years = counted[counted["year"] != year].groupby("day_of_year")["count"].sum()
        days_apart = np.subtract.outer(other_years.index.to_numpy(), rows["day_of_year"].unique())
        is_missed = np.abs(days_apart).min(axis=1) > reach
        if other_years[is_missed].sum() > _MOST_MISSED * other_years.sum():
            years.append(year)
    return years


def _warn_of_double_counts(table: Table, log: pd.DataFrame, river: str, notes: Notes) -> None:
    repeated = log[log.duplicated(["year", "date", "month"], keep=False)]
    if len(repeated):
        remark = "rows of one date or month are added up too. Check that no fish counts twice."
        unread = other_columns(table)
        places = table.places_of(repeated.index)
        if unread:
            remark += (
                f" If {some(unread)} tells them apart, name it as the river under stock.columns, "
                f"or choose rows, as in {beside_path(table, 'where', {unread[0]: 'its value'})}. "
                "If all belong, list those headers under stock.ignore."
            )
        if unread or repeated["file"].nunique() > 1:
            notes.doubt(remark, river, places)
        else:
            notes.warn(remark, river, places=places)

    by_year = log.dropna(subset="count").sort_values(["date", "day_of_year"]).groupby("year")
    counts = [rows["count"] for _, rows in by_year if len(rows) >= _FEWEST_FOR_A_RUNNING_TOTAL]
    if counts and all(year.is_monotonic_increasing and year.nunique() > 2 for year in counts):
        notes.doubt(
            f"{river}: its dated counts never fall within a year, so they may be running totals, "
            "which must not be added up. If so, name each date's own count under stock.columns.",
            river,
        )


def _yearly_totals(log: pd.DataFrame) -> pd.DataFrame:
    """Each under the index of its year's first row.

    A year's errors are taken to go together, as those of one counter do. So limits add up, and the
    CV is the rows' mean, weighted by their counts.
    """
    years = [log["river"], log["year"]]

    def total(values: pd.Series) -> pd.Series:
        return values.groupby(years).transform("sum", min_count=1)

    totals = log.copy()
    for name in (*_AMOUNTS, "released"):
        totals[name] = total(log[name])
    for name in _AMOUNTS:
        for bound in (f"{name}_low", f"{name}_high"):
            is_stated = total(log[bound]).notna()
            totals[bound] = total(log[bound].fillna(log[name])).where(is_stated)
    totals["cv"] = total(log["cv"] * log["count"]) / total(log["count"])
    totals[_RATES] = log.groupby(_KEYS)[_RATES].transform("first")
    return totals.drop_duplicates(_KEYS)


def _list_assumptions(log: pd.DataFrame, river: str, notes: Notes) -> None:
    notes.tell(f"{river}: its {len(log):,} dated rows are added up by year.", river)
    notes.assume("a year's dated rows add up to all its fish, and none came between them", river)
    if log[["cv", *(f"{name}_low" for name in _AMOUNTS)]].notna().any(axis=None):
        notes.assume("the errors of a year's dated rows go together, and do not cancel", river)
    is_calendar_year = (log["year"] == log["date_year"].fillna(log["year"])).all()
    day = log["day_of_year"]
    at_turn_of_year = min(log["count"][day <= 31].sum(), log["count"][day > 334].sum())
    if is_calendar_year and at_turn_of_year > _MOST_MISSED * log["count"].sum():
        notes.warn(
            f"{river}: many fish come in both December and January, so calendar years split its "
            "runs. If a column gives the season, name it as the year under stock.columns.",
            river,
        )


def _group_by_year(table: Table, notes: Notes) -> Table:
    """A river with one row for each year has yearly figures, whatever their dates."""
    frame = table.frame.assign(day_of_year=_day_of_year(table.frame), count=count_of(table.frame))
    is_dated = frame["day_of_year"].notna().groupby([frame[key] for key in _KEYS]).transform("all")
    dated = frame[is_dated]
    log = dated[dated["river"].isin(dated["river"][dated.duplicated(_KEYS)])]
    if log.empty:
        return table
    refuse(_rate_problems(table, log))

    totals = _yearly_totals(log)
    for river, rows in log.groupby("river", sort=False):
        _list_assumptions(rows, str(river), notes)
        _warn_of_double_counts(table, rows, str(river), notes)
        if years := _part_years(rows):
            notes.warn(
                f"{river}: {some(map(int, years))} had no count at times that bring over "
                f"{_MOST_MISSED:.0%} of the fish in other years. A part year is taken as a gap. "
                "If no fish came then, give those dates a count of 0.",
                str(river),
            )
            is_part = (totals["river"] == river) & totals["year"].isin(years)
            totals.loc[is_part, [*with_limits(*_AMOUNTS), "released"]] = np.nan
    yearly = pd.concat([frame.drop(log.index), totals]).sort_index()
    return replace(table, frame=yearly[table.frame.columns])


def added_up_by_year(table: Table, notes: Notes) -> Table:
    """Each group's rows are added up apart, as it has its own rates."""
    groups = [replace(table, frame=rows) for _, rows in table.frame.groupby("group", sort=False)]
    yearly = [_group_by_year(group, notes).frame for group in groups]
    return replace(table, frame=pd.concat(yearly).sort_index())
