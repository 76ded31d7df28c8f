"""The rows of a table that are not data, or cannot be trusted."""

import re
from string import ascii_uppercase

from finnock.messages import InputError, quoted
from finnock.study.settings import Source
from finnock.tables.headers import Match
from finnock.tables.layout import Layout, cell_at
from finnock.tables.meaning.codes import code_key, decoded
from finnock.tables.schema import Schema
from finnock.tables.values.cells import Cell, as_text, is_missing, key

_COMMENT = re.compile(r"#(?!\d)")
_TOTALS = re.compile(r"((grand |sub)?totals?|sum|mean|average|summe|somme):?", re.IGNORECASE)
# The line of widths and types under the header of a USGS file: 5s 15s 20d 14n.
_FORMAT = re.compile(r"\d+[sdn]")
_FEWEST_FOR_A_CONSTANT = 10
_LAST_ROWS = 3  # in which totals are looked for
_TOTALS_ROW = "totals row"


def rows_set_aside(layout: Layout, source: Source, schema: Schema) -> dict[int, str]:
    """Rows below the header that are not data for this study: grid index and reason."""
    rows = layout.grid.rows
    filters = _filters(layout, source)
    reasons = dict.fromkeys(range(layout.preamble), "above the first full date")
    for index in range(layout.start, len(rows)):
        if reason := _why_not_data(index, layout, source, schema):
            reasons[index] = reason
            continue
        for position, selected in filters.items():
            cell = cell_at(rows[index], position)
            if cell not in selected:
                setting = schema.setting("where")
                reasons[index] = f"{setting} does not select {quoted(as_text(cell))}"
    if schema.preprinted:
        kept = [index for index in range(layout.start, len(rows)) if index not in reasons]
        reasons |= dict.fromkeys(_unused_form_rows(layout, kept, schema), "unused row of a form")
    return reasons


def _why_not_data(index: int, layout: Layout, source: Source, schema: Schema) -> str:
    row = layout.grid.rows[index]
    filled = [cell for cell in row if cell != ""]
    first = as_text(filled[0])
    if _COMMENT.match(first) and (len(row) < len(layout.headers) or len(filled) == 1):
        return "comment row"
    if row == layout.headers and source.header is True:
        return "repeated header"
    if index >= len(layout.grid.rows) - _LAST_ROWS and _TOTALS.fullmatch(first):
        return _TOTALS_ROW
    if index == layout.start and all(_FORMAT.fullmatch(as_text(cell)) for cell in filled):
        return "column formats"
    if _is_stray(row, layout) or (schema.preprinted and _is_empty(row, layout)):
        return "nothing in the columns that are used"
    return ""


def filter_position(layout: Layout, name: str) -> int | None:
    """The column that `where` means, by its header or by our name for it."""
    positions = {key(match.column.name): match.position for match in layout.matches}
    positions |= {key(header): position for position, header in enumerate(layout.headers)}
    return positions.get(key(name))


def _filters(layout: Layout, source: Source) -> dict[int, set[Cell]]:
    """By position, the cells that `where` selects, as written or as `codes` reads them."""
    filters = {}
    columns = {match.position: match.column for match in layout.matches}
    for name, values in source.where.items():
        if (position := filter_position(layout, name)) is not None:
            wanted = set(map(code_key, values))
            cells = list({cell_at(row, position) for row in layout.grid.rows})
            ours = decoded(cells, columns[position], source) if position in columns else cells
            filters[position] = {
                cell
                for cell, coded in zip(cells, ours, strict=True)
                if wanted & {code_key(cell), code_key(coded)}
            }
    return filters


def is_misaligned(row: list[Cell], layout: Layout) -> bool:
    """Whether a row's cells cannot be trusted to stand under their headers."""
    width = len(layout.headers)
    if layout.grid.delimiter == " ":
        return len(row) != width
    return len(row) > width and any(cell != "" for cell in row[width:])


def _holds(row: list[Cell], match: Match) -> bool:
    text = as_text(cell_at(row, match.position))
    # NA can be a name.
    return bool(text) if match.column.kind == "text" else not is_missing(text)


def _is_empty(row: list[Cell], layout: Layout) -> bool:
    if any(_holds(row, match) for match in layout.matches):
        return False
    if any(cell_at(row, twin) != "" for match in layout.matches for twin in match.twins):
        return False
    return not is_misaligned(row, layout)


def _is_stray(row: list[Cell], layout: Layout) -> bool:
    """One cell, outside the table."""
    width = len(layout.headers)
    if len(row) <= width:
        return False
    return row[:width].count("") == width and len(row) - row.count("") == 1


def _unused_form_rows(layout: Layout, kept: list[int], schema: Schema) -> list[int]:
    """The last rows, if they hold only what was printed ahead: serial labels and constants."""
    rows = layout.grid.rows

    def is_printed(match: Match) -> bool:
        column = match.column
        if column.kind != "text" and column.name not in schema.preprinted:
            return False
        values = [cell_at(rows[index], match.position) for index in kept]
        distinct = len(set(values) - {""})
        if column.name not in schema.preprinted:
            return distinct == 1 and len(values) - values.count("") >= _FEWEST_FOR_A_CONSTANT
        # A label that the table cannot do without, or a year among others, says something.
        return distinct == 1 or (column.kind == "text" and not column.required)

    measured = [match for match in layout.matches if not is_printed(match)]
    for count, index in enumerate(reversed(kept)):
        row = rows[index]
        if is_misaligned(row, layout) or any(_holds(row, match) for match in measured):
            return kept[len(kept) - count :]
    return []


def refuse_uncomputed(layout: Layout, source: Source, aside: dict[int, str]) -> None:
    """A formula with no stored value would pass for an empty cell."""
    grid = layout.grid
    problems = []
    totals = {grid.numbers[index] for index, reason in aside.items() if reason == _TOTALS_ROW}
    used = {match.position for match in layout.matches} | set(_filters(layout, source))
    for position in sorted(used & set(grid.uncomputed)):
        rows = [
            number
            for number in grid.uncomputed[position]
            if number > (layout.header_row or 0) and number not in totals
        ]
        if rows:
            problems.append(
                f"{layout.name}: column {quoted(layout.headers[position])} has formulas with no "
                f"values, the first in cell {_letters(position)}{min(rows)}. To work them out, "
                "open and save the workbook in your spreadsheet program."
            )
    if problems:
        raise InputError(*problems)


def _letters(position: int) -> str:
    """A column's name in a spreadsheet: A to Z, then AA."""
    rounds, letter = divmod(position, 26)
    return (_letters(rounds - 1) if rounds else "") + ascii_uppercase[letter]
