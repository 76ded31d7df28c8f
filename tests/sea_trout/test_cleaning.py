import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from finnock.messages import InputError, Notes
from finnock.sea_trout.growth.histories import fit_rivers
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey

HEADER = "id,river,year,length,weight,age_formula\n"
GOOD = "".join(f"g{i},Dee,2020,{400 + i},{690 + 9 * i},2.1+\n" for i in range(12))


def cleaned(folder, text, seed=1, **options):
    (folder / "s.csv").write_text(text)
    config, notes = Cleaning(survey="s.csv", **options), Notes()
    survey = clean_survey(read_survey(config, notes, folder), config, seed, notes)
    return survey.fish, survey.exclusions, " ".join(notes.warnings)


@pytest.mark.parametrize(
    ("row", "reason", "detail"),
    [
        ("x,,2020,400,700,2.1+", reasons.NO_RIVER, ""),
        ("x,Dee,20200,400,700,2.1+", reasons.NO_YEAR, ""),
        ("x,Dee,2020,660/730,700,2.1+", reasons.NO_LENGTH, '"660/730" is not a number'),
        ("x,Dee,2020,40,,2.1+", reasons.BAD_LENGTH, "40 mm"),
        ("x,Dee,2020,4000,,2.1+", reasons.BAD_LENGTH, "4000 mm"),
        ("x,Usk,2020,62,,2.1+", reasons.BAD_LENGTH, "another unit"),
        ("x,Dee,2020,400,7000,2.1+", reasons.CONDITION, "10.9"),
        ("x,Dee,2020,120,,1+", reasons.JUVENILE, ""),
        ("x,Dee,2020,120,,2", reasons.JUVENILE, ""),
        ("x,Dee,2020,400,700,NA", reasons.NO_READING, ""),
        ("x,Dee,2020,400,700,02-Jan", reasons.BAD_READING, "made of 2.1 or 1.2"),
        ("x,Dee,2020,400,700,2.1+99SM+", reasons.BAD_READING, "more than 30 marks"),
        ("x,Dee,2020,400,700,x.1+", reasons.NO_SMOLT_AGE, ""),
        ("x,Dee,2020,400,5,700,2.1+", reasons.MISALIGNED, "separator"),
        ("Total,,,4866,,", reasons.NOT_DATA, "totals"),
    ],
)
def test_a_bad_row_is_left_out_with_its_reason(tmp_path, row, reason, detail):
    fish, exclusions, _ = cleaned(tmp_path, HEADER + GOOD + row)
    assert len(fish) == 12
    assert exclusions[["file", "row", "reason"]].to_numpy().tolist() == [["s.csv", 14, reason]]
    assert detail in exclusions["detail"][0]


CELLS = st.sampled_from(
    ["", "NA", "Dee", "2020", "410", "-3", "1e999", "2.1+", "x.0+", "2", "#REF!", "=1", "é;"]
)


@settings(max_examples=40)
@given(
    st.lists(st.lists(CELLS, min_size=1, max_size=7).filter(any), max_size=5),
    st.sampled_from(["exclude", "impute"]),
)
def test_kept_and_excluded_rows_are_the_input_rows(tmp_path_factory, rows, unknown):
    text = HEADER + GOOD + "".join(",".join(row) + "\n" for row in rows)
    fish, exclusions, _ = cleaned(tmp_path_factory.getbasetemp(), text, unknown_smolt_age=unknown)
    assert sorted([*fish["row"], *exclusions["row"]]) == list(range(2, 14 + len(rows)))
    assert (exclusions["reason"] != "").all()


@pytest.mark.parametrize(
    ("damaged", "restored"), [("2", "2.0+"), ("2026-02-02", "2.2+"), ("3-Mar", "3.3+")]
)
def test_readings_a_spreadsheet_changed_are_restored_where_certain(tmp_path, damaged, restored):
    fish, _, warnings = cleaned(
        tmp_path, HEADER + GOOD.replace("+", "") + f"x,Dee,2020,300,,{damaged}"
    )
    assert fish["age_formula"].iloc[-1] == restored
    assert "row 14: a spreadsheet" in warnings


