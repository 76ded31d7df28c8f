"""Slips that are seldom made in a survey or its settings, and what is said of each."""

import pandas as pd
import pytest

from finnock.messages import InputError, Notes
from finnock.sea_trout.readings import Reading, ReadingError, format_reading
from finnock.sea_trout.settings import Cleaning, Selection
from finnock.sea_trout.survey.ages.counts import Cells, read_counts
from finnock.sea_trout.survey.ages.formulas import read_formulas
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey
from finnock.sea_trout.survey.rivers import select_rivers

HEADER = "river,year,length,age_formula\n"
SOUND = HEADER + "Dee,2020,400,2.1+\n" * 12
DIGITS = HEADER + "Dee,2020,600,52\n" * 12
THAWED = "river,year,length,thawed_length,age_formula\nDee,2020,,200,2.1+\n" + "".join(
    f"Dee,2020,{400 + 10 * i},{200 + 5 * i},2.1+\n" for i in range(40)
)


def warnings_of(folder, text, **options):
    (folder / "s.csv").write_text(text)
    settings = Cleaning(**{"survey": "s.csv"} | options)
    notes = Notes()
    clean_survey(read_survey(settings, notes, folder), settings, 1, notes)
    return " ".join(notes.warnings)


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (SOUND, {"merge_rivers": {"Dee": ["Alyn"]}}, "merge_rivers names Alyn, not found"),
        (SOUND, {"marine_zones": ["MZ1"]}, "marine_zones names MZ1, not found"),
        (SOUND, {"survey": {"path": "s.csv", "river": "Usk"}}, "is used, not `river: Usk`"),
        (SOUND + "Dee,2020,400,2.1S1\n", {}, 's.csv: 1 reading such as "2.1S1" (row 14) fit'),
        (DIGITS, {"notation": "european"}, 's.csv: "52" is read as 5.2+, but all these'),
        (THAWED, {}, "thaw calibration for length is doubtful (slope 2,"),
    ],
    ids=["merge", "zones", "river", "notation", "digits", "thaw"],
)
def test_a_doubt_gets_its_warning(tmp_path, text, options, warning):
    assert warning in warnings_of(tmp_path, text, **options)


@pytest.mark.parametrize(
    ("text", "options", "problem"),
    [
        ("year,length,age_formula\n2020,400,2.1+\n", {}, "no column for `river`"),
        (DIGITS, {}, r"european if that is 5\.2\+, or .*gilbert_rich if that is 1\.3\+"),
        (SOUND, {"units": {"sex": "mm"}}, '"sex" takes no unit'),
        (SOUND, {"units": {"length": "furlong"}}, "furlong"),
        (SOUND, {"columns": {"lenght": "length"}}, "lenght"),
    ],
    ids=["river", "digits", "unitless", "unit", "column"],
)
def test_a_slip_stops_the_run(tmp_path, text, options, problem):
    with pytest.raises(InputError, match=problem):
        warnings_of(tmp_path, text, **options)


def test_a_river_that_only_the_config_has_gets_a_warning():
    notes = Notes()
    select_rivers(pd.DataFrame({"river": ["Dee"]}), Selection(river_order=["Usk"]), notes)
    assert "The config names rivers that have no usable fish: Usk." in notes.warnings


def test_a_reading_that_became_a_time_of_day_is_restored():
    (age,) = read_formulas(pd.Series(["02:01:00"]), pd.Series([400.0]), "sea_trout")
    assert age.reading == Reading(2, "W")
    assert age.restored


def test_more_spawning_marks_than_years_at_sea_are_no_reading():
    empty = dict.fromkeys(Cells._fields, "")
    cells = Cells(**empty | {"smolt_age": "2", "sea_age": "1", "spawning_marks": "2"})
    assert "more years in its parts" in read_counts(cells, "sea_trout").detail


@pytest.mark.parametrize(("marks", "notation"), [("WI", "steelhead"), ("WS", "gilbert_rich")])
def test_a_notation_refuses_marks_that_it_cannot_show(marks, notation):
    with pytest.raises(ReadingError, match="cannot show"):
        format_reading(Reading(2, marks), notation)


def test_an_unreadable_smolt_age_gives_no_stages():
    with pytest.raises(ReadingError, match="unreadable smolt age"):
        Reading(None, "W").stages()
