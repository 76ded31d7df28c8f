"""How each export is laid out, settled before its values are read."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from finnock.grayling.inputs.columns import (
    AIR,
    DATE,
    DISCHARGE,
    RECORD,
    SERIES,
    TEMPERATURE,
    TIME,
    WATER_TEMPERATURE,
    record_schema,
)
from finnock.grayling.settings import Record
from finnock.messages import InputError, Notes, all_or_problems, quoted, some
from finnock.study.settings import ReadOptions, Source
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.headers import match_headers
from finnock.tables.layout import Layout, cell_at, find_tables
from finnock.tables.meaning.units import header_unit, unit_named
from finnock.tables.reader import each_file
from finnock.tables.values.cells import Cell, as_text

_VALUE = Column(
    "value",
    required=True,
    synonyms=("result", "reading", "measurement", "mean", "valeur", "wert", "messwert"),
    patterns=((r"value$|^resultat", ""),),
)
_LONG = replace(RECORD, columns=(DATE, TIME, _VALUE), one_of=RECORD.one_of[:1])
_QUANTITIES = Schema("record", (TEMPERATURE, DISCHARGE))
_MOST_PARAMETERS = 200


def read_exports(settings: Record, notes: Notes, folder: Path) -> tuple[Table, list[Layout]]:
    """The record's files as one table, and the layout of each."""
    schema = record_schema(settings)
    options: ReadOptions = settings
    if settings.fill_from:
        columns = {**settings.columns, AIR.name: (settings.fill_from,)}
        options = settings.model_copy(update={"columns": columns})
    sources = each_file(settings.record, options, folder)
    by_source = all_or_problems(*(partial(_layouts, source, schema, folder) for source in sources))
    all_layouts = [layout for layouts in by_source for layout in layouts]
    if settings.fill_from:
        _check_air_is_found(settings.fill_from, all_layouts)

    first_layouts = [layouts[0] for layouts in by_source]
    series_by_source = list(map(_series_in, sources, first_layouts))
    settled = [
        _settled(source, layout, series_by_source)
        for source, layout in zip(sources, first_layouts, strict=True)
    ]
    return read_table(settled, schema, options, notes, folder), all_layouts


def _check_air_is_found(header: str, layouts: list[Layout]) -> None:
    if any(match.column is AIR for layout in layouts for match in layout.matches):
        return
    headers = dict.fromkeys(name for layout in layouts for name in layout.headers if name)
    raise InputError(
        f"{some(layout.name for layout in layouts)}: no header {quoted(header)}. The headers are "
        f"{some(map(quoted, headers), 25)}. Correct grayling.fill_from, or add the file with the "
        "air's temperature to grayling.record."
    )


def _series_in(source: Source, layout: Layout) -> set[str]:
    matched = {match.column.name for match in layout.matches}
    return matched.union(source.set).intersection(SERIES)


def as_setting(value: object) -> str:
    """Text that can be pasted into the config."""
    return json.dumps(value, ensure_ascii=False)


def _layouts(source: Source, schema: Schema, folder: Path) -> list[Layout]:
    try:
        return find_tables(source, schema, folder, Notes())
    except InputError as error:
        try:
            advice = _long_format(find_tables(source, _LONG, folder, Notes())[0], source)
        except InputError:
            raise error from None
        if advice:
            raise InputError(advice) from None
        raise


def _settled(source: Source, layout: Layout, series_by_source: list[set[str]]) -> Source:
    """The choices that depend on which other headers a file has, and on the other files."""
    headers = {match.column.name: match.header for match in layout.matches}
    columns = dict(source.columns)
    has_dates = "date" in headers or RECORD.gives_date_in_parts({*headers, *source.set})
    if "time" in headers and not has_dates:
        columns |= {"date": (headers["time"],), "time": ()}
    water = [
        header
        for header in layout.headers
        if re.search(WATER_TEMPERATURE, header, re.I)
        and not any(re.search(never, header, re.I) for never in TEMPERATURE.never)
    ]
    # A bare "Temp" beside the water's temperature is that of something else.
    if len(water) == 1 and "temperature" not in columns and headers.get("temperature") != water[0]:
        columns["temperature"] = (water[0],)

    # A gauge's file lacks nothing beside a logger's. Beside one with both series, it may.
    own_series = _series_in(source, layout)
    for other_series in series_by_source:
        if other_series.isdisjoint(own_series):
            columns |= {name: () for name in other_series if name not in columns}
    return source.model_copy(update={"columns": columns})


def _long_format(layout: Layout, source: Source) -> str:
    """What to put in the config, if one column names the quantity that another holds."""
    rows = layout.grid.rows[layout.start :]
    value = next(match.header for match in layout.matches if match.column is _VALUE)
    options = source.model_dump(exclude_defaults=True, exclude={"path"})
    measured = (*SERIES, AIR.name)
    others = {name: named for name, named in source.columns.items() if name not in measured}
    for position, header in enumerate(layout.headers):
        labels = list(dict.fromkeys(as_text(cell_at(row, position)) for row in rows))
        if len(labels) > _MOST_PARAMETERS:
            continue
        entries = []
        for match in match_headers(labels, _QUANTITIES, ReadOptions(), layout.name):
            name = match.column.name
            entry = {"path": source.path, **options, "columns": {**others, name: value}}
            entry["where"] = {**source.where, header: match.header}
            first_row = next(row for row in rows if as_text(cell_at(row, position)) == match.header)
            unit = header_unit(match.header, match.column)
            unit = unit or _unit_in_row(first_row, layout.headers, match.column)
            if unit:
                entry["units"] = {name: unit}
            entries.append(entry)
        if entries:
            return (
                f"{layout.name}: {quoted(value)} holds what {quoted(header)} names "
                f"({some(map(quoted, labels))}). List the file once for each quantity, beside "
                f"any other files, as in grayling.record: {as_setting(entries)}."
            )
    return ""


def _unit_in_row(row: Sequence[Cell], headers: Sequence[str], column: Column) -> str | None:
    for cell, header in zip(row, headers, strict=False):
        # A lone C or F may be a grade of quality, unless its header says otherwise.
        if len(str(cell)) > 1 or "unit" in header.casefold():
            unit = unit_named(as_text(cell), column)
            if unit:
                return unit
    return None
