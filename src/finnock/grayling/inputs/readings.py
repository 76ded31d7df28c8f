"""A table's rows to readings that a river could have given, each with its moment."""

import numpy as np
import pandas as pd

from finnock.grayling.inputs.columns import AIR
from finnock.grayling.inputs.period import span
from finnock.grayling.inputs.stations import check_no_overlap
from finnock.grayling.settings import AIN_MEAN_DISCHARGE, Record
from finnock.messages import Notes, some
from finnock.tables import Table
from finnock.tables.table import WHOLE_ROW, refuse
from finnock.tables.values.dates import clock_time

POSSIBLE = {"temperature": (-3, 40), "discharge": (0, np.inf), AIR.name: (-70, 60)}
_LARGEST_GRAYLING_RIVER = 3000  # m³/s, as a mean
_WARMEST_TYPICAL_WATER = 30  # °C, as a median
_HOTTEST_USUAL_AIR = 50  # °C, on one day in twenty
_NEAR_FREEZING = 3  # °C
_FAR_FROM_FREEZING = 8  # °C
_TRICKLE = 0.02  # m³/s
_NEIGHBOURING = pd.Timedelta(days=3)


def moments_of(table: Table) -> pd.Series:
    frame = table.frame
    times = frame["date"]
    clocks = {text: clock_time(text) for text in frame["time"].unique()}
    clock = pd.to_timedelta(frame["time"].map(clocks))
    measured = frame.filter(items=list(POSSIBLE)).notna().any(axis=1)
    undated = times.isna() & measured
    bad_clock = (frame["time"] != "") & clock.isna() & measured
    refuse(
        table.fault_messages(WHOLE_ROW)
        + table.fault_messages("date", rows=undated)
        + table.problem(
            undated & (table.faults_in("date") == ""),
            "there is no valid date. Correct it, or leave out rows without one with "
            f'grayling.where_not: {{{"day" if table.has("day") else "date"}: ""}}.',
        )
        + table.problem(
            bad_clock,
            "the time is not like 14:30. Correct it, or set grayling.columns: {time: []}.",
        )
    )
    return times.where(clock.isna(), times.dt.normalize() + clock)


def unit_problems(table: Table, settings: Record) -> list[str]:
    problems = []
    for file in table.files:
        rows = table.frame[table.frame["file"] == file.name]
        temperature = rows["temperature"].median()
        discharge = rows["discharge"].mean()
        if temperature > _WARMEST_TYPICAL_WATER:
            problems.append(
                f"{file.name}: the typical temperature is {temperature:.0f} °C. If it is in "
                "Fahrenheit, set grayling.units: {temperature: f}."
            )
        if AIR.name in rows and rows[AIR.name].quantile(0.95) > _HOTTEST_USUAL_AIR:
            problems.append(
                f"{file.name}: the air is often above {_HOTTEST_USUAL_AIR} °C. If it is in "
                f"Fahrenheit, set grayling.units: {{{AIR.name}: f}}."
            )
        scaled = discharge * settings.discharge_scale
        huge = discharge > _LARGEST_GRAYLING_RIVER or scaled > 5 * AIN_MEAN_DISCHARGE
        if huge and "discharge" not in file.stated_units:
            problems.append(
                f"{file.name}: the mean discharge is {discharge:,.0f} m³/s ({scaled:,.0f} with "
                "discharge_scale). If it is in cubic feet a second, set grayling.units: "
                "{discharge: cfs}; if in litres a second, {discharge: l/s}. If the river is that "
                "large, confirm with {discharge: m3/s}."
            )
    if len(table.files) > 1:
        return [f"{text} For this file alone, put `units` beside its path." for text in problems]
    return problems


def readings(table: Table, times: pd.Series, name: str, notes: Notes) -> pd.Series:
    """One value for each moment. What is unreadable or impossible becomes a gap."""
    values = table.frame[name]
    impossible = values.notna() & ~values.between(*POSSIBLE[name])
    for fault in table.fault_notes(name):
        notes.warn(f"{fault.remark} It counts as missing.", places=fault.places)
    examples = some(values[impossible].unique(), 3)
    table.warn(notes, impossible, f"{name} {examples} is impossible. It counts as missing.")
    rows = table.frame.assign(when=times)[values.notna() & ~impossible]
    rows = rows.sort_values("when", kind="stable")
    is_false_zero = _false_zeros(rows, name)
    if is_false_zero.any():
        days = rows["when"][is_false_zero].dt.normalize().drop_duplicates()
        notes.warn(
            f"{name} jumps to exactly 0 on "
            f"{some(span(day, day) for day in days)}, as when a logger has no reading. It counts "
            f"as missing. If the zeros are true, set grayling.codes: {{{name}: {{0: 0.000001}}}}.",
            places=table.places_of(rows.index[is_false_zero]),
        )
    rows = rows[~is_false_zero]
    check_no_overlap(table, rows, name)
    moments = rows.groupby("when")[name]
    clash = moments.transform("max") - moments.transform("min") > 1e-9
    if clash.any():
        notes.warn(
            f"different {name} values share a date and time and were averaged. "
            "If they are from several stations, pick one with grayling.where.",
            places=table.places_of(rows.index[clash]),
        )
    return moments.mean()


def _false_zeros(rows: pd.DataFrame, name: str) -> pd.Series:
    """A river freezes or dries by degrees, so a true run of zeros has low values beside it."""
    if name == AIR.name:  # which does jump
        return pd.Series(False, rows.index)
    zero = rows[name] == 0
    values = rows[name].mask(zero)
    nonzero_times = rows["when"].mask(zero)
    run_number = (~zero).cumsum()
    times_in_run = rows["when"].where(zero).groupby(run_number)
    gap_before = times_in_run.transform("min") - nonzero_times.ffill()
    gap_after = nonzero_times.bfill() - times_in_run.transform("max")
    before = values.ffill().where(gap_before <= _NEIGHBOURING)
    after = values.bfill().where(gap_after <= _NEIGHBOURING)
    lower = np.fmin(before, after)
    higher = np.fmax(before, after)
    if name == "temperature":
        return zero & ((lower > _NEAR_FREEZING) | (higher > _FAR_FROM_FREEZING))
    return zero & (lower > max(_TRICKLE, 0.1 * values.median()))
