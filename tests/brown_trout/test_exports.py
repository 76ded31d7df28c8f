"""Mark and recapture, and what national exports hold besides catches."""

import pytest

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.densities import survey_densities
from finnock.brown_trout.settings import Inputs
from finnock.messages import InputError, Notes

MARKING = "reach,date,marked,caught,recaptured,area_m2,pass_1,pass_2\n"
EXPORT = "site id,site name,date,species,run 1,run 2,no of runs,observed abundance\n"


def checked(folder, text, **settings):
    (folder / "catches.csv").write_text(text)
    notes = Notes()
    inputs = check_inputs(Inputs(catches="catches.csv", **settings), notes, folder)
    return inputs, " ".join(notes.warnings)


@pytest.mark.parametrize("passes", ["", "B,2021-09-20,,,,100,9,3\n"])
def test_recaptures_are_kept_apart_from_passes(tmp_path, passes):
    inputs, warnings = checked(tmp_path, MARKING + "A,2021-09-20,12,14,3,900,,\n" + passes)
    assert inputs.recaptures.drop(columns="date").to_numpy().tolist() == [
        ["A", 2021, "all", 900, 12, 14, 3]
    ]
    assert list(inputs.catches["count"]) == ([9, 3] if passes else [])
    assert "row 2: with fewer than 7 recaptures" in warnings
    assert "not fished" not in warnings


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("10,20,11,900,,", "than were marked"),
        ("20,10,11,900,,", "than were caught"),
        ("20,10,,900,,", "must all be filled in"),
        ("20,10,-1,900,,", "whole number"),
        ("20,10,8,900,5,2", "both passes and recaptures"),
    ],
)
def test_impossible_recaptures_are_refused(tmp_path, cells, words):
    with pytest.raises(InputError, match=f"row 2: .*{words}"):
        checked(tmp_path, f"{MARKING}A,2021-09-20,{cells}\n")


def test_a_column_of_marks_alone_is_not_mark_and_recapture(tmp_path):
    text = "reach,date,pass,count,marked\nA,2021-09-20,1,9,yes\nA,2021-09-20,2,3,no\n"
    inputs, _ = checked(tmp_path, text)
    assert list(inputs.catches["count"]) == [9, 3]
    assert inputs.recaptures.empty


def test_recaptures_give_chapmans_limits_and_no_estimate_without_one(tmp_path):
    rows = "A,2021-09-20,120,140,35,9000,,\nB,2021-09-20,5,4,0,100,,\nC,2021-09-20,0,0,0,100,,\n"
    densities = survey_densities(checked(tmp_path, MARKING + rows)[0])
    assert list(densities["status"]) == ["ok", "no_recaptures", "no_fish"]
    assert densities["se"][0] == pytest.approx((121 * 141 * 85 * 105 / (36**2 * 37)) ** 0.5)
    assert densities["estimate"].isna().tolist() == [False, True, False]
    assert densities["density_low"][1] == 9


def surveys_of(inputs):
    return survey_densities(inputs)[["reach", "age_class", "catches", "status"]].to_numpy().tolist()


def test_sites_are_told_apart_where_only_one_held_trout(tmp_path):
    rows = "1,Ford,2021-09-20,Trout,9,3,2,\n2,Ford,2021-09-20,Eel,4,1,2,\n"
    inputs, _ = checked(tmp_path, EXPORT + rows, where={"species": "Trout"})
    assert surveys_of(inputs) == [
        ["Ford (1)", "all", "9 3", "ok"],
        ["Ford (2)", "all", "0 0", "no_fish"],
    ]


def test_an_empty_survey_is_a_zero_without_a_filter_too(tmp_path):
    rows = "1,Ford,2021-09-20,Trout,9,3,3,\n2,Weir,2021-09-20,,,,3,\n"
    inputs, warnings = checked(tmp_path, EXPORT + rows)
    assert surveys_of(inputs) == [["Ford", "all", "9 3", "ok"], ["Weir", "all", "0 0 0", "no_fish"]]
    assert "only those with one are used: Ford 2021-09-20" in warnings


def test_a_class_that_was_only_seen_is_no_zero(tmp_path):
    text = (
        "reach,date,age,pass_1,pass_2,abundance class\n"
        "A,2021-09-20,0+,,,100 to 999\nA,2021-09-20,older,9,3,\n"
        "B,2021-09-20,0+,9,3,\nB,2021-09-20,older,9,3,\n"
    )
    assert surveys_of(checked(tmp_path, text)[0])[:2] == [
        ["A", "0+", "", "not_counted"],
        ["A", "older", "9 3", "ok"],
    ]
