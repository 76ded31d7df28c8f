"""Slips that are seldom made, in tables and in the config, and what is said of each."""

import io

import openpyxl
import pandas as pd
import pytest

from finnock.messages import InputError, Notes, Place
from finnock.study.config_file import read_config
from finnock.study.limits import MAX_CONFIG_BYTES
from finnock.study.settings import ReadOptions
from finnock.tables import Column, Schema, read_result, read_table
from finnock.tables.files import sheets
from finnock.tables.files.decoding import decode
from finnock.tables.files.workbooks import read_sheets
from finnock.tables.schema import MILLIMETRES
from finnock.workflow.terminal import print_list

SCHEMA = Schema(
    "fish",
    (
        Column("river", "text"),
        Column("date", "date"),
        Column("length", required=True, units=MILLIMETRES),
    ),
)


@pytest.fixture
def read(tmp_path):
    def read(text, notes=None, **options):
        (tmp_path / "f").write_text(text)
        return read_table("f", SCHEMA, ReadOptions(**options), notes, tmp_path)

    return read


def workbook():
    book = openpyxl.Workbook()
    second = book.create_sheet("Dee")
    for length in (400, 410, 420):
        second.append(["Dee", length])
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def test_a_sheet_is_chosen_by_its_number():
    (grid,) = read_sheets(workbook(), "f", ("2",))
    assert grid.sheet == "Dee"


@pytest.mark.parametrize(("limit", "unit"), [("MAX_ROWS", "rows"), ("MAX_SHEET_CELLS", "cells")])
def test_a_sheet_over_a_limit_is_refused(monkeypatch, limit, unit):
    monkeypatch.setattr(sheets, limit, 2)
    with pytest.raises(InputError, match=f"{unit}, the limit"):
        read_sheets(workbook(), "f", ())


def test_a_wrong_encoding_setting_is_refused():
    with pytest.raises(InputError, match="f is not valid utf-8 text"):
        decode("Nivå,1".encode("cp1252"), "f", "utf-8")


def test_lines_in_two_encodings_are_both_read():
    text, _, guessed = decode("Nivå\n".encode() + "Rhône\n".encode("cp1252"), "f", None)
    assert text == "Nivå\nRhône\n"
    assert guessed


@pytest.mark.parametrize("text", ["2011-02-30", "0011-06-03", "2011-06-03 29:70", "123"])
def test_an_impossible_date_is_a_fault(read, text):
    table = read(f"date,length\n2011-06-03,400\n{text},410\n")
    assert table.frame["date"].isna().tolist() == [False, True]
    assert table.faults["text"].tolist() == [text]


def test_a_unit_follows_the_word_in(read):
    assert read("river,length in cm\nDee,40\n").frame["length"].tolist() == [400]


def test_the_configs_unit_overrules_the_headers_with_a_warning(read):
    notes = Notes()
    table = read("river,length (mm)\nDee,40\n", notes, units={"length": "cm"})
    assert table.frame["length"].tolist() == [400]
    assert len(notes.warnings) == 1


def test_a_repeated_header_is_set_aside(read):
    table = read("river,length\nDee,400\nriver,length\nDee,410\n")
    assert table.set_aside["row"].tolist() == [3]


def test_two_columns_cannot_share_a_number(read):
    with pytest.raises(InputError, match="the same number"):
        read("a,b,length\nDee,x,400\n", columns={"river": "1", "date": "1"})


def test_codes_for_an_absent_column_are_a_warning_about_the_file(read):
    notes = Notes()
    read("date,length\n2011-06-03,400\n", notes, codes={"river": {"D": "Dee"}})
    (warning,) = (note for note in notes if note.level == "warning")
    assert warning.places == (Place("f"),)
    assert warning.remark.startswith("no column is read as river")


def test_a_result_without_a_last_line_end_is_read(tmp_path):
    (tmp_path / "t.csv").write_text('river,n\n"007",3')
    assert read_result(tmp_path / "t.csv").equals(pd.DataFrame({"river": ["007"], "n": [3]}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read"),
        (b"#" * (MAX_CONFIG_BYTES + 1), "too large"),
        ("river: Rhône".encode("cp1252"), "not UTF-8"),
        (b"- seed", "must hold `key: value` lines"),
    ],
    ids=["absent", "large", "cp1252", "list"],
)
def test_a_file_that_is_no_config_is_refused(tmp_path, content, message):
    if content:
        (tmp_path / "c.yaml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_config(tmp_path / "c.yaml")


def test_a_long_list_is_cut_short(capsys):
    print_list("Warnings:", map(str, range(43)))
    assert capsys.readouterr().err.endswith("  - 39\n  - and 3 more.\n")


def test_a_column_with_both_decimal_marks_has_faults_where_they_are_unclear(read):
    table = read("river;length\nDee;400,5\nDee;410.5\nDee;1,200\n")
    assert table.faults["text"].tolist() == ["1,200"]


def test_a_misaligned_row_is_named_with_its_remedy(read):
    table = read("river,length\n" + "Dee,400\n" * 8 + "Dee,400,5,7\n")
    (message,) = table.fault_messages()
    assert message.startswith("f, row 10: ")
    assert message.endswith("Correct it in the file.")
