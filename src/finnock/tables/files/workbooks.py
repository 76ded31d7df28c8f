"""xlsx, xls and ods workbooks to cells."""

import io
import struct
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from finnock.messages import InputError, quoted, some
from finnock.study.limits import MAX_UNPACKED_BYTES
from finnock.tables.files.sheets import NumberedRows, sheet_grid
from finnock.tables.files.xlsx_parts import WORKBOOK, Outline, Parts, read_parts
from finnock.tables.values.cells import Grid, tidy

_XLS_START = b"\x09\x08\x10\x00\x00\x06\x05\x00"
_XLS_DATE_MODE = 0x22
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """By content, since exports often carry the wrong ending."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(data: bytes, name: str, wanted: tuple[str, ...]) -> list[Grid]:
    """The wanted sheets, by name or number; all of them if none is named."""
    try:
        book = _open_workbook(data, name)
        present = book.fast.sheet_names
        if not present:
            raise _damaged(name, "it has no sheets")
        titles = [_find_sheet(present, sheet, name) for sheet in wanted]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            return [book.grid(title) for title in titles or present]
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # Damage raises errors of any kind. A panic in calamine's Rust is not even an Exception, and
    # its class cannot be imported.
    except BaseException as error:
        raise _damaged(name, str(error)[:150] or type(error).__name__) from None


def _damaged(name: str, reason: str) -> InputError:
    return InputError(
        f"{name} cannot be opened as a workbook ({reason}). It may be damaged or have a "
        "password: open it in your spreadsheet program and save a plain copy."
    )


@dataclass
class _Workbook:
    """Calamine is `fast`, but lays out a sheet's whole rectangle; openpyxl goes row by row."""

    data: bytes
    name: str
    parts: Parts | None
    epoch_1904: bool
    fast: Any
    hidden: set[str]

    @cached_property
    def frugal(self) -> Any:
        from openpyxl import load_workbook

        return load_workbook(
            io.BytesIO(self.data), read_only=True, data_only=True, keep_links=False
        )

    def grid(self, title: str) -> Grid:
        outline = self.parts.outline(title) if self.parts else Outline()
        rows: NumberedRows
        if outline.scattered:
            sheet = self.frugal[title]
            sheet.reset_dimensions()
            rows = enumerate(sheet.iter_rows(values_only=True), 1)
        else:
            sheet = self.fast.get_sheet_by_name(title)
            rows = _calamine_rows(sheet)
            if not self.parts:
                outline.merged = [
                    (top + 1, left, bottom + 1, right)
                    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
                ]
        grid = sheet_grid(rows, outline, title, self.name)
        return replace(grid, hidden=title in self.hidden, epoch_1904=self.epoch_1904)


def _open_workbook(data: bytes, name: str) -> _Workbook:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    parts = _xlsx_parts(data, name) if data.startswith(_ZIP) else None
    epoch_1904 = parts.epoch_1904 if parts else _xls_counts_from_1904(data)
    fast = CalamineWorkbook.from_filelike(io.BytesIO(data))
    hidden = {
        sheet.name for sheet in fast.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible
    }
    return _Workbook(data, name, parts, epoch_1904, fast, hidden)


def _calamine_rows(sheet: Any) -> Iterator[tuple[int, list[object]]]:
    top, left = sheet.start or (0, 0)
    for number, row in enumerate(sheet.to_python(skip_empty_area=True), top + 1):
        if row.count("") < len(row):
            yield number, [""] * left + row


def _xlsx_parts(data: bytes, name: str) -> Parts | None:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks to more than {MAX_UNPACKED_BYTES // 10**6:,} MB, the limit. "
            "Save the sheet you need as CSV."
        )
    # A reader that stops before the end of a part never sees that its checksum is wrong.
    if (part := archive.testzip()) is not None:
        raise _damaged(name, f"its part {quoted(part)} is corrupt")
    return read_parts(archive) if WORKBOOK in archive.namelist() else None


def _xls_counts_from_1904(data: bytes) -> bool:
    """The date mode is among the first records of the workbook, each a kind, a size and a body."""
    offset = data.find(_XLS_START) if data.startswith(_OLD_EXCEL) else -1
    for _ in range(100):
        if not 0 <= offset <= len(data) - 6:
            break
        kind, size, value = struct.unpack_from("<3H", data, offset)
        if kind == _XLS_DATE_MODE:
            return value == 1
        offset += 4 + size
    return False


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
