"""However a table was saved, it reads as the clean one does."""

import io
import zipfile
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from finnock.messages import InputError, Notes
from finnock.study import limits
from finnock.study.settings import ReadOptions, Source
from finnock.tables import Column, Schema, read_result, read_table, write_result
from finnock.tables.schema import GRAMS, MILLIMETRES

SCHEMA = Schema(
    "fish",
    (
        Column("id", "text"),
        Column("river", "text"),
        Column("date", "date"),
        Column("length", required=True, synonyms=("fork length",), units=MILLIMETRES),
        Column("weight", synonyms=("wt",), units=GRAMS),
    ),
)
CLEAN = "id,river,date,length,weight\n007,NA,2011-06-03,452.5,1020\n2.10,Nivå,2011-07-23,512,\n"
ROWS = [
    ["id", "river", "date", "length", "weight"],
    ["007", "NA", datetime(2011, 6, 3), 452.5, 1020],
    ["2.10", "Nivå", datetime(2011, 7, 23), 512, None],
]


@pytest.fixture
def read(tmp_path):
    def read(content, notes=None, **options):
        (tmp_path / "f").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table("f", SCHEMA, ReadOptions(**options), notes, tmp_path)

    return read


def assert_clean(table):
    rows = table.frame[ROWS[0]].astype(object).replace({np.nan: None}).to_numpy().tolist()
    assert rows == ROWS[1:]
    assert table.faults.empty


def workbook(engine="openpyxl", **sheets):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine=engine) as writer:
        for name, rows in sheets.items():
            pd.DataFrame(rows[1:], columns=rows[0]).to_excel(writer, sheet_name=name, index=False)
    return buffer.getvalue()


SAVED = {
    **{codec: CLEAN.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",\n", ",NA\n").replace(",", "   "),
    "decimal commas": CLEAN.replace(",", ";").replace("452.5", "452,5").replace("1020", "1.020"),
    "thousands comma": CLEAN.replace("1020", '"1,020"'),
    "thousands space": CLEAN.replace("1020", "1\u202f020"),
    "title and comment": "River survey, 2011\n# length and weight by hand\n\n" + CLEAN,
    "separator line": "sep=,\n" + CLEAN,
    "empty rows and columns": ",,,\n" + "".join(f",{line},\n,,\n" for line in CLEAN.splitlines()),
    "stray spaces": CLEAN.replace(",", "\xa0, "),
    "decomposed accents": CLEAN.replace("å", "a\u030a"),
    "capitals": CLEAN.replace("id,river,date", "ID,River,DATE"),
    "units in headers": CLEAN.replace("length,weight", "Fork length (cm),wt.kg")
    .replace("452.5,1020", "45.25,1.02")
    .replace("512", "51.2"),
    "units below headers": CLEAN.replace("weight\n", "weight\n,,,mm,kg\n").replace("1020", "1.02"),
    "totals": CLEAN + "Total,,,964.5,1020\n",
    **{
        code: CLEAN.replace("512,", f"512,{code}")
        for code in ("NA", "-999", "#REF!", "#DIV/0!", "-")
    },
    **{
        spelling: CLEAN.replace("2011-06-03", first).replace("2011-07-23", second)
        for spelling, (first, second) in {
            "day first": ("03/06/2011", "23/07/2011"),
            "month first": ("6/3/11", "7/23/11"),
            "names": ("3-Jun-11", "Jul 23 2011"),
            "french": ("3 juin 2011", "23 juil. 2011"),
            "times": ("2011-06-03T00:00:00Z", "23.07.2011 12:00 AM"),
            "serials": ("40697", "40747.0"),
            "compact": ("20110603", "2011/7/23"),
        }.items()
    },
    "long dates": CLEAN.replace("2011-07-23", '"Saturday, July 23rd, 2011"'),
    "xlsx": workbook(notes=[["About"], ["caught by rod"]], data=ROWS),
    "ods": workbook("odf", data=ROWS),
}


