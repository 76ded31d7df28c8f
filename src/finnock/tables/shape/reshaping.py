"""`stack` and `set`: columns that the config makes, put to the right of the file's own."""

from dataclasses import dataclass, replace

from finnock.messages import InputError, quoted, some
from finnock.study.settings import Source
from finnock.tables.headers import Match, positions_named
from finnock.tables.layout import Layout, cell_at
from finnock.tables.meaning.codes import as_cell
from finnock.tables.meaning.units import header_unit
from finnock.tables.schema import Schema
from finnock.tables.shape.not_data import is_summary_label
from finnock.tables.shape.selecting import filtered_positions
from finnock.tables.values.cells import Cell, as_text, is_missing, key
from finnock.tables.values.numbers import holds_numbers


@dataclass(frozen=True)
class DataRow:
    number: int  # as an editor or spreadsheet shows it
    cells: list[Cell]  # none, where they do not line up with the header


def _with_columns(layout: Layout, made: list[Match]) -> Layout:
    headers = [*layout.headers, *(match.header for match in made)]
    return replace(layout, headers=headers, matches=[*layout.matches, *made])


def _extended(row: DataRow, width: int, more: list[Cell]) -> DataRow:
    if not row.cells:
        return row
    padding: list[Cell] = [""] * (width - len(row.cells))
    return DataRow(row.number, [*row.cells[:width], *padding, *more])


def with_set_values(
    layout: Layout, rows: list[DataRow], source: Source, schema: Schema
) -> tuple[Layout, list[DataRow]]:
    values = {name: text or "" for name, text in source.set.items()}
    has_river = any(match.column.name == "river" for match in layout.matches)
    if source.river and not has_river:
        values.setdefault("river", source.river)

    width = len(layout.headers)
    made: list[Match] = []
    cells = []
    for name, text in values.items():
        if column := schema.column(name):
            made.append(Match(column, width + len(made), name, made=f"set to {quoted(text)}"))
            cells.append(as_cell(text, column))
    if not made:
        return layout, rows
    return _with_columns(layout, made), [_extended(row, width, cells) for row in rows]


def stacked(
    layout: Layout, rows: list[DataRow], source: Source, schema: Schema
) -> tuple[Layout, list[DataRow]]:
    """A row for each filled cell of the stacked columns, with its header and its value."""
    if not source.stack:
        return layout, rows
    name_column = schema.column(source.stack.name)
    value_column = schema.column(source.stack.value)
    if not (name_column and value_column):
        return layout, rows  # it is meant for another of the branch's tables

    positions = _stacked_positions(layout, rows, source, schema)
    headers = [layout.headers[position] for position in positions]
    units = {header_unit(header, value_column) for header in headers}
    if len(units) > 1:
        raise InputError(
            f"{layout.name}: the stacked columns {some(map(quoted, headers))} are in different "
            f"units. List the file once for each unit, with its own {schema.setting('stack')}."
        )
    unit = units.pop()
    value_header = f"{value_column.name} ({unit})" if unit else value_column.name

    width = len(layout.headers)
    listed = some(map(quoted, headers))
    made = [
        Match(name_column, width, name_column.name, made=f"the headers {listed}"),
        Match(value_column, width + 1, value_header, made=f"the cells under {listed}"),
    ]
    keeps_empty = "" in source.codes.get(value_column.name, {})
    long_rows = []
    for row in rows:
        if not row.cells:
            long_rows.append(row)
        for position, header in zip(positions, headers, strict=True):
            cell = cell_at(row.cells, position)
            if row.cells and (keeps_empty or not is_missing(as_text(cell))):
                long_rows.append(_extended(row, width, [header, cell]))
    return replace(_with_columns(layout, made), stacked=tuple(positions)), long_rows


def _stacked_positions(
    layout: Layout, rows: list[DataRow], source: Source, schema: Schema
) -> list[int]:
    setting = schema.setting("stack")
    if source.stack and source.stack.columns:
        return positions_named(source.stack.columns, layout.headers, layout.name, setting)

    taken = {match.position for match in layout.matches} | filtered_positions(layout, source)
    ignored = set(map(key, source.ignore))
    positions = [
        position
        for position, header in enumerate(layout.headers)
        if header
        and position not in taken
        and key(header) not in ignored
        and not is_summary_label(header)
        and holds_numbers([cell_at(row.cells, position) for row in rows])
    ]
    if not positions:
        raise InputError(
            f"{layout.name}: there is no unread column of numbers to stack. List the headers "
            f"under {setting}.columns, or put `stack` beside the path of the file it is meant for."
        )
    return positions
