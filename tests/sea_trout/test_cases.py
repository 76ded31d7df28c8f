"""The studies of tests/cases/survey, against the results that their expected.md gives."""

import re
from collections import Counter

import pytest
import yaml
from pytest import approx
from support import ROOT

from finnock.messages import InputError, Notes
from finnock.report.blocks import Page
from finnock.report.page import render
from finnock.report.shell import Shell
from finnock.sea_trout.growth.histories import fit_rivers, growth_fits, rebuild_histories
from finnock.sea_trout.pages.plate import life_cycle
from finnock.sea_trout.run.analysis import analyse_runs
from finnock.sea_trout.stage_matrix.eigen import analyse_rivers
from finnock.sea_trout.stage_matrix.transitions import count_transitions
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey
from finnock.study.checking import check_study
from finnock.study.config import check_config, merged
from finnock.study.config_file import CONFIG_PATH, read_config

CASES = ROOT / "tests/cases/survey"
TROUT = {"total_age": {2: 12, 3: 16, 4: 16, 5: 4}, "repeat": {False: 38, True: 10}}
SALMON = {"total_age": {2: 4, 3: 12, 4: 22, 5: 10}, "repeat": {False: 48}}
SUMMER = {"month": {6: 12, 7: 12, 8: 12, 9: 12}}
NONE = {"left_out": []}
# A column's tally among the fish; the ids that are left out; or words that one warning must have.
RIGHT = {
    "age_and_first_spawning": {
        "total_age": {3: 18, 4: 21, 5: 9},
        "spawning_marks": {0: 30, 1: 13, 2: 5},
        "left_out": ["B01", "B02"],
    },
    "count_column": {"total_age": {2: 48, 3: 48, 4: 20, 5: 4}, "warning": ['"Count"']},
    "dates_1904": {"year": {2019: 48}} | SUMMER,
    "dates_ddmmyy": {"year": {2019: 48}} | SUMMER,
    "dates_month_year": {"year": {2019: 24, 2020: 24}} | SUMMER,
    "duplicate_header": TROUT,
    "edge_column": {"warning": ['"Scale edge"', "winter band"]},
    "edge_words": TROUT | NONE,
    "error_codes": SALMON | {"left_out": [f"B{i:02}" for i in range(1, 13)]},
    "european_without_dot": SALMON | {"left_out": ["B01", "B02", "B03"]},
    "eye_to_hypural_length": SALMON | {"warning": ["may not be fork lengths"]},
    "formulas_without_values": {"warning": ['"SM"', "formulas", "save"]},
    "gilbert_rich": SALMON | {"left_out": ["B01", "B02", "B03"]},
    "hidden_sheet": TROUT,
    "large_juveniles": TROUT | {"left_out": [f"J{i:02}" for i in range(1, 11)]},
    "line_break_in_cell": TROUT | NONE,
    "marks_not_recorded": {"repeat": {False: 48}, "marks_recorded": {False: 48}},
    "merged_cells": {"river": {"Alder": 24, "Birch": 24}} | NONE,
    "missing_codes": TROUT | {"weighed": {True: 44, False: 4}, "left_out": ["B01", "B02", "B03"]},
    "norwegian_formula": {
        "total_age": TROUT["total_age"] | {7: 1},
        "repeat": {False: 38, True: 11},
        "left_out": ["B02"],
    },
    "one_run_two_years": {"year": {2021: 48}, "after_new_year": {True: 23, False: 25}},
    "one_run_two_years_unset": {"warning": ["across New Year", "run_start"]},
    "other_species": {"warning": ["ST", "SAL", "where"]},
    "radii_in_two_units": NONE,
    "readers_without_lengths": {"warning": ["no lengths", "only its readers are compared"]},
    "row_for_each_reading": {"sea_age": {1: 16, 2: 16, 3: 16}},
    "scottish_dotted": {
        "river": {"Alder": 44},
        "warning": ['"2.1.1+"', "2.1+ and for 2.2+", "codes"],
    },
    "sea_age_double_count": TROUT,
    "sea_age_double_count_french": {"warning": ['"Âge de mer"', "as sea_age"]},
    "sea_age_named": TROUT,
    "sex_codes": {"sex": {"F": 30, "M": 14, "": 4}},
    "small_fish_river": {"river": {"Alder": 48, "Rill": 48}} | NONE,
    "smolt_age_zero": {"smolt_age": {0: 48}, "total_age": {2: 10, 3: 26, 4: 12}},
    "smolt_age_zero_mixed": {"total_age": {2: 4, 3: 20, 4: 22, 5: 10}},
    "smolt_and_total_age": SALMON,
    "stray_cell": TROUT,
    "styled_empty_cell": TROUT,
    "total_age_disagrees": SALMON | {"warning": ['rows 9, 24, 41: "Total age"']},
    "two_weight_columns": TROUT,
    "unused_form_rows": TROUT,
}


def settings_of(case, **changes):
    return check_config(
        merged(read_config(CASES / case / CONFIG_PATH), {"sea_trout": changes})
    ).sea_trout


