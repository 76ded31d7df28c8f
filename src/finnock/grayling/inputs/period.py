"""The period that the model runs on, with its short gaps filled."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finnock.grayling.settings import LONGEST_FILL_DAYS, Record
from finnock.messages import InputError, Notes, counted, some

_SHORTEST_RECORD_DAYS = 370
_Run = tuple[pd.Timestamp, pd.Timestamp]


@dataclass(frozen=True)
class _Period:
    """`gaps` are the long ones between `start` and `end`; `usable` the stretches without any."""

    start: pd.Timestamp
    end: pd.Timestamp
    usable: list[_Run]
    gaps: list[tuple[str, pd.Timestamp, pd.Timestamp]]

    @property
    def long_enough(self) -> bool:
        days = (self.end - self.start).days
        return self.start >= self.usable[0][0] and days >= _SHORTEST_RECORD_DAYS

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
    covered = span(period.usable[0][0], period.usable[-1][1])
    if not period.works:
        fault = (
            some(f"no {name} from {span(first, last)}" for name, first, last in period.gaps)
            + f". Gaps of up to {counted(settings.max_gap_days, 'day')} are filled"
            if period.long_enough
            else f"temperature and discharge cover {covered}, but the model needs over a year "
            f"from {period.start:%Y-%m-%d} on"
        )
        raise InputError(f"{files}: {fault}. {_remedies(daily, period, settings)}")
    record = daily.interpolate(limit_area="inside")[period.start : period.end]
    record = record.join((daily.isna() | unread).add_suffix("_filled"))
    for name in daily:
        if runs := _runs(record[f"{name}_filled"]):
            notes.warn(
                f"{counted(record[f'{name}_filled'].sum(), 'day')} without {name} were filled by a "
                f"straight line: {some(span(*run) for run in runs)}."
            )
    notes.tell(f"The record covers {covered}; the model uses {span(period.start, period.end)}.")
    return record.rename_axis("date").reset_index()


def _period(daily: pd.DataFrame, settings: Record) -> _Period | None:
    known = daily.interpolate(limit_area="inside").notna()
    gaps = []
    for name in daily:
        for first, last in _runs(daily[name].isna()):
            if (last - first).days >= settings.max_gap_days:
                known.loc[first:last, name] = False
                gaps.append((name, first, last))
    usable = _runs(known.all(axis=1))
    if not usable:
        return None
    start = pd.Timestamp(settings.start or _midsummer_from(usable[0][0], settings))
    end = min(pd.Timestamp(settings.end or usable[-1][1]), usable[-1][1])
    return _Period(start, end, usable, [g for g in gaps if g[2] >= start and g[1] <= end])


def _remedies(daily: pd.DataFrame, period: _Period, settings: Record) -> str:
    """Each is tried before it is offered."""

    def works(**changes: Any) -> bool:
        tried = _period(daily, settings.model_copy(update=changes))
        return tried is not None and tried.works

    remedies = []
    first, last = max(period.usable, key=lambda run: run[1] - _midsummer_from(run[0], settings))
    longest = max(period.usable, key=lambda run: run[1] - run[0])
    if works(start=(midsummer := _midsummer_from(first, settings)), end=last):
        remedies.append(
            f"The longest usable period is {span(first, last)}: to use it from midsummer, set "
            f"grayling.start: {midsummer:%Y-%m-%d} and grayling.end: {last:%Y-%m-%d}."
        )
    elif works(start=longest[0], end=longest[1]):
        remedies.append(
            f"To begin outside midsummer, set grayling.start: {longest[0]:%Y-%m-%d} and "
            f"grayling.end: {longest[1]:%Y-%m-%d}, with starting_numbers for that time of year."
        )
    lengths = {(b - a).days + 1 for name in daily for a, b in _runs(daily[name].isna())}
    longer = sorted(n for n in lengths if settings.max_gap_days < n <= LONGEST_FILL_DAYS)
    if days := next((n for n in longer if works(max_gap_days=n)), 0):
        remedies.append(
            f"To fill longer gaps by a straight line, which misses any flood or hot spell in "
            f"them, set grayling.max_gap_days: {days}."
        )
    return " ".join(remedies) or "Give more data."


def _runs(marked: pd.Series) -> list[_Run]:
    """The first and last day of each run of true values."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], marked.to_numpy(int), [0]])))
    return list(zip(marked.index[edges[::2]], marked.index[edges[1::2] - 1], strict=True))


def span(first: pd.Timestamp, last: pd.Timestamp) -> str:
    return f"{first:%Y-%m-%d}" if first == last else f"{first:%Y-%m-%d} to {last:%Y-%m-%d}"


def _midsummer_from(day: pd.Timestamp, settings: Record) -> pd.Timestamp:
    midsummer = pd.Timestamp(day.year, 7 if settings.hemisphere == "north" else 1, 1)
    return midsummer if midsummer >= day else midsummer.replace(year=day.year + 1)
