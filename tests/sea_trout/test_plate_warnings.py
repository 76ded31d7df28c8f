"""A plate's warnings list, quote and count its own river's rows only."""

import json

import pytest

from finnock.messages import Note, Notes
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey

SOUND = {"year": "2020", "length": "400", "age_formula": "2.1+"}


def warnings_by_river(folder, column, sound, dee, usk):
    """Rows 2-31 are sound, row 32 has the Dee's odd cell and row 33 the Usk's."""
    cells = [("Dee", sound), ("Usk", sound), ("Wye", sound)] * 10 + [("dee", dee), ("Usk", usk)]
    lines = [",".join(["river", *(SOUND | {column: ""})])]
    lines += [",".join([river, *(SOUND | {column: cell}).values()]) for river, cell in cells]
    (folder / "s.csv").write_text("\n".join(lines))
    settings = Cleaning(survey="s.csv")
    notes = Notes()
    clean_survey(read_survey(settings, notes, folder), settings, 1, notes)
    stored = json.dumps([note.to_json() for note in notes if note.level == "warning"])
    warnings = [Note.from_json(note) for note in json.loads(stored)]
    texts = {"all": " ".join(note.text for note in warnings)}
    for river in ("Dee", "Usk", "Wye"):
        seen = [note.as_seen_by(river) for note in warnings]
        texts[river] = " ".join(note.text for note in seen if note)
    return texts


@pytest.mark.parametrize(
    ("column", "sound", "dee", "usk"),
    [
        ("length", "400", "16", "17"),
        ("age_formula", "2.1+", "see card", "2.O+"),
        ("weight", "700", "heavy", "light"),
        ("age_reliable", "yes", "perhaps", "hardly"),
        ("sex", "F", "Q", "Z"),
        ("month", "7", "Foo", "Bar"),
        ("habitat", "river", "pond", "ditch"),
        ("life_stage", "adult", "silver", "brown"),
        ("second_reading", "2.1+", "see card", "2.O+"),
        ("total_age", "3", "18", "19"),
    ],
)
def test_a_plate_has_its_own_rows_and_cells(tmp_path, column, sound, dee, usk):
    texts = warnings_by_river(tmp_path, column, sound, dee, usk)
    assert "s.csv, rows 32-33: " in texts["all"]
    assert "s.csv, row 32: " in texts["Dee"]
    assert "s.csv, row 33: " in texts["Usk"]
    assert dee in texts["Dee"]
    assert usk in texts["Usk"]
    assert usk not in texts["Dee"]
    assert dee not in texts["Usk"]
    assert texts["Wye"] == ""


def test_one_of_several_details_is_worded_as_an_example(tmp_path):
    texts = warnings_by_river(tmp_path, "length", "400", "16", "17")
    assert "(for example, 16 mm)" in texts["all"]
    assert "(17 mm)" in texts["Usk"]


def test_a_plate_counts_its_own_fish(tmp_path):
    texts = warnings_by_river(tmp_path, "scale_edge", "open", "band", "band")
    assert "for 2 fish" in texts["all"]
    assert "for 1 fish" in texts["Dee"]
    assert texts["Wye"] == ""


def test_a_warning_without_cells_is_parted_by_river(tmp_path):
    texts = warnings_by_river(tmp_path, "recapture", "no", "yes", "yes")
    assert texts["Usk"].startswith("s.csv, row 33: marked as recaptures")
    assert texts["Wye"] == ""
