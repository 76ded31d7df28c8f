"""The period that the model runs on, with its short gaps filled."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from finnock.grayling.settings import LONGEST_FILL_DAYS, Record
from finnock.messages import InputError, Notes, counted, some

_SHORTEST_RECORD_DAYS = 370
_LONGEST_TRUSTED_LINE_DAYS = 30


class PeriodError(InputError):
    """The record has no period to run on. `gapped` names the series with long gaps in it."""

    def __init__(self, fault: str, remedies: list[str], gapped: set[str]) -> None:
        super().__init__(f"{fault}. {' '.join(remedies) or 'Give more data.'}")
        self.fault = fault
        self.remedies = remedies
        self.gapped = gapped


class Stretch(NamedTuple):
    first: pd.Timestamp
    last: pd.Timestamp

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


class _Gap(NamedTuple):
    series: str
    first: pd.Timestamp
    last: pd.Timestamp


@dataclass(frozen=True)
class _Period:
    """`gaps` are the long ones between `start` and `end`; `usable` the stretches without any."""

    start: pd.Timestamp
    end: pd.Timestamp
    usable: list[Stretch]
    gaps: list[_Gap]

    @property
    def long_enough(self) -> bool:
        days = (self.end - self.start).days
        return self.start >= self.usable[0].first and days >= _SHORTEST_RECORD_DAYS

    @property
    def works(self) -> bool:
        return self.long_enough and not self.gaps


def unbroken(
    daily: pd.DataFrame, unread: pd.DataFrame, settings: Record, files: str, notes: Notes
) -> pd.DataFrame:
    """Every day of the period. `unread` marks the days with no reading of their own."""
    period = _period(daily, settings)
    if period is None:
        raise InputError(f"{files}: no day has both temperature and discharge. Check their dates.")
    covered = span(period.usable[0].first, period.usable[-1].last)
    if not period.works:
        if period.long_enough:
            gaps = some(f"no {gap.series} from {span(gap.first, gap.last)}" for gap in period.gaps)
            fault = f"{gaps}. Gaps of up to {counted(settings.max_gap_days, 'day')} are filled"
        else:
            fault = (
                f"temperature and discharge cover {covered}, but the model needs over a year "
                f"from {period.start:%Y-%m-%d} on"
            )
        gapped = {gap.series for gap in period.gaps}
        raise PeriodError(f"{files}: {fault}", _remedies(daily, period, settings), gapped)
    record = daily.interpolate(limit_area="inside")[period.start : period.end]
    record = record.join((daily.isna() | unread).add_suffix("_filled"))
    for name in daily:
        _remark_on_lines(record[f"{name}_filled"], name, notes)
    notes.tell(f"The record covers {covered}; the model uses {span(period.start, period.end)}.")
    return record.rename_axis("date").reset_index()


def _remark_on_lines(filled: pd.Series, name: str, notes: Notes) -> None:
    lines = stretches(filled)
    if not lines:
        return
    remark = (
        f"{counted(filled.sum(), 'day')} without {name} were filled by a straight line: "
        f"{some(span(first, last) for first, last in lines)}."
    )
    longest = max(line.days for line in lines)
    if longest <= _LONGEST_TRUSTED_LINE_DAYS:
        notes.warn(remark)
        return
    remedy = "Leave it out with grayling.start or grayling.end"
    if name == "temperature":
        remedy += ", or name a column of air temperature under grayling.fill_from"
    notes.doubt(f"{remark} A line of {longest} days misses any flood or hot spell. {remedy}.")


def _period(daily: pd.DataFrame, settings: Record) -> _Period | None:
    has_value = daily.interpolate(limit_area="inside").notna()
    gaps = []
    for name in daily:
        for missing in stretches(daily[name].isna()):
            if missing.days > settings.max_gap_days:
                has_value.loc[missing.first : missing.last, name] = False
                gaps.append(_Gap(name, missing.first, missing.last))
    usable = stretches(has_value.all(axis=1))
    if not usable:
        return None
    start = pd.Timestamp(settings.start or _midsummer_from(usable[0].first, settings))
    end = usable[-1].last
    if settings.end:
        end = min(pd.Timestamp(settings.end), end)
    gaps_within = [gap for gap in gaps if gap.last >= start and gap.first <= end]
    return _Period(start, end, usable, gaps_within)


def _remedies(daily: pd.DataFrame, period: _Period, settings: Record) -> list[str]:
    """Each is tried before it is offered."""

    def works(**changes: Any) -> bool:
        tried = _period(daily, settings.model_copy(update=changes))
        return tried is not None and tried.works

    def length_from_midsummer(stretch: Stretch) -> pd.Timedelta:
        return stretch.last - _midsummer_from(stretch.first, settings)

    remedies = []
    first, last = max(period.usable, key=length_from_midsummer)
    midsummer = _midsummer_from(first, settings)
    longest = max(period.usable, key=lambda stretch: stretch.days)
    if works(start=midsummer, end=last):
        remedies.append(
            f"The longest usable period is {span(first, last)}: to use it from midsummer, set "
            f"grayling.start: {midsummer:%Y-%m-%d} and grayling.end: {last:%Y-%m-%d}."
        )
    elif works(start=longest.first, end=longest.last):
        remedies.append(
            f"To begin outside midsummer, set grayling.start: {longest.first:%Y-%m-%d} and "
            f"grayling.end: {longest.last:%Y-%m-%d}, with starting_numbers for that time of year."
        )
    gap_lengths = {gap.days for name in daily for gap in stretches(daily[name].isna())}
    for days in sorted(gap_lengths):
        if settings.max_gap_days < days <= LONGEST_FILL_DAYS and works(max_gap_days=days):
            remedies.append(
                "To fill longer gaps by a straight line, which misses any flood or hot spell in "
                f"them, set grayling.max_gap_days: {days}."
            )
            break
    return remedies


def stretches(marked: pd.Series) -> list[Stretch]:
    """The unbroken stretches of days that are marked true."""
    changes = np.diff(marked.to_numpy(int), prepend=0, append=0)
    firsts = marked.index[np.flatnonzero(changes == 1)]
    lasts = marked.index[np.flatnonzero(changes == -1) - 1]
    return [Stretch(first, last) for first, last in zip(firsts, lasts, strict=True)]


def span(first: pd.Timestamp, last: pd.Timestamp) -> str:
    return f"{first:%Y-%m-%d}" if first == last else f"{first:%Y-%m-%d} to {last:%Y-%m-%d}"


def _midsummer_from(day: pd.Timestamp, settings: Record) -> pd.Timestamp:
    midsummer = pd.Timestamp(day.year, 7 if settings.hemisphere == "north" else 1, 1)
    return midsummer if midsummer >= day else midsummer.replace(year=day.year + 1)
