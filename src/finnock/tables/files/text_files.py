"""Delimited text to cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from finnock.messages import InputError
from finnock.study.limits import MAX_ROWS
from finnock.tables.files.decoding import decode
from finnock.tables.values.cells import Cell, Grid, tidy

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_SAMPLE_ROWS = 120
_MOST_LINES_IN_A_CELL = 50


def read_text(
    data: bytes, name: str, encoding: str | None, header_score: Callable[[list[Cell]], int]
) -> Grid:
    """Split on the delimiter that shows the most known headers, or else the most even rows."""
    text, codec, guessed = decode(data, name, encoding)
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", text[:2000])) > 20:
        raise InputError(f"{name} is not a table. Save it as CSV, xlsx, xls or ods.")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n", MAX_ROWS + 2)
    if len(lines) > MAX_ROWS + 2:
        raise too_many_rows(name)
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
        delimiter = declared[1]
    else:
        delimiter = _likeliest_delimiter(lines, header_score)
    records = list(_records(lines, delimiter))
    return Grid(
        rows=[row for _, row in records],
        numbers=[number for number, _ in records],
        description=f"{codec} text, separated by {_DELIMITERS.get(delimiter, repr(delimiter))}",
        delimiter=delimiter,
        guessed_encoding=codec if guessed else "",
    )


def _likeliest_delimiter(lines: list[str], header_score: Callable[[list[Cell]], int]) -> str:
    sample = [line for line in lines[:_SAMPLE_ROWS] if line.strip()]
    delimited_lines = [line for line in sample if re.search(r"[;|\t]|,\D|\D,", line)]
    has_other_delimiter = len(delimited_lines) >= len(sample) / 2

    def merit(delimiter: str) -> tuple[int, bool]:
        rows = [row for _, row in islice(_records(lines, delimiter), _SAMPLE_ROWS)]
        splits_most_rows = sum(len(row) > 1 for row in rows) > 0.6 * len(rows)
        # Splitting at spaces finds known words in any title.
        if delimiter == " " and has_other_delimiter:
            return 0, splits_most_rows
        return max(map(header_score, rows), default=0), splits_most_rows

    return max(_DELIMITERS, key=merit)


def too_many_rows(name: str) -> InputError:
    return InputError(f"{name} has more than {MAX_ROWS:,} rows, the limit. Split or thin it.")


def _records(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    delimiter_counts = Counter(
        line.count(delimiter) for line in lines[:_SAMPLE_ROWS] if line.strip()
    )
    usual_delimiters = delimiter_counts.most_common(1)[0][0] if delimiter_counts else 0
    widths = {usual_delimiters + 1, _usual_width(lines, delimiter)}
    tidied: dict[str, str] = {}
    index = 0
    while index < len(lines):
        line = lines[index]
        span = 1
        if '"' in line:
            valid = _valid_record(lines, index, delimiter, widths)
            cells, span = valid or _quoted_record(lines, index, delimiter, usual_delimiters)
        else:
            cells = line.split(None if delimiter == " " else delimiter)
        row: list[Cell] = [
            tidied[cell] if cell in tidied else tidied.setdefault(cell, tidy(cell))
            for cell in cells
        ]
        if any(row) and not line.startswith("```"):
            yield index + 1, row
        index += span


def _usual_width(lines: list[str], delimiter: str) -> int:
    sample = csv.reader(lines[:_SAMPLE_ROWS], delimiter=delimiter, skipinitialspace=True)
    try:
        widths = Counter(len(cells) for cells in sample if cells)
    except csv.Error:
        return 0
    return widths.most_common(1)[0][0] if widths else 0


def _valid_record(
    lines: list[str], start: int, delimiter: str, widths: set[int]
) -> tuple[list[str], int] | None:
    """A record that keeps the rules of CSV and is as wide as the table, and its lines."""
    if delimiter == " ":
        return None
    rest = (lines[index] + "\n" for index in range(start, len(lines)))
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return None
    span = reader.line_num
    if len(cells) not in widths or (span > 1 and _are_rows(lines[start : start + span], delimiter)):
        return None
    return cells, span


def _are_rows(lines: list[str], delimiter: str) -> bool:
    """Two ditto or inch marks in a column look like quotes, but around rows of one shape."""
    column = lines[0].rpartition('"')[0].count(delimiter)
    # A line's shape says which of its other cells have digits.
    shapes = set()
    for line in lines:
        has_digits = [bool(re.search(r"\d", cell)) for cell in line.split(delimiter)]
        if column < len(has_digits):
            has_digits[column] = False
        shapes.add(tuple(has_digits))
    return len(shapes) == 1 and any(shapes.pop())


def _quoted_record(
    lines: list[str], start: int, delimiter: str, usual_delimiters: int
) -> tuple[list[str], int]:
    """A record with quotes, and its lines. A stray quote must not swallow the rows below it."""
    text = lines[start].strip().replace("\t", " ") if delimiter == " " else lines[start]
    first = text
    delimiters_of_a_row = max(0.6 * usual_delimiters, 1)
    for span in range(1, _MOST_LINES_IN_A_CELL + 1):
        try:
            cells = next(csv.reader([text + "\n"], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            break
        if not cells[-1].endswith("\n"):
            return cells, span
        following = start + span
        if (
            following >= len(lines)
            or min(first.count(delimiter), lines[following].count(delimiter)) >= delimiters_of_a_row
        ):
            break
        text += " " + lines[following]
    return [cell.strip('"') for cell in first.split(delimiter)], 1
