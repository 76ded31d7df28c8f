"""A river's temperature and discharge, from any files to an unbroken daily record."""

from pathlib import Path

import pandas as pd

from finnock.grayling.inputs.columns import SERIES
from finnock.grayling.inputs.daily import daily_means
from finnock.grayling.inputs.exports import read_exports
from finnock.grayling.inputs.period import span, unbroken
from finnock.grayling.inputs.readings import moments_of, readings, unit_problems
from finnock.grayling.inputs.stations import check_one_station
from finnock.grayling.settings import AIN_MEAN_DISCHARGE, Record
from finnock.messages import InputError, Notes, counted, quoted, some
from finnock.tables import Table
from finnock.tables.table import refuse

_UNITS = {"temperature": "°C", "discharge": "m³/s"}
_UNIT_NAMES = {"c": "°C", "f": "°F", "m3/s": "m³/s"}


def read_record(settings: Record, notes: Notes, folder: Path = Path()) -> tuple[pd.DataFrame, str]:
    """date, temperature, discharge and which were filled, from `start` on; and the data's label."""
    table, layouts = read_exports(settings, notes, folder)
    times = moments_of(table)
    check_one_station(table, layouts, times)
    refuse(unit_problems(table, settings))
    read = {name: readings(table, times, name, notes) for name in SERIES}
    series = {name: daily_means(read[name], settings.max_gap_days) for name in SERIES}
    files = some(file.name for file in table.files)
    absent = [name for name, values in series.items() if values.empty]
    if absent:
        raise InputError(
            f"{files}: no {absent[0]} values. Add a file with them to grayling.record, or name "
            "their header under grayling.columns."
        )
    daily = pd.DataFrame(series).asfreq("D")
    unread = pd.DataFrame(
        {name: ~daily.index.isin(read[name].index.normalize()) for name in SERIES}, daily.index
    )
    _check_hemisphere(series["temperature"], settings, files)
    record = unbroken(daily, unread, settings, files, notes)
    _check_size(record["discharge"].mean(), settings, files, notes)
    _sum_up(record, table, notes)
    return record, table.origin


def _check_hemisphere(temperature: pd.Series, settings: Record, files: str) -> None:
    months = temperature.groupby(temperature.index.month).mean().reindex(range(1, 13))
    northern_summer_excess = months[[6, 7, 8]].mean() - months[[12, 1, 2]].mean()
    hemisphere = "north" if northern_summer_excess > 0 else "south"
    if hemisphere != settings.hemisphere and abs(northern_summer_excess) > 2:
        raise InputError(
            f"{files}: the seasons are those of the {hemisphere}ern hemisphere, but the config has "
            f"{quoted(settings.hemisphere)}. Set grayling.hemisphere: {hemisphere}, and move any "
            "season_start to its late winter; or check grayling.date_order."
        )


def _check_size(mean: float, settings: Record, files: str, notes: Notes) -> None:
    if mean == 0:
        raise InputError(f"{files}: every discharge is 0. Check that the right column is read.")
    if not 0.5 <= mean * settings.discharge_scale / AIN_MEAN_DISCHARGE <= 2:
        notes.warn(
            f"The model's flow thresholds belong to the Ain, with a mean of {AIN_MEAN_DISCHARGE} "
            f"m³/s, but this record's scaled mean is {mean * settings.discharge_scale:.3g}. "
            f"grayling.discharge_scale: {AIN_MEAN_DISCHARGE / mean:.3g} would bring it "
            "to that size, by assumption and not by calibration."
        )


def _sum_up(record: pd.DataFrame, table: Table, notes: Notes) -> None:
    period = span(record["date"].min(), record["date"].max())
    label = f" ({table.origin})" if table.origin else ""
    notes.sum_up(f"River record{label}: {period}, {counted(len(record), 'day')}.")
    for name, unit in _UNITS.items():
        low, high, mean = map(_three_figures, record[name].agg(["min", "max", "mean"]))
        notes.sum_up(
            f"Daily {name}: {low} to {high} {unit}, mean {mean}; "
            f"read in {some(_units_read(table, name))}; "
            f"{counted(record[f'{name}_filled'].sum(), 'day')} filled."
        )


def _three_figures(value: float) -> str:
    rounded = float(f"{value:.3g}")
    return f"{rounded:,g}"


def _units_read(table: Table, name: str) -> list[str]:
    units = []
    for file in table.files:
        if name not in file.units:
            continue
        unit = _UNIT_NAMES.get(file.units[name], file.units[name])
        if name not in file.stated_units:
            unit += " by default"
        if unit not in units:
            units.append(unit)
    return units
