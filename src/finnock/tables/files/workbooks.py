"""xlsx, xls and ods workbooks to cells."""

import io
import re
import zipfile
from datetime import date, datetime, time
from typing import Any

from finnock.messages import InputError, quoted, some
from finnock.study.limits import MAX_ROWS, MAX_SHEET_CELLS, MAX_UNPACKED_BYTES
from finnock.tables.files.text_files import too_many_rows
from finnock.tables.values.cells import Cell, Grid, tidy

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """By content, since exports often carry the wrong ending."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(data: bytes, name: str, wanted: tuple[str, ...]) -> list[Grid]:
    """The wanted sheets, by name or number; all of them if none is named."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(_ZIP):
            _check_unpacked_size(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = [_find_sheet(book.sheet_names, sheet, name) for sheet in wanted]
        return [_grid(book, title, name) for title in titles or book.sheet_names]
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InputError(
            f"{name} cannot be opened as a workbook ({error}). It may be damaged or have a "
            "password: open it in your spreadsheet program and save a plain copy."
        ) from None


def _check_unpacked_size(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{name} unpacks to more than {MAX_UNPACKED_BYTES // 10**6:,} MB, the limit. "
                "Save the sheet you need as CSV."
            )
        for member in archive.namelist():
            if member.startswith("xl/worksheets/") and member.endswith(".xml"):
                with archive.open(member) as sheet:
                    _check_extent(sheet.read(4000), name)


def _check_extent(head: bytes, name: str) -> None:
    """One stray cell in a far corner would make the reader lay out the whole rectangle."""
    corner = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)"', head)
    if corner:
        width = sum((letter - 64) * 26**i for i, letter in enumerate(reversed(corner[1])))
        if width * int(corner[2]) > MAX_SHEET_CELLS:
            raise InputError(
                f"{name} has a sheet that reaches cell {(corner[1] + corner[2]).decode()}: more "
                f"than {MAX_SHEET_CELLS:,} cells, the limit. Copy the table to a new workbook."
            )


def _find_sheet(titles: list[str], wanted: str, name: str) -> str:
    for title in titles:
        if tidy(title).casefold() == tidy(wanted).casefold():
            return title
    if wanted.isdecimal() and 1 <= int(wanted) <= len(titles):
        return titles[int(wanted) - 1]
    raise InputError(
        f"{name} has no sheet {quoted(wanted)}. Set `sheet` to one of: "
        f"{some(map(quoted, titles), 20)}."
    )


def _grid(book: Any, title: str, name: str) -> Grid:
    sheet = book.get_sheet_by_name(title)
    if sheet.height > MAX_ROWS:
        raise too_many_rows(name)
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    filled = [number for number, row in enumerate(rows, 1) if any(cell != "" for cell in row)]
    return Grid(
        rows=[rows[number - 1] for number in filled],
        numbers=filled,
        description=f"workbook, sheet {quoted(title)}",
        sheet=tidy(title),
    )


def _cell(value: object) -> Cell:
    if isinstance(value, datetime):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return tidy(str(value))