def cleaned(case, **changes):
    """The survey, or None if it is refused; and its warnings and errors."""
    settings, notes = settings_of(case, **changes), Notes()
    try:
        return clean_survey(
            read_survey(settings, notes, CASES / case), settings, 1, notes
        ), notes.warnings
    except InputError as error:
        return None, [*notes.warnings, *error.problems]


def assert_right(survey, messages, right):
    for name, expected in right.items():
        if name == "warning":
            assert any(all(word in text for word in expected) for text in messages), messages
        elif name == "left_out":
            assert list(survey.exclusions["id"]) == expected
        else:
            assert survey, messages
            fish = survey.fish.assign(
                repeat=survey.fish["spawning_marks"] > 0,
                weighed=survey.fish["weight"].notna(),
                after_new_year=survey.fish["month"] < 7,
            )
            assert Counter(fish[name]) == expected, name


@pytest.mark.parametrize("case", sorted(folder.name for folder in CASES.iterdir()))
def test_case(case):
    assert_right(*cleaned(case), RIGHT[case])


def test_details_of_single_fish():
    assert list(cleaned("line_break_in_cell")[0].fish.loc[0, ["id", "length"]]) == ["007", 547]
    assert cleaned("two_weight_columns")[0].fish["weight"][0] == approx(1862, abs=1)
    assert cleaned("missing_codes")[0].exclusions["reason"].iloc[-1] == "no length"
    assert cleaned("norwegian_formula")[0].exclusions["reason"][0] == "unreadable smolt age"
    assert cleaned("count_column")[0].fish["id"].is_unique


@pytest.mark.parametrize("case", ["smolt_age_zero", "smolt_age_zero_mixed"])
def test_smolt_age_zero_in_both_models(case):
    fish, settings, notes = cleaned(case)[0].fish, settings_of(case), Notes()
    histories = rebuild_histories(fish, growth_fits(fit_rivers(fish, notes)), settings)
    assert set(histories.query("age == 0")["stage"]) == {"FW"}
    assert analyse_rivers(count_transitions(histories), settings, notes).eigen["lambda"][0] > 0
    run = analyse_runs(fish, ["Alder"], settings, 1, notes)["run"].iloc[0]
    eggs = fish["length"] ** 2.1023
    assert run["generation_time"] == approx((eggs * (fish["total_age"] + 1)).sum() / eggs.sum())
    assert run["elasticity_first_spawn"] == approx(1 / run["generation_time"])


def test_marks_that_were_not_recorded_are_not_zero():
    case = "marks_not_recorded"
    tables = analyse_runs(cleaned(case)[0].fish, ["Alder"], settings_of(case), 1, Notes())
    assert tables["run"].filter(regex="repeat|return").isna().all(axis=None)
    blocks = [
        *life_cycle.answer(tables, "sea trout"),
        life_cycle.basis(tables, settings_of(case), "sea trout"),
        life_cycle.what_matters(tables, '<svg width="1pt"/>', settings_of(case), "sea trout"),
    ]
    text = render(Page("", "", blocks), Shell())
    assert "Spawning marks were not recorded" in text
    assert not re.search("had spawned before|of eggs from repeat|from first spawners", text)


def test_what_check_says():
    hidden, form = (
        "\n".join(check_study(CASES / c)[0]) for c in ("hidden_sheet", "unused_form_rows")
    )
    assert re.search(r'"Draft".*hidden|hidden.*"Draft"', hidden)
    assert "0 errors, 0 warnings" in form
    assert "Rows to mend" not in form
    glance = form.split("at a glance")[1]
    for part in (
        "Alder: 48 of 48 rows (2021: 48)",
        "2.0+ (12 fish): 2 years in the river, 0 winters at sea, 0 earlier spawnings",
        "Sex: not recorded",
        'Columns not used: "Week"',
    ):
        assert part in glance


@pytest.mark.parametrize(
    ("case", "undone", "setting", "right"),
    [
        ("one_run_two_years_unset", {}, "run_start", {"year": {2021: 48}}),
        ("other_species", {}, "where", TROUT),
        ("scottish_dotted", {}, "codes", {"river": {"Alder": 48}}),
        ("sea_age_double_count_french", {}, "columns", TROUT),
        ("count_column", {}, "columns", {"river": {"Alder": 48}}),
        ("sex_codes", {}, "codes", {"sex": {"F": 34, "M": 14}}),
        ("norwegian_formula", {"notation": None}, "notation", {"river": {"Alder": 49}}),
        ("european_without_dot", {"notation": None}, "notation", SALMON),
        ("european_without_dot", {"notation": "gilbert_rich"}, "notation", SALMON),
        ("gilbert_rich", {"notation": None}, "notation", SALMON),
        ("eye_to_hypural_length", {"units": None}, "units", SALMON),
        ("small_fish_river", {"units": None}, "units", {"river": {"Alder": 48, "Rill": 48}}),
    ],
)
def test_a_remedy_works_when_it_is_followed(case, undone, setting, right):
    messages = " ".join(cleaned(case, **undone)[1])
    remedy = yaml.safe_load(
        re.findall(rf'sea_trout\.{setting}: (\{{.*?\}}+|"[^"]*"|\w+)', messages)[-1]
    )
    assert_right(*cleaned(case, **(undone | {setting: remedy})), right)
