"""Where in a file the table is: its sheet, its header, and the rows that are not data."""

import re
from dataclasses import dataclass
from pathlib import Path

from finnock.messages import InputError, Notes, quoted, some
from finnock.study.limits import MAX_FILE_BYTES
from finnock.study.settings import Source
from finnock.tables.files.text_files import read_text
from finnock.tables.files.workbooks import is_workbook, read_sheets
from finnock.tables.headers import Match, header_score, is_units_row, match_headers
from finnock.tables.schema import Schema
from finnock.tables.values.cells import Cell, Grid, as_text, key

_HEADER_SEARCH_ROWS = 100
_COMMENT = re.compile(r"#(?!\d)")
_TOTALS = re.compile(r"((grand |sub)?totals?|sum|mean|average|summe|somme):?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """One table in one file. `start` is the index of its first data row in the grid."""

    name: str
    grid: Grid
    headers: list[str]
    header_row: int | None
    matches: list[Match]
    units_row: list[Cell]
    start: int


def find_tables(source: Source, schema: Schema, folder: Path, notes: Notes) -> list[Layout]:
    data = _load(folder / source.path, source.path, schema)
    if not is_workbook(data):
        grid = read_text(
            data,
            source.path,
            source.encoding,
            lambda row: header_score(row, schema, source) if source.header is True else 0,
        )
        return [_lay_out(grid, source.path, source, schema)]
    grids = read_sheets(data, source.path, source.sheet)
    if source.sheet:
        return [_lay_out(g, f"{source.path} [{g.sheet}]", source, schema) for g in grids]
    return [_only_fitting_sheet(grids, source, schema, notes)]


def _load(path: Path, name: str, schema: Schema) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(
                f"{name} is larger than {MAX_FILE_BYTES // 10**6} MB, the limit. "
                "Remove the columns you do not need, or split it."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{name} cannot be read ({error.strerror}). Check {schema.setting(schema.name)} "
            "in the config: paths are relative to the study folder."
        ) from None


def _only_fitting_sheet(grids: list[Grid], source: Source, schema: Schema, notes: Notes) -> Layout:
    fitting, problems = [], list[str]()
    for grid in grids:
        try:
            fitting.append(_lay_out(grid, source.path, source, schema))
        except InputError as error:
            problems += error.problems
    if len(fitting) > 1:
        raise InputError(
            f"{source.path}: the sheets {some(quoted(t.grid.sheet) for t in fitting)} could each "
            f"be the {schema.name} table. Name one, or a list, under {schema.setting('sheet')}."
        )
    if not fitting:
        raise InputError(*problems)
    for grid in grids:
        if grid is not fitting[0].grid and grid.rows:
            scores = (header_score(row, schema, source) for row in grid.rows[:_HEADER_SEARCH_ROWS])
            say = notes.warn if max(scores) >= 2 else notes.tell
            say(
                f"{source.path}: sheet {quoted(grid.sheet)} was not read, as it lacks columns of "
                f"the {schema.name} table. If it belongs, list it under {schema.setting('sheet')}."
            )
    return fitting[0]


def _lay_out(grid: Grid, name: str, source: Source, schema: Schema) -> Layout:
    place = f"{name}, sheet {quoted(grid.sheet)}" if grid.sheet and not source.sheet else name
    if not grid.rows:
        raise InputError(f"{place} is empty. Export or save it again.")
    header_row, start = None, 0
    if source.header is True:
        scores = [header_score(row, schema, source) for row in grid.rows[:_HEADER_SEARCH_ROWS]]
        start = scores.index(max(scores)) + 1
        headers = [as_text(cell) for cell in grid.rows[start - 1]]
        header_row = grid.numbers[start - 1]
        place += f", row {header_row}"
    elif source.header is False:
        headers = [str(i + 1) for i in range(max(map(len, grid.rows[:_HEADER_SEARCH_ROWS])))]
    else:
        headers = list(source.header)
    matches = match_headers(headers, schema, source, place)
    units_row: list[Cell] = []
    if start < len(grid.rows) and is_units_row(grid.rows[start], matches):
        units_row, start = grid.rows[start], start + 1
    if start == len(grid.rows) and not schema.may_be_empty:
        raise InputError(f"{place}: there is a header but no data below it. Export it again.")
    return Layout(name, grid, headers, header_row, matches, units_row, start)


def rows_set_aside(layout: Layout, source: Source, schema: Schema) -> dict[int, str]:
    """Rows below the header that are not data for this study: grid index and reason."""
    rows, width = layout.grid.rows, len(layout.headers)
    filters = _filters(layout, source)
    aside = {}
    for index in range(layout.start, len(rows)):
        row = rows[index]
        first = next(as_text(cell) for cell in row if cell != "")
        if _COMMENT.match(first) and (len(row) < width or sum(c != "" for c in row) == 1):
            aside[index] = "comment row"
        elif first in layout.headers and row == layout.headers and source.header is True:
            aside[index] = "repeated header"
        elif index >= len(rows) - 3 and _TOTALS.fullmatch(first):
            aside[index] = "totals row"
        else:
            for position, wanted in filters.items():
                text = as_text(row[position]) if position < len(row) else ""
                if text.casefold() not in wanted:
                    aside[index] = f"{schema.setting('where')} does not select {quoted(text)}"
    return aside


def filter_position(layout: Layout, name: str) -> int | None:
    """The column that `where` means, by its header or by our name for it."""
    positions = {key(match.column.name): match.position for match in layout.matches}
    positions |= {key(header): position for position, header in enumerate(layout.headers)}
    return positions.get(key(name))


def _filters(layout: Layout, source: Source) -> dict[int, set[str]]:
    return {
        position: {value.casefold() for value in values}
        for name, values in source.where.items()
        if (position := filter_position(layout, name)) is not None
    }


def is_misaligned(row: list[Cell], layout: Layout) -> bool:
    """Whether a row's cells cannot be trusted to stand under their headers."""
    width = len(layout.headers)
    if layout.grid.delimiter == " ":
        return len(row) != width
    return len(row) > width and any(cell != "" for cell in row[width:])