def test_numbers_and_text_in_one_column_of_readings(tmp_path):
    readings = [(450, 2.1), (460, "2.1+"), (440, "2,1"), (300, 2.0), (310, 3), (455, 2.0999999046)]
    fish = pd.DataFrame(readings, columns=["length", "age"]).assign(river="A", year=2020)
    fish.to_excel(tmp_path / "a.xlsx", index=False)
    config = Cleaning(survey="a.xlsx")
    found = clean_survey(read_survey(config, Notes(), tmp_path), config, 1, Notes()).fish
    assert list(found["age_formula"]) == ["2.1+", "2.1+", "2.1+", "2.0+", "3.0+", "2.1+"]
    assert set(cleaned(tmp_path, HEADER + GOOD.replace("2.1+", "2.10"))[0]["sea_age"]) == {1}


@pytest.mark.parametrize(
    ("header", "rows", "formulas"),
    [
        # A whitling's return has more marks than sea years, so those cannot include the marks.
        ("Sea age,SM", ["0,0", "1,0", "0,1", "1,1"], ["2.0+", "2.1+", "2.0+1SM+", "2.1+1SM+"]),
        # No first spawner came back without a winter, so neither did the repeat spawner.
        ("Sea age,SM", ["1,0", "2,0", "1,1"], ["2.1+", "2.2+", "2.1+1SM+"]),
        ("Sea age,SM,Total age", ["0,0,3", "1,1,5"], ["2.0+", "2.1+1SM+"]),
        ("Sea winters,SM,Total age", ["1,0,3", "2,1,4"], ["2.1+", "2.1+1SM+"]),
        ("sea_age,SM,IM", ["1,0,0", "3,1,1"], ["2.1+", "2.1+1IM+1SM+"]),
        ("Sea winters,Sea age", ["1,1", "1,3"], ["2.1+", "2.1+2SM+"]),
        ("Age", ["3", "4"], ["2.1+", "2.2+"]),
        ("Age,Age at first spawning", ["3,3", "5,3"], ["2.1+", "2.1+2SM+"]),
    ],
)
def test_what_columns_of_years_mean(tmp_path, header, rows, formulas):
    text = f"river,year,length,Smolt age,{header}\n" + "".join(f"A,2020,500,2,{r}\n" for r in rows)
    assert list(cleaned(tmp_path, text)[0]["age_formula"]) == formulas


def test_a_run_start_with_months_or_with_a_column_of_seasons(tmp_path):
    text = "river,year,month,date,length,age\nA,2020,11,,500,2.1\nA,2021,Feb,,500,2.1\n"
    text += "A,2020,,2021-03-01,500,2.1\nA,2021,,2021-07-15,500,2.1\n"
    fish, _, warnings = cleaned(tmp_path, text, run_start="07-15")
    assert list(fish["year"]) == [2020, 2020, 2020, 2021]
    assert "disagree" not in warnings


def test_counts_that_are_not_fish(tmp_path):
    text = "river,year,length,age,count\n"
    fish, exclusions, _ = cleaned(
        tmp_path, text + "".join(f"A,2020,500,2.1,{n}\n" for n in (2, 0, 1.5, "many", ""))
    )
    assert (len(fish), list(exclusions["row"])) == (3, [3, 4, 5])
    assert (
        len(cleaned(tmp_path, text + "".join(f"A,2020,500,2.1,{n}\n" for n in range(1, 21)))[0])
        == 20
    )
    with pytest.raises(InputError, match="row 2: the counts add up to more than"):
        cleaned(tmp_path, text + "A,2020,500,2.1,1e12")


