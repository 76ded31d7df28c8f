"""A river's temperature and discharge, from any files to an unbroken daily record."""

from pathlib import Path

import numpy as np
import pandas as pd

from finnock.grayling.settings import AIN_MEAN_DISCHARGE, Record
from finnock.messages import InputError, Notes, counted, quoted, some
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.schema import CELSIUS, CUMECS
from finnock.tables.table import WHOLE_ROW, refuse
from finnock.tables.values.dates import clock_time, month_number

RECORD = Schema(
    "record",
    (
        Column("date", "date", synonyms=("datetime", "timestamp", "date time", "datum")),
        Column("time", "text", synonyms=("heure", "zeit")),
        Column("year", synonyms=("yr", "année")),
        Column("month", "text", synonyms=("mois",)),
        Column("day"),
        Column(
            "temperature",
            synonyms=("water temperature", "water temp", "temp", "tw", "t"),
            units=CELSIUS,
        ),
        Column(
            "discharge", synonyms=("flow", "mean discharge", "q", "débit", "abfluss"), units=CUMECS
        ),
    ),
    section="grayling",
    split=True,
    one_of=((("date",), ("year", "month", "day")), (("temperature",), ("discharge",))),
)
POSSIBLE = {"temperature": (-3, 40), "discharge": (0, np.inf)}
_DAY = pd.Timedelta(days=1)
_LARGEST_GRAYLING_RIVER = 3000  # m³/s, as a mean
_SHORTEST_RECORD_DAYS = 370


def read_record(settings: Record, notes: Notes, folder: Path = Path()) -> tuple[pd.DataFrame, str]:
    """date, temperature, discharge and which were filled, from `start` on; and the data's label."""
    table = read_table(settings.record, RECORD, settings, notes, folder)
    times = _times(table)
    refuse(_unit_problems(table, settings))
    series = {name: daily_means(_readings(table, times, name, notes)) for name in POSSIBLE}
    files = some(file.name for file in table.files)
    if absent := [name for name, values in series.items() if values.empty]:
        raise InputError(
            f"{files}: no {absent[0]} values. Add a file with them to grayling.record, or name "
            "their header under grayling.columns."
        )
    record = _unbroken(pd.DataFrame(series).asfreq("D"), settings, files, notes)
    _check_river(record, settings, files, notes)
    return record, table.origin


def _times(table: Table) -> pd.Series:
    frame = table.frame
    months = frame["month"].map({text: month_number(text) for text in frame["month"].unique()})
    parts = frame[["year", "day"]].assign(
        month=pd.to_numeric(frame["month"], errors="coerce").fillna(months.astype(float))
    )
    whole = (parts % 1 == 0).all(axis=1) & parts["year"].between(1800, 2200)
    times = frame["date"].fillna(pd.to_datetime(parts[whole], errors="coerce").reindex(frame.index))
    clocks = {text: clock_time(text) for text in frame["time"].unique()}
    clock = pd.to_timedelta(frame["time"].map(clocks))
    measured = frame["temperature"].notna() | frame["discharge"].notna()
    undated = times.isna() & measured
    bad_clock = (frame["time"] != "") & clock.isna() & measured
    refuse(
        table.fault_messages(WHOLE_ROW)
        + table.fault_messages("date", rows=undated)
        + table.problem(
            undated & (table.faults_in("date") == ""), "there is no valid date. Correct it."
        )
        + table.problem(bad_clock, "the time is not like 14:30. Correct it, or rename that column.")
    )
    return times.where(clock.isna(), times.dt.normalize() + clock)


def _unit_problems(table: Table, settings: Record) -> list[str]:
    problems = []
    for file in table.files:
        rows = table.frame[table.frame["file"] == file.name]
        temperature, discharge = rows["temperature"].median(), rows["discharge"].mean()
        if temperature > 30:
            problems.append(
                f"{file.name}: the typical temperature is {temperature:.0f} °C. If it is in "
                "Fahrenheit, set grayling.units: {temperature: f}."
            )
        scaled = discharge * settings.discharge_scale
        huge = discharge > _LARGEST_GRAYLING_RIVER or scaled > 5 * AIN_MEAN_DISCHARGE
        if huge and "discharge" not in file.stated_units:
            problems.append(
                f"{file.name}: the mean discharge is {discharge:,.0f} m³/s ({scaled:,.0f} with "
                "discharge_scale). If it is in litres a second, set grayling.units: "
                "{discharge: l/s}. If the river is that large, confirm with {discharge: m3/s}."
            )
    return problems


def _readings(table: Table, times: pd.Series, name: str, notes: Notes) -> pd.Series:
    """One value for each moment. What is unreadable or impossible becomes a gap."""
    values = table.frame[name]
    impossible = values.notna() & ~values.between(*POSSIBLE[name])
    what = f"{name} {some(values[impossible].unique(), 3)} is impossible in a river."
    for text in table.fault_messages(name) + table.problem(impossible, what):
        notes.warn(f"{text} It counts as missing.")
    rows = table.frame.assign(when=times)[values.notna() & ~impossible]
    moments = rows.groupby("when")[name]
    clash = moments.transform("max") - moments.transform("min") > 1e-9
    across = rows.groupby("when")["file"].transform("nunique") > 1
    if (clash & across).any():
        raise InputError(
            f"{table.places(rows.index[clash & across])}: the files give different {name} for the "
            "same date. Use one station's record, and remove the overlap."
        )
    if clash.any():
        notes.warn(
            f"{table.places(rows.index[clash])}: different {name} values share a date and time "
            "and were averaged. If they are from several stations, pick one with grayling.where."
        )
    return moments.mean()


