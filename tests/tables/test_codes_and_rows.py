"""Codes, columns picked by number, and rows that are not data."""

import re

import pytest
import yaml

from finnock.messages import InputError, Notes
from finnock.study.settings import BranchInputs, ReadOptions
from finnock.tables import Column, Schema, read_table
from finnock.tables.doubts.slips import check_option_names
from finnock.tables.schema import CELSIUS, GRAMS, METRES, PER_100_M2, SQUARE_METRES

COLUMNS = (
    Column("id", "text"),
    Column("sex", "text"),
    Column("date", "date"),
    Column("weight", units=GRAMS),
)
SCHEMA = Schema("t", COLUMNS, "s", preprinted=("id",))


@pytest.fixture
def read(tmp_path):
    def read(text, notes=None, schema=SCHEMA, files="f", **options):
        (tmp_path / "f").write_text(text, encoding="utf-8")
        return read_table(files, schema, ReadOptions(**options), notes, tmp_path)

    return read


def values(table, name):
    return list(table.frame[name].fillna(-1))


def pasted(message, setting):
    return {setting: yaml.safe_load(re.search(rf"s\.{setting}: (\{{.*?\}}+)", message)[1])}


@pytest.mark.parametrize(
    ("header", "units", "right"),
    [
        ("x (ft²)", SQUARE_METRES, 0.3048**2),
        ("x sq ft", SQUARE_METRES, 0.3048**2),
        ("x (acres)", SQUARE_METRES, 43560 * 0.3048**2),
        ("x_mi", METRES, 5280 * 0.3048),
        ("x (fish/m2)", PER_100_M2, 100),
        ("x per 100 m²", PER_100_M2, 1),
        ("x (ind./ha)", PER_100_M2, 0.01),
    ],
)
def test_units(read, header, units, right):
    table = read(f"{header},y\n1,2\n", schema=Schema("t", (Column("x", units=units),)))
    assert values(table, "x") == pytest.approx([right])


def test_patterns_and_headers_that_never_fit(read):
    column = Column("t", units=CELSIUS, patterns=(("temp, °f", "f"),), never=("air",))
    text, notes = '"Air Temp, °F (S/N: 2)","Temp, °F (S/N: 1)"\n212,50\n', Notes()
    schema = Schema("t", (column,))
    assert values(read(text, notes, schema), "t") == [10]
    assert values(read(text, notes, schema, columns={"t": 1}), "t") == [100]
    assert not notes.warnings


def test_codes_hold_in_any_spelling_and_before_units(read):
    text = "sex;weight (kg)\n1,0;9\nw;9,0\n9;9,00\n;trace\n2;0,009\n"
    codes = {"sex": {1: "M", "W": "F"}, "weight": {"Trace": 0.001}}
    table = read(text, missing={"weight": 9, "sex": 9}, codes=codes)
    assert values(table, "sex") == ["M", "F", "?", "", "2"]
    assert values(table, "weight") == [-1, -1, -1, 1, 9]
    for wanted in ("M", 1):
        assert values(read(text, codes=codes, where={"sex": wanted}), "row") == [2]


def test_codes_of_a_covariate(read):
    schema = Schema("t", COLUMNS[:1], extra=".+")
    table = read("id,Bank cover\na,low\n", schema=schema, codes={"Bank cover": {"low": 2}})
    assert values(table, "bank_cover") == [2]


def test_slips_and_idle_codes(read):
    with pytest.raises(InputError, match='Did you mean "weight"'):
        check_option_names((SCHEMA,), BranchInputs(missing={"wieght": 9}))
    with pytest.raises(InputError, match='Did you mean "weight"'):
        read("id,weight\na,1\n", files=[{"path": "f", "missing": {"wieght": 9}}])
    read("id,weight\na,1\n", notes := Notes(), codes={"sex": {1: "M"}})
    assert "s.codes.sex does nothing" in notes.warnings[0]


@pytest.mark.parametrize(("setting", "right"), [("missing", -1), ("codes", 1)])
def test_the_remedy_for_an_unread_cell(read, setting, right):
    text = "id,weight\na,lost: 5 g\nb,7\n"
    table = read(text, **pasted(read(text).fault_messages()[0], setting))
    assert values(table, "weight") == [right, 7]
    assert table.faults.empty


@pytest.mark.parametrize("header", ["weight,weight", "weight_lb,weight_g"])
def test_the_remedy_for_columns_that_disagree(read, header):
    text = f"id,{header}\na,5,6\n"
    with pytest.raises(InputError) as error:
        read(text)
    assert values(read(text, **pasted(str(error.value), "columns")), "weight") == [6]


def test_columns_that_agree(read):
    table = read("weight_lb,weight_g\n4.1,1862\n1.9,841\n")
    assert values(table, "weight") == [1862, 841]


def test_numbers_and_absent_columns(read):
    notes = Notes()
    table = read("id,sex,1,x\na,M,5,6\n", notes, columns={"weight": 1, "sex": []})
    assert (values(table, "weight"), table.has("sex"), notes.warnings) == ([5], False, [])
    with pytest.raises(InputError, match='no header "9"'):
        read("id,weight\na,1\n", columns={"weight": 9})


def test_only_rows_that_say_nothing_are_set_aside(read):
    text = "id,date,weight,week\n1,,5,\n2,,,\n,,,0\n4,2020-01-01,,1\n5,,,0\n6,,,0\n"
    table = read(text, notes := Notes())
    assert values(table, "id") == ["1", "2", "4"]
    assert sorted(table.set_aside["row"]) == [4, 6, 7]
    assert not notes.warnings


def test_a_file_listed_twice(read):
    text = "id,weight\na,1\nb,2\nc,3\n"
    table = read(text, files=[{"path": "f", "where": {"id": id}} for id in "ab"])
    assert (values(table, "weight"), list(table.set_aside["row"])) == ([1, 2], [4])
    with pytest.raises(InputError, match="row 2 would count twice"):
        read(text, files=["f", {"path": "f", "where": {"id": "a"}}])


def test_lines_above_the_first_date(read):
    text = "Number:;4711\n2019;412,30\nUnit:;kg\n13.07.2021;1,5\n14.07.2021;2\n"
    table = read(text, header=["date", "weight"])
    assert values(table, "weight") == [1500, 2000]
    assert list(table.set_aside["row"]) == [1, 2, 3]