def test_a_column_of_plain_ages_is_not_taken_for_readings(tmp_path):
    with pytest.raises(InputError, match="is a plain age"):
        cleaned(tmp_path, HEADER + GOOD.replace("2.1+", "3"))


def test_readings_in_separate_columns(tmp_path):
    text = (
        "river,year,length,Smolt age,Sea winters,IM,spawning marks,sea_formula,age\n"
        "A,2020,500,2,1+,1,2,,6\nA,2020,500,3.0,0,,,,3\nA,2020,500,2,3,,1,1S1,5\n"
    )
    fish, _, _ = cleaned(tmp_path, text, notation="steelhead")
    assert list(fish["age_formula"]) == ["2.1+1IM+2SM+", "3.0+", "2.1+1SM+1+"]


@pytest.mark.parametrize(
    ("row", "fix"),
    [
        ("45,1000", "{length: cm, weight: g}"),
        ("450,1.0", "{length: mm, weight: kg}"),
        ("45,", "{length: cm}"),
    ],
)
def test_wrong_units_are_caught_with_their_fix(tmp_path, row, fix):
    with pytest.raises(InputError, match=r"s\.csv: .*sea_trout\.units") as error:
        cleaned(tmp_path, HEADER + f"a,Dee,2020,{row},2.1+\n" * 5)
    assert fix in str(error.value)


@pytest.mark.parametrize(
    ("readings", "given_as", "meant"),
    [
        (["3.2s"] * 9 + ["3.2s1s"], "sea_trout", "alaska"),
        (["3.2s"] * 9 + ["3.2s1s"], "steelhead", "alaska"),
        (["3.2s"] * 9 + ["3.2"], "steelhead", "alaska"),
        (["2.2"] * 9 + ["2.1S1"], "sea_trout", "steelhead"),
        (["2.2"] * 8 + ["2.1S", "2.1S1"], "alaska", "steelhead"),
        (["2.1+"] * 9 + ["2.0+1SM+"], "steelhead", "sea_trout"),
    ],
)
def test_a_wrong_notation_is_caught(tmp_path, readings, given_as, meant):
    text = HEADER + "".join(f",Dee,2020,500,,{reading}\n" for reading in readings * 6)
    with pytest.raises(InputError, match=f"sea_trout.notation: {meant}"):
        cleaned(tmp_path, text, notation=given_as)
    assert len(cleaned(tmp_path, text, notation=meant)[0]) == 60 - 6 * readings.count("3.2")


def test_repeated_ids_and_recaptures_are_reported_and_kept(tmp_path):
    text = HEADER.replace("\n", ",recapture\n") + GOOD + "g0,dee,2021,500,,2.2+,yes\n"
    fish, _, warnings = cleaned(tmp_path, text)
    assert list(fish["river"]) == ["Dee"] * 13
    assert 'rows 2, 14: the id occurs more than once ("g0")' in warnings
    assert "row 14: marked as recaptures" in warnings


def test_smolt_ages_are_imputed_from_the_fishs_own_river(tmp_path):
    usk = "a,Usk,2020,400,,3.1+\nb,Usk,2020,400,,4.1+\n" + ",Usk,2020,400,,x.1+\n" * 20
    text = HEADER + GOOD + usk + "c,Wye,2020,400,,x.1+\n"
    fish, exclusions, _ = cleaned(tmp_path, text, unknown_smolt_age="impute")
    drawn = list(fish["smolt_age"][fish["smolt_age_imputed"]])
    assert (len(drawn), set(drawn), list(exclusions["id"])) == (20, {3, 4}, ["c"])
    assert (
        list(cleaned(tmp_path, HEADER + usk, unknown_smolt_age="impute")[0]["smolt_age"][2:])
        == drawn
    )
    assert (
        list(cleaned(tmp_path, HEADER + usk, 2, unknown_smolt_age="impute")[0]["smolt_age"][2:])
        != drawn
    )
    assert list(fit_rivers(fish, Notes())["n"]) == [12, 2]