def daily_means(readings: pd.Series) -> pd.Series:
    """Each reading counts for the time nearest to it, with the day taken as a circle.

    A logged day that lacks more than half its hours would be biased by the daily cycle, and is
    left out; a lone value at midnight is a daily mean.
    """
    if readings.empty:
        return readings
    days = readings.index.normalize()
    time = pd.Series((readings.index - days) / _DAY, readings.index)
    by_day = time.groupby(days)
    ahead = by_day.shift(-1).fillna(by_day.transform("first") + 1) - time
    behind = time - by_day.shift(1).fillna(by_day.transform("last") - 1)
    mean = (readings * (ahead + behind) / 2).groupby(days).sum()
    longest = ahead.groupby(days).max()
    usual = longest.rolling(61, center=True, min_periods=1).median()
    return mean[(longest <= np.maximum(0.5, 2 * usual)) | (by_day.max() == 0)]


def _runs(marked: pd.Series) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
    """The first and last day of each run of true values."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], marked.to_numpy(int), [0]])))
    return list(zip(marked.index[edges[::2]], marked.index[edges[1::2] - 1], strict=True))


def _span(first: pd.Timestamp, last: pd.Timestamp) -> str:
    return f"{first:%Y-%m-%d}" if first == last else f"{first:%Y-%m-%d} to {last:%Y-%m-%d}"


def _midsummer_from(day: pd.Timestamp, settings: Record) -> pd.Timestamp:
    midsummer = pd.Timestamp(day.year, 7 if settings.hemisphere == "north" else 1, 1)
    return midsummer if midsummer >= day else midsummer.replace(year=day.year + 1)


def _unbroken(daily: pd.DataFrame, settings: Record, files: str, notes: Notes) -> pd.DataFrame:
    filled = daily.interpolate(limit_area="inside")
    gaps = []
    for name in daily:
        for first, last in _runs(daily[name].isna()):
            if (last - first).days >= settings.max_gap_days:
                filled.loc[first:last, name] = np.nan
                gaps.append((name, first, last))
    usable = _runs(filled.notna().all(axis=1))
    if not usable:
        raise InputError(f"{files}: no day has both temperature and discharge. Check their dates.")
    covered = _span(usable[0][0], usable[-1][1])
    start = pd.Timestamp(settings.start or _midsummer_from(usable[0][0], settings))
    end = min(pd.Timestamp(settings.end or usable[-1][1]), usable[-1][1])
    if start < usable[0][0] or (end - start).days < _SHORTEST_RECORD_DAYS:
        raise InputError(
            f"{files}: temperature and discharge cover {covered}, but the model needs over a year "
            f"from {start:%Y-%m-%d} on. Set grayling.start and grayling.end, or give more data."
        )
    if inside := [gap for gap in gaps if gap[2] >= start and gap[1] <= end]:
        first, last = max(usable, key=lambda run: run[1] - _midsummer_from(run[0], settings))
        raise InputError(
            f"{files}: {some(f'no {name} from {_span(a, b)}' for name, a, b in inside)}. "
            f"Gaps of up to {settings.max_gap_days} days are filled (grayling.max_gap_days). "
            f"The longest usable period is {_span(first, last)}: to use it from midsummer, set "
            "grayling.start: "
            f"{_midsummer_from(first, settings):%Y-%m-%d} and grayling.end: {last:%Y-%m-%d}."
        )
    record = filled[start:end].join(daily.isna().add_suffix("_filled"))
    for name in daily:
        if runs := _runs(record[f"{name}_filled"]):
            notes.warn(
                f"{counted(record[f'{name}_filled'].sum(), 'day')} without {name} were filled by a "
                f"straight line: {some(_span(*run) for run in runs)}."
            )
    notes.tell(f"The record covers {covered}; the model uses {_span(start, end)}.")
    return record.rename_axis("date").reset_index()


def _check_river(record: pd.DataFrame, settings: Record, files: str, notes: Notes) -> None:
    months = record.groupby(record["date"].dt.month)["temperature"].mean()
    northern_summer_excess = months[[6, 7, 8]].mean() - months[[12, 1, 2]].mean()
    found = "north" if northern_summer_excess > 0 else "south"
    if found != settings.hemisphere and abs(northern_summer_excess) > 2:
        raise InputError(
            f"{files}: the seasons are those of the {found}ern hemisphere, but the config has "
            f"{quoted(settings.hemisphere)}. Set grayling.hemisphere: {found}, and a "
            "season_start in its late winter; or check grayling.date_order."
        )
    mean = record["discharge"].mean()
    if mean == 0:
        raise InputError(f"{files}: every discharge is 0. Check that the right column is read.")
    if not 0.5 <= mean * settings.discharge_scale / AIN_MEAN_DISCHARGE <= 2:
        notes.warn(
            f"The model's flow thresholds belong to the Ain, with a mean of {AIN_MEAN_DISCHARGE} "
            f"m³/s, but this record's scaled mean is {mean * settings.discharge_scale:.3g}. "
            f"grayling.discharge_scale: {AIN_MEAN_DISCHARGE / mean:.3g} would bring it "
            "to that size, by assumption and not by calibration."
        )