@pytest.mark.parametrize("way", SAVED)
def test_same_as_the_clean_file(read, way):
    assert_clean(read(SAVED[way]))


def test_old_excel(read):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet, date = book.add_sheet("data"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for i, row in enumerate(ROWS):
        for j, value in enumerate(row):
            sheet.write(i, j, value, *([date] if isinstance(value, datetime) else []))
    book.save(buffer)
    assert_clean(read(buffer.getvalue()))


def test_a_files_own_option_overrules_its_branchs_even_where_it_is_the_default(tmp_path):
    (tmp_path / "f").write_text(CLEAN)
    file = Source(path=str(tmp_path / "f"), header=True, sheet=[])
    stored = Source.model_validate_json(file.model_dump_json())  # as a job gets it
    assert_clean(read_table(stored, SCHEMA, ReadOptions(header=False, sheet="2024")))


def test_no_header_by_names_or_by_numbers(read):
    body = CLEAN.split("\n", 1)[1]
    assert_clean(read(body, header=ROWS[0]))
    assert_clean(read(body, header=False, columns={name: i for i, name in enumerate(ROWS[0], 1)}))


def test_several_sheets_need_a_choice(read):
    book = workbook(early=ROWS[:2], late=[ROWS[0], ROWS[2]])
    with pytest.raises(InputError, match=r'"early", "late".*sheet'):
        read(book)
    assert list(read(book, sheet="LATE").frame["id"]) == ["2.10"]
    assert_clean(read(book, sheet=["early", 2]))


def test_several_files_each_with_its_own_ways(tmp_path):
    (tmp_path / "a").write_text("id,river,date,length,weight\n007,NA,2011-06-03,452.5,1020\n")
    (tmp_path / "b").write_text("Size;id;river;date\n51,2;2.10;Nivå;23.7.2011\n")
    own = {"path": "b", "units": {"length": "cm"}}
    options = ReadOptions(columns={"length": ["length", "Size"]})
    assert_clean(read_table(["a", own], SCHEMA, options, folder=tmp_path))
    with pytest.raises(InputError, match="listed twice"):
        read_table(["a", "a"], SCHEMA, folder=tmp_path)


def test_dates_that_stay_ambiguous_are_never_guessed(read):
    text = "date,length\n03/06/2011,400\n04/07/2011,400\n"
    table = read(text)
    assert table.frame["date"].isna().all()
    assert list(table.frame["date_year"]) == [2011, 2011]
    assert "rows 2-3" in table.fault_messages()[0]
    assert "date_order" in table.fault_messages()[0]
    assert list(read(text, date_order="month_first").frame["date"].dt.month) == [3, 4]
    assert read(text + "13/07/2011,1\n07/14/2011,1\n").frame["date"].isna().sum() == 2


def test_dates_that_a_spreadsheet_half_converted(read):
    dates = [datetime(2011, day, 6) for day in (1, 2, 3, 4)] + [
        f"{d}/06/2011" for d in range(20, 24)
    ]
    table = read(workbook(data=[["date", "length"], *([date, 400] for date in dates)]))
    assert list(table.frame["date"].isna()) == [True] * 4 + [False] * 4
    assert "swapped" in table.fault_messages()[0]


def test_numbers_that_stay_ambiguous_are_never_guessed(read):
    text = "length;weight\n450;1,250\n"
    with pytest.raises(InputError, match=r'row 2.*"1,250".*decimal'):
        read(text)
    assert read(text, decimal=",").frame["weight"][0] == 1.25
    assert read(text, decimal=".").frame["weight"][0] == 1250
    assert read(text + "400;850\n").frame["weight"][0] == 1250


def test_a_stray_quote_or_separator_spoils_only_its_row(read):
    table = read(
        'id,length,river\n1,400,"Dee\n2,410,Dee\n3,42,5,Dee\n4,430,"Dee\nWales"\n5,440,Dee"\n'
    )
    assert list(table.frame["row"]) == [2, 3, 4, 5, 7]
    assert list(table.frame["length"].fillna(0)) == [400, 410, 0, 430, 440]
    assert list(table.faults["index"]) == [2]


@pytest.mark.parametrize(("name", "codec"), [("Nivå", "cp1252"), ("Варзуга", "cp1251")])
def test_a_guessed_code_page_is_said(read, name, codec):
    notes, content = Notes(), f"river,length\n{name},400\n".encode(codec)
    read(content, notes)
    assert "set encoding" in notes.warnings[0]
    assert read(content, encoding=codec).frame["river"][0] == name


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "f is empty"),
        ("length\n", {}, "no data below"),
        ("size,wt\n1,2\n", {}, 'f, row 1: no column for `length`. The headers are "size", "wt"'),
        ("length,Length \n1,2\n", {"columns": {"length": "LENGTH"}}, "could each be `length`"),
        (CLEAN, {"columns": {"weight": "mass"}}, 'no header "mass"'),
        (CLEAN, {"where": {"species": "ST"}}, 'no header "species"'),
        (CLEAN, {"where": {"river": "Tywi"}}, "every row was set aside"),
        (b"PK\x03\x04 cut short", {}, "cannot be opened as a workbook"),
        (bytes(range(1, 255)) * 9, {}, "is not a table"),
    ],
    ids=range(9),
)
def test_refusals(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_limits(read, tmp_path):
    with pytest.raises(InputError, match="2,000,000 rows"):
        read("length\n" + "1\n" * (limits.MAX_ROWS + 5))
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        read_table(tmp_path / "huge", SCHEMA)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("content.xml", "x")
        archive.filelist[0].file_size = limits.MAX_UNPACKED_BYTES + 1
    with pytest.raises(InputError, match="unpacks to more than"):
        read(buffer.getvalue())


@given(st.binary(max_size=60) | st.text('01.,;"\n\t/-e#length', max_size=60).map(str.encode))
def test_any_bytes_give_a_table_or_a_message(tmp_path_factory, body):
    path = tmp_path_factory.getbasetemp() / "fuzz.csv"
    path.write_bytes(b"date,length\n" + body)
    try:
        assert len(read_table(path, SCHEMA).frame) > 0
    except InputError as error:
        assert "fuzz.csv" in str(error)


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["", "NA", "007", "=1+1", "'=x", "-1", "@a", '"', "a,b"])
            | st.text("ab'=+ é"),
            st.floats(allow_infinity=False),
        ),
        min_size=1,
    )
)
def test_results_round_trip_and_cannot_run_as_formulas(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "result.csv"
    frame = pd.DataFrame(rows, columns=["river", "value"])
    write_result(frame, path)
    pd.testing.assert_frame_equal(read_result(path), frame, check_exact=True)
    as_spreadsheet = pd.read_csv(path, dtype=str, keep_default_na=False)["river"]
    assert not as_spreadsheet.str.match(r"\s*[=+\-@]").any()


def test_a_sheet_that_nearly_fits_is_named(read):
    notes = Notes()
    read(workbook(good=ROWS, slip=[["id", "river", "lngth"], ["1", "Dee", 400]]), notes)
    assert 'sheet "slip" was not read' in notes.warnings[0]


def test_stray_quotes_do_not_swallow_short_rows(read):
    text = 'id,length,river,note,more\n1,400,A,"big\n2,410,A,\n3,420,A,net 2"\n' + "4,1,A,,\n" * 4
    assert len(read(text).frame) == 7


def test_two_digit_years_that_may_come_first(read):
    text = "date,length\n19-06-14,1\n19-07-25,1\n20-08-03,1\n"
    assert read(text).frame["date_year"].isna().all()
    assert list(read(text, date_order="year_first").frame["date"].dt.day) == [14, 25, 3]