def test_too_few_thaw_pairs_fall_back_on_the_reports_lines(tmp_path):
    text = "river,year,thawed_length,thawed_weight,age_formula\nDee,2020,400,700,2.1+\n"
    fish, _, warnings = cleaned(tmp_path, text)
    assert (fish["length"][0], fish["weight"][0]) == approx((411.5405, 724.926))
    assert "too few for a calibration" in warnings


def test_the_reports_bounds_take_good_fish_from_clean_data_and_say_so(field, tmp_path):
    text = (field / "teno_salmon/Uts_Adult_2011-2019.csv").read_text("latin-1")
    options = {"river": "Teno", "condition_filter": {"method": "zscore"}}
    assert "removed 112 of 721" in cleaned(tmp_path, text, **options)[2]


PARTS = "river,year,length,smolt_age,sea_winters,spawning_marks,Age\n"


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (HEADER + GOOD + "x,Dee,2020,62,,2.1+", "row 14: under 150 mm"),
        (HEADER + GOOD + "x,Dee,2020,500,,2.15", "row 14: more than 6 winters"),
        (HEADER + GOOD + "x,Dee,2109,500,,2.1+", "row 14: the year of capture is in the future"),
        (
            HEADER + GOOD * 9 + ",Usk,2020,400,0.7,2.1+\n" * 3,
            "Usk: the condition filter removed 3 of",
        ),
        (HEADER + ",Dee,2020,400,,5.0\n" * 3, "If these are total ages"),
        ("river,year,length,smolt_age,sea_winters,sm\nA,20,400,2,1,", "count as first spawners"),
        ("species," + HEADER + "ST,,A,2020,400,,2.1\nSA,,A,2020,400,,2.1", "several species"),
        (PARTS + "A,2020,500,2,1,0,3\nA,2020,500,2,1,?,3", "row 3: left out"),
        (PARTS + "A,2020,500,2,1,0,3\nA,2020,500,2,1SM,,3", "row 3: left out"),
        ("SM," + HEADER + "0,,A,2020,400,,2.1\n1,,A,2020,400,,2.1", 'row 3: "SM" does not agree'),
        ("Month," + HEADER + "Kesäkuu,,A,2020,400,,2.1", 'month "Kesäkuu" is not understood'),
        ("Life stage," + HEADER + "3b,,A,2020,400,,2.1", 'life stage "3b" is not understood'),
        (HEADER + GOOD + "x,Dee,2020,400,,0.1+", "row 14: a smolt age of 0"),
    ],
    ids=range(13),
)
def test_what_looks_wrong_is_never_silent(tmp_path, text, warning):
    assert warning in cleaned(tmp_path, text)[2]


def test_one_odd_total_age_does_not_override_separate_columns(tmp_path):
    fish, _, _ = cleaned(tmp_path, PARTS + "A,2020,500,2,1,2,5\n" * 20 + "A,2020,500,2,1,2,3/4")
    assert set(fish["age_formula"]) == {"2.1+2SM+"}


def test_bracketed_headers_go_to_the_column_they_name(tmp_path):
    text = "river,year,Length (smolt),Length (thawed),FL,age\n"
    text += "A,2020,150,400,420 mm,2.1+\nA,2020,150,400,,2.1+"
    assert list(cleaned(tmp_path, text)[0]["length"]) == approx([420, 411.5405])


def test_each_sheet_keeps_its_own_river(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for sheet in ("Tywi", "Teifi"):
            fish = pd.DataFrame({"year": [2020], "length": 400, "age_formula": "2.1+"})
            fish.to_excel(book, sheet_name=sheet, index=False)
    files = [{"path": "a.xlsx", "sheet": name, "river": name} for name in ("Tywi", "Teifi")]
    assert list(read_survey(Cleaning(survey=files), Notes(), tmp_path).frame["river"]) == [
        "Tywi",
        "Teifi",
    ]
