"""Mark and recapture, and what national exports hold besides catches."""

import pytest

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.settings import Inputs
from finnock.messages import InputError, Notes

MARKING = "reach,date,marked,caught,recaptured,area_m2,pass_1,pass_2\n"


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
