"""The one reader behind every branch: files and a schema in, a table out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.messages import InputError, Notes, Place, quoted, rows_named, some
from finnock.study.settings import ReadOptions, Source
from finnock.tables.columns import ColumnReader
from finnock.tables.doubts.slips import unused_codes, unused_settings
from finnock.tables.doubts.twins import without_twins
from finnock.tables.layout import Layout, find_tables
from finnock.tables.rows import filter_position, is_misaligned, refuse_uncomputed, rows_set_aside
from finnock.tables.schema import Schema
from finnock.tables.table import WHOLE_ROW, FileReading, Table, refuse

_MISALIGNED = "the cells do not line up with the header (look for a stray or missing separator)"
_MOST_REASONS_TOLD = 12
_EMPTY = {"text": "", "date": pd.NaT, "number": np.nan, "flag": np.nan}
_DTYPES = {"text": "str", "date": "datetime64[s]", "number": "float64", "flag": "float64"}


def read_table(
    files: str | Path | Source | Sequence[str | Path | Source],
    schema: Schema,
    options: ReadOptions | None = None,
    notes: Notes | None = None,
    folder: Path = Path(),
) -> Table:
    """Read one or several files as one table. Raises InputError with all files' problems."""
    listed = [files] if isinstance(files, str | Path | Source) else files
    options = options or ReadOptions()
    sources = [Source.model_validate(file).inheriting(options) for file in listed]
    notes = Notes() if notes is None else notes

    # One part for each sheet of each file.
    parts: list[Table] = []
    layouts: list[Layout] = []
    problems: list[str] = []
    for source in sources:
        try:
            for layout in find_tables(source, schema, folder, notes):
                layouts.append(replace(layout, name=_distinct_name(layout, source, sources)))
                parts.append(_read_part(layouts[-1], source, schema, notes))
        except InputError as error:
            problems += error.problems
    refuse(problems)
    refuse(
        unused_settings(sources, layouts, schema)
        + unused_codes(sources, options, layouts, schema, notes)
    )

    parts = _each_row_once(parts, layouts, schema, folder)
    _account_for_rows_set_aside(parts, notes)
    return _joined(parts, schema)


def _distinct_name(layout: Layout, source: Source, sources: list[Source]) -> str:
    """A file that is listed again for other rows goes by the rows that it selects."""
    if all(other.where == source.where for other in sources if other.path == source.path):
        return layout.name
    selected = some(value for values in source.where.values() for value in values)
    return f"{layout.name} [{selected or 'all rows'}]"


def _read_part(layout: Layout, source: Source, schema: Schema, notes: Notes) -> Table:
    grid = layout.grid
    reasons = rows_set_aside(layout, source, schema)
    refuse_uncomputed(layout, source, reasons)
    set_aside = pd.DataFrame(
        [(layout.name, grid.numbers[index], reason) for index, reason in reasons.items()],
        columns=["file", "row", "reason"],
    )

    kept = [index for index in range(layout.start, len(grid.rows)) if index not in reasons]
    rows = [grid.rows[index] for index in kept]
    row_numbers = [grid.numbers[index] for index in kept]
    faults = []
    for index, row in enumerate(rows):
        if is_misaligned(row, layout):
            rows[index] = []
            faults.append((index, WHOLE_ROW, "", _MISALIGNED))

    layout = without_twins(layout, rows, row_numbers, source, schema)
    reader = ColumnReader(layout, rows, row_numbers, source, schema, notes)
    frame = pd.DataFrame({"file": layout.name, "row": np.array(row_numbers, int), **reader.read()})
    fault_frame = pd.DataFrame(faults + reader.faults, columns=["index", "column", "text", "fault"])
    _warn_of_absent_headers(layout, source, schema, notes)

    used = {match.position for match in layout.matches}
    reading = FileReading(
        name=layout.name,
        source=source,
        description=grid.description,
        header_row=layout.header_row,
        rows=len(kept),
        columns=reader.descriptions,
        units=reader.units,
        stated_units=reader.stated_units,
        ignored=tuple(
            header
            for position, header in enumerate(layout.headers)
            if header and position not in used
        ),
    )
    notes.tell(str(reading))
    return Table(schema, frame, fault_frame, set_aside, (reading,))


