"""A river's temperature and discharge, from any files to an unbroken daily record."""

import re
from pathlib import Path

import pandas as pd

from finnock.grayling.inputs.air import fill_from_air, remark_on_fill
from finnock.grayling.inputs.columns import AIR, AIR_HEADER, SERIES
from finnock.grayling.inputs.daily import daily_means
from finnock.grayling.inputs.exports import as_setting, read_exports
from finnock.grayling.inputs.period import PeriodError, span, unbroken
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
    table, times = _dated_table(settings, notes, folder)
    try:
        record = _daily_record(table, times, settings, notes)
    except PeriodError as error:
        if settings.fill_from or "temperature" not in error.gapped:
            raise
        remedies = _offer_of_air(table, settings, folder) + error.remedies
        raise PeriodError(error.fault, remedies, error.gapped) from None
    _sum_up(record, table, notes)
    return record, table.origin


def _dated_table(settings: Record, notes: Notes, folder: Path) -> tuple[Table, pd.Series]:
    table, layouts = read_exports(settings, notes, folder)
    times = moments_of(table)
    check_one_station(table, layouts, times)
    return table, times


def _unread_headers(table: Table) -> list[str]:
    return list(dict.fromkeys(header for file in table.files for header in file.ignored))


def _offer_of_air(table: Table, settings: Record, folder: Path) -> list[str]:
    """Names the first unread column of air temperature that, when tried, closes the gaps."""
    for header in _unread_headers(table):
        if not re.search(AIR_HEADER, header, re.IGNORECASE):
            continue
        offer = (
            f"To fill the water's temperature from the air's, set grayling.fill_from: "
            f"{as_setting(header)}."
        )
        tried = settings.model_copy(update={"fill_from": header})
        try:
            _daily_record(*_dated_table(tried, Notes(), folder), tried, Notes())
        except PeriodError as error:
            if "temperature" not in error.gapped:
                return [f"{offer} That alone is not enough."]
        except InputError:
            continue
        else:
            return [offer]
    return []


def _daily_record(table: Table, times: pd.Series, settings: Record, notes: Notes) -> pd.DataFrame:
    refuse(unit_problems(table, settings))
    read = {name: readings(table, times, name, notes) for name in SERIES}
    series = {name: daily_means(read[name], settings.max_gap_days) for name in SERIES}
    files = some(file.name for file in table.files)
    for name, values in series.items():
        if values.empty:
            unread_headers = some(map(quoted, _unread_headers(table)), 30)
            not_read = f" (not read: {unread_headers})" if unread_headers else ""
            raise InputError(
                f"{files}: no {name} values{not_read}. Add a file with them to grayling.record, "
                f'or name their header, as in grayling.columns: {{{name}: "your header"}}.'
            )
    daily = pd.DataFrame(series).asfreq("D")
    unread = pd.DataFrame(
        {name: ~daily.index.isin(read[name].index.normalize()) for name in SERIES}, daily.index
    )
    _check_hemisphere(series["temperature"], settings, files)
    if settings.fill_from:
        air = daily_means(readings(table, times, AIR.name, notes), settings.max_gap_days)
        fill = fill_from_air(daily["temperature"], air, settings, files)
        daily.loc[fill.water.index, "temperature"] = fill.water
        unread.loc[fill.water.index, "temperature"] = False  # or they would count as a line
        record = unbroken(daily, unread, settings, files, notes)
        from_air = record["date"].isin(fill.water.index)
        remark_on_fill(fill, from_air.set_axis(record["date"]), settings.fill_from, notes)
    else:
        record = unbroken(daily, unread, settings, files, notes)
        from_air = pd.Series(False, record.index)
    record["temperature_filled"] |= from_air
    record["temperature_from_air"] = from_air
    _check_size(record["discharge"].mean(), settings, files, notes)
    return record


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
        notes.doubt(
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
