"""Workbooks and text files to grids."""

import csv
import io
import re
import zipfile
from contextlib import suppress
from datetime import datetime, timedelta

import openpyxl
import pandas as pd
import pytest
import xlwt

from finnock.messages import InputError
from finnock.tables.files.text_files import read_text
from finnock.tables.files.workbooks import read_sheets


def saved(book, pattern=b"^$", replacement=b""):
    plain, changed = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(pattern, replacement, source.read(name)))
    return changed.getvalue()


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("stray", [None, "XFD1048576"])
def test_merged_cells_with_and_without_a_stray_that_the_dimension_omits(stray):
    day = datetime(2019, 6, 1)
    book = book_of(["Title"], ["Alder", day], [None, timedelta(1)])
    book.active.merge_cells("A1:B1")
    book.active.merge_cells("A2:A9")
    if stray:
        book.active[stray] = "x"
    (grid,) = read_sheets(saved(book, rb'dimension ref="[^"]*"', b'dimension ref="A1"'), "f", ())
    assert [row[:2] for row in grid.rows[:3]] == [
        ["Title", ""],
        ["Alder", day],
        ["Alder", "24:00:00"],
    ]
    assert grid.numbers == [1, 2, 3] + [1048576] * bool(stray)
    assert max(map(len, grid.rows)) <= 4


def test_xls_merges_hiding_and_epoch():
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = True
    sheet = book.add_sheet("Catch")
    sheet.write_merge(1, 2, 1, 1, "Alder")
    sheet.write(2, 2, 400)
    book.add_sheet("Draft").visibility = 1
    book.save(file)
    catch, draft = read_sheets(file.getvalue(), "f", ())
    assert (catch.numbers, catch.rows) == ([2, 3], [["", "Alder", ""], ["", "Alder", 400]])
    assert (catch.epoch_1904, catch.hidden, draft.hidden) == (True, False, True)


@pytest.mark.parametrize(
    ("cell", "uncomputed"),
    [
        (b'<c r="B2"><f>A2</f><v/></c>', {1: (2,)}),
        (b'<c r="B2" t="str"><f t="shared" si="0"/></c>', {1: (2,)}),
        (b'<c r="B2"><f>A2</f><v>0</v></c>', {1: (2,)}),
        (b'<c r="B2" t="str"><f>""</f><v></v></c>', {}),
        (b'<c r="B2"><f>A2</f><v>1</v></c>', {}),
    ],
)
def test_formulas_without_values(cell, uncomputed):
    data = saved(book_of(["a", "b"], [1, "=A2"]), rb'<c r="B2".*?</c>', cell)
    assert read_sheets(data, "f", ())[0].uncomputed == uncomputed


@pytest.mark.parametrize("remark", ["a, b, c\nd, e, f", "a,b\n\n" * 60 + "c", 'a 2",\n"b", c'])
def test_quoted_line_breaks(remark):
    file = io.StringIO()
    csv.writer(file).writerows([["id", "remark", "mm"], *([f"00{i}", remark, 5] for i in range(3))])
    grid = read_text(file.getvalue().encode(), "f", None, lambda row: "id" in row)
    assert grid.rows[1:] == [[f"00{i}", " ".join(remark.split()), "5"] for i in range(3)]


def test_ditto_marks_do_not_swallow_rows():
    grid = read_text(b'id,river,mm\n1,Dee,4\n2,",5\n3,",6\n', "f", None, lambda row: "id" in row)
    assert [row[2] for row in grid.rows[1:]] == ["4", "5", "6"]


def catch_book(kind):
    file = io.BytesIO()
    if kind == "xls":
        book = xlwt.Workbook()
        book.add_sheet("Catch").write(0, 0, "Dee")
        book.save(file)
    else:
        engine = {"xlsx": "openpyxl", "ods": "odf"}[kind]
        pd.DataFrame({"river": ["Dee"], "mm": [400]}).to_excel(file, engine=engine)
    return file.getvalue()


def assert_called_damaged(data):
    with pytest.raises(InputError, match=r"(?s)^catch cannot be opened .* save a plain copy"):
        read_sheets(data, "catch", ())


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_cut_short_is_called_damaged(kind):
    data = catch_book(kind)
    for length in range(8, len(data) - 600, 250):
        assert_called_damaged(data[:length])


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_zipped_workbook_with_a_wrong_byte_is_refused_or_read_rightly(kind):
    data = catch_book(kind)
    (whole,) = read_sheets(data, "catch", ())
    for at in range(4, len(data), 23):
        damaged = bytearray(data)
        damaged[at] ^= 0x55
        with suppress(InputError):
            assert [grid.rows for grid in read_sheets(bytes(damaged), "catch", ())] == [whole.rows]


def test_a_panic_of_the_reader_is_called_damage():
    # The text's flags promise formatting that is not there.
    assert_called_damaged(catch_book("xls").replace(b"\x03\x00\x00Dee", b"\x03\x00\xffDee"))


def test_an_unknown_compression_is_called_damage():
    directory_entry = re.compile(rb"(PK\x01\x02.{6})..", re.DOTALL)
    assert_called_damaged(directory_entry.sub(rb"\1MM", catch_book("xlsx")))


def test_a_workbook_without_sheets_is_called_damaged():
    assert_called_damaged(saved(book_of(["a"]), rb"<sheet .*?/>", b""))