def _warn_of_absent_headers(layout: Layout, source: Source, schema: Schema, notes: Notes) -> None:
    """Those that the config names, and that other files of the table may have."""
    file = [Place(layout.name)]
    if absent := [header for header in source.where if filter_position(layout, header) is None]:
        notes.warn(
            f"it has no column {some(map(quoted, absent))}, so {schema.setting('where')} keeps "
            "all its rows.",
            places=file,
        )
    if schema.split:
        return
    matched = {match.column.name for match in layout.matches}
    for column in schema.columns:
        headers = source.columns.get(column.name)
        if headers and column.name not in matched:
            notes.warn(
                f"it has no header {some(map(quoted, headers))}, so its {column.name} is empty. "
                f"If it goes by another name, add that to {schema.setting('columns')}."
                f"{column.name}.",
                places=file,
            )


def _each_row_once(
    parts: list[Table], layouts: list[Layout], schema: Schema, folder: Path
) -> list[Table]:
    """A file may be listed again for other rows. What one listing reads is not set aside."""
    sheets = [
        ((folder / part.files[0].source.path).resolve(), layout.grid.sheet)
        for part, layout in zip(parts, layouts, strict=True)
    ]
    rows_seen: dict[tuple[Path, str], set[int]] = {sheet: set() for sheet in sheets}
    problems = []
    for sheet, part in zip(sheets, parts, strict=True):
        if twice := rows_seen[sheet].intersection(part.frame["row"]):
            problems.append(
                f"{part.files[0].name} is listed twice under {schema.setting(schema.name)}, so "
                f"{rows_named(twice, 3)} would count twice. Remove one, or give each a `where` "
                "that selects other rows."
            )
        rows_seen[sheet].update(part.frame["row"])
    refuse(problems)

    revised = []
    for sheet, part in zip(sheets, parts, strict=True):
        is_new = ~part.set_aside["row"].isin(rows_seen[sheet])
        revised.append(replace(part, set_aside=part.set_aside[is_new]))
        rows_seen[sheet].update(part.set_aside["row"])
    return revised


def _account_for_rows_set_aside(parts: list[Table], notes: Notes) -> None:
    for part in parts:
        for reason, rows in islice(part.set_aside.groupby("reason"), _MOST_REASONS_TOLD):
            notes.tell(f"{part.files[0].name}, {rows_named(rows['row'])}: set aside ({reason}).")
    reasons = dict.fromkeys(reason for part in parts for reason in part.set_aside["reason"])
    if reasons and all(part.frame.empty for part in parts):
        files = some(part.files[0].name for part in parts)
        raise InputError(f"{files}: every row was set aside ({some(reasons)}). Check that.")


def _joined(parts: list[Table], schema: Schema) -> Table:
    """One table with every column of the schema, each of its own type."""
    frame = pd.concat([part.frame for part in parts], ignore_index=True)
    for column in schema.all_columns:
        if column.name not in frame:
            frame[column.name] = _EMPTY[column.kind]
        if column.kind == "text":
            frame[column.name] = frame[column.name].fillna("")
        if column.kind == "date" and f"{column.name}_year" not in frame:
            frame[f"{column.name}_year"] = np.nan
        frame[column.name] = frame[column.name].astype(_DTYPES[column.kind])

    faults = []
    rows_before = 0
    for part in parts:
        faults.append(part.faults.assign(index=part.faults["index"] + rows_before))
        rows_before += len(part.frame)
    return Table(
        schema,
        frame,
        pd.concat(faults, ignore_index=True).astype({"index": int}),
        pd.concat([part.set_aside for part in parts], ignore_index=True),
        tuple(part.files[0] for part in parts),
    )
