"""The one reader behind every branch: files and a schema in, a table out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.messages import InputError, Notes, quoted, rows_named, some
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
    parts: list[Table] = []
    layouts: list[Layout] = []
    problems: list[str] = []
    for source in sources:
        try:
            for layout in find_tables(source, schema, folder, notes):
                if any(s.path == source.path and s.where != source.where for s in sources):
                    selected = some(value for values in source.where.values() for value in values)
                    layout = replace(layout, name=f"{layout.name} [{selected or 'all rows'}]")
                layouts.append(layout)
                parts.append(_read_part(layout, source, schema, notes))
        except InputError as error:
            problems += error.problems
    refuse(
        problems
        or unused_settings(sources, layouts, schema)
        + unused_codes(sources, options, layouts, schema, notes)
    )
    parts = _each_row_once(parts, layouts, schema, folder)
    for part in parts:
        for reason, group in islice(part.set_aside.groupby("reason"), _MOST_REASONS_TOLD):
            notes.tell(f"{part.files[0].name}, {rows_named(group['row'])}: set aside ({reason}).")
    if not any(len(part.frame) for part in parts) and any(len(part.set_aside) for part in parts):
        reasons = some(dict.fromkeys(r for part in parts for r in part.set_aside["reason"]))
        refuse(
            [f"{some(t.name for t in layouts)}: every row was set aside ({reasons}). Check that."]
        )
    return _joined(parts, schema)


def _each_row_once(
    parts: list[Table], layouts: list[Layout], schema: Schema, folder: Path
) -> list[Table]:
    """A file may be listed again for other rows. What one listing reads is not set aside."""
    tables = [
        ((folder / part.files[0].source.path).resolve(), layout.grid.sheet)
        for part, layout in zip(parts, layouts, strict=True)
    ]
    seen: dict[tuple[Path, str], set[int]] = {table: set() for table in tables}
    problems = []
    for table, part in zip(tables, parts, strict=True):
        if twice := seen[table].intersection(part.frame["row"]):
            problems.append(
                f"{part.files[0].name} is listed twice under {schema.setting(schema.name)}, so "
                f"{rows_named(twice, 3)} would count twice. Remove one, or give each a `where` "
                "that selects other rows."
            )
        seen[table].update(part.frame["row"])
    refuse(problems)
    once = []
    for table, part in zip(tables, parts, strict=True):
        aside = part.set_aside
        once.append(replace(part, set_aside=aside[~aside["row"].isin(seen[table])]))
        seen[table].update(aside["row"])
    return once


def _read_part(layout: Layout, source: Source, schema: Schema, notes: Notes) -> Table:
    grid = layout.grid
    aside = rows_set_aside(layout, source, schema)
    refuse_uncomputed(layout, source, aside)
    kept = [index for index in range(layout.start, len(grid.rows)) if index not in aside]
    misaligned = [i for i, index in enumerate(kept) if is_misaligned(grid.rows[index], layout)]
    rows = [grid.rows[index] for index in kept]
    for i in misaligned:
        rows[i] = []
    numbers = [grid.numbers[index] for index in kept]
    layout = without_twins(layout, rows, numbers, source, schema)
    reader = ColumnReader(layout, rows, numbers, source, schema, notes)
    frame = pd.DataFrame({"file": layout.name, "row": np.array(numbers, int), **reader.read()})
    faults = [(i, WHOLE_ROW, "", _MISALIGNED) for i in misaligned] + reader.faults
    set_aside = pd.DataFrame(
        [(layout.name, grid.numbers[index], reason) for index, reason in aside.items()],
        columns=["file", "row", "reason"],
    )
    if absent := [header for header in source.where if filter_position(layout, header) is None]:
        notes.warn(
            f"{layout.name} has no column {some(map(quoted, absent))}, so "
            f"{schema.setting('where')} keeps all its rows."
        )
    found = {match.column.name for match in layout.matches}
    for column in schema.columns:
        if source.columns.get(column.name) and column.name not in found and not schema.split:
            notes.warn(
                f"{layout.name} has no header {some(map(quoted, source.columns[column.name]))}, so "
                f"its {column.name} is empty. If it goes by another name, add that to "
                f"{schema.setting('columns')}.{column.name}."
            )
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
        ignored=tuple(h for i, h in enumerate(layout.headers) if h and i not in used),
    )
    notes.tell(str(reading))
    fault_frame = pd.DataFrame(faults, columns=["index", "column", "text", "fault"])
    return Table(schema, frame, fault_frame, set_aside, (reading,))


def _joined(parts: list[Table], schema: Schema) -> Table:
    frame = pd.concat([part.frame for part in parts], ignore_index=True)
    for column in schema.all_columns:
        if column.name not in frame:
            frame[column.name] = _EMPTY[column.kind]
        if column.kind == "text":
            frame[column.name] = frame[column.name].fillna("")
        if column.kind == "date" and f"{column.name}_year" not in frame:
            frame[f"{column.name}_year"] = np.nan
        frame[column.name] = frame[column.name].astype(_DTYPES[column.kind])
    offsets = np.cumsum([0, *(len(part.frame) for part in parts)])
    faults = [
        part.faults.assign(index=part.faults["index"] + offset)
        for part, offset in zip(parts, offsets, strict=False)
    ]
    return Table(
        schema,
        frame,
        pd.concat(faults, ignore_index=True).astype({"index": int}),
        pd.concat([part.set_aside for part in parts], ignore_index=True),
        tuple(part.files[0] for part in parts),
    )
