"""One file's rows to their readings, checked against its other age columns."""

import pandas as pd

from finnock.messages import Notes, quoted, rows_named
from finnock.sea_trout.scales.notations import DIGIT_NOTATIONS, format_reading
from finnock.sea_trout.scales.reading import SPAWNING, Reading
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey.ages.counts import Cells, numbers_in, read_counts
from finnock.sea_trout.survey.ages.formulas import read_formulas, without_padding
from finnock.sea_trout.survey.ages.meanings import filled, settle_columns
from finnock.sea_trout.survey.ages.notation_check import notation_problems
from finnock.tables.table import FileReading


def read_file_ages(
    rows: pd.DataFrame, lengths: pd.Series, file: FileReading, notation: Notation, notes: Notes
) -> tuple[pd.DataFrame, list[str]]:
    """For each row: written, smolt_age (NaN if unreadable), marks, marks_recorded, reason and
    detail. And the problems that should stop the run."""
    cells = rows.copy()
    headers = settle_columns(cells, file, notation, notes)
    cells["age_formula"] = without_padding(cells["age_formula"])
    whole = filled(cells["age_formula"])
    parts = list(map(Cells._make, cells.loc[~whole, list(Cells._fields)].to_numpy().tolist()))
    known = {own: read_counts(own, notation) for own in set(parts)}
    shown = {
        own: ", ".join(
            f"{headers[n]} {text}" for n, text in own._asdict().items() if text and n in headers
        )
        for own in known
    }
    ages = pd.concat(
        [
            read_formulas(cells["age_formula"][whole], lengths[whole], notation),
            pd.Series([known[own] for own in parts], cells.index[~whole], dtype=object),
        ]
    ).sort_index()
    found = pd.DataFrame(
        [
            (
                age.reading and age.reading.smolt_age,
                age.reading.marks if age.reading else "",
                age.reason,
                age.detail,
                age.restored,
            )
            for age in ages
        ],
        cells.index,
        ["smolt_age", "marks", "reason", "detail", "restored"],
    ).astype({"smolt_age": float, "marks": str, "reason": str, "detail": str, "restored": bool})
    found["written"] = cells["age_formula"].where(
        whole, pd.Series([shown[own] for own in parts], cells.index[~whole], dtype=str)
    )
    found["marks_recorded"] = _marks_recorded(cells, found, file, notation, notes)
    for odd, text in _doubts(cells, found, notation) + _contradictions(cells, found, headers):
        if odd.any():
            notes.warn(f"{file.name}, {rows_named(cells['row'][odd])}: {text}")
    return found.drop(columns="restored"), notation_problems(cells, file.name, notation, notes)


def _marks_recorded(
    cells: pd.DataFrame, found: pd.DataFrame, file: FileReading, notation: Notation, notes: Notes
) -> pd.Series:
    """Whether anyone looked for spawning marks. A formula can show them; bare counts cannot."""
    columns = ("spawning_marks", "sea_formula", "first_spawning_age")
    in_columns = any(filled(cells[name]).any() for name in columns)
    in_formulas = notation not in DIGIT_NOTATIONS or found["marks"].str.contains(SPAWNING).any()
    recorded = (filled(cells["age_formula"]) & in_formulas) | in_columns
    if (unknown := ~recorded & (found["reason"] == "")).any() and notation not in DIGIT_NOTATIONS:
        notes.warn(
            f"{file.name}: spawning marks were not recorded for {unknown.sum():,} fish, which "
            "count as first spawners. If the file has them, name the column as spawning_marks or "
            "sea_formula under sea_trout.columns."
        )
    return recorded


def _doubts(
    cells: pd.DataFrame, found: pd.DataFrame, notation: Notation
) -> list[tuple[pd.Series, str]]:
    formulas = cells["age_formula"]
    numbers = formulas.str.fullmatch(r"\d|\d[.,:/].+")
    round_ones = formulas.str.fullmatch(r"\d[.,]0")
    stated_zero = (found["smolt_age"] == 0) & ~filled(cells["first_spawning_age"])
    return [
        (
            found["restored"],
            "a spreadsheet had turned the reading into a number or a date, and it was restored (as "
            '"2" to 2.0). Format that column as text.',
        ),
        (
            round_ones & (numbers.sum() == round_ones.sum() >= 3),
            "every reading ends in .0, and is taken as a whitling of that smolt age. If these are "
            "total ages, they need a smolt_age or a first_spawning_age beside them.",
        ),
        (
            stated_zero & (notation == "sea_trout"),
            "a smolt age of 0 is taken as going to sea in the first year. If it means that the age "
            "was not read, list it under sea_trout.missing.",
        ),
    ]


def _contradictions(
    cells: pd.DataFrame, found: pd.DataFrame, headers: dict[str, str]
) -> list[tuple[pd.Series, str]]:
    """Columns that disagree with the readings used. A convention that most rows follow, such as a
    total age counted from the egg, is no fault."""
    marks = found["marks"].where(found["reason"] == "").str
    sea_age, spawnings = marks.len(), marks.count(SPAWNING)
    before = marks.replace(f"{SPAWNING}.*", "", regex=True).str.len()
    sea_years = [sea_age, sea_age - spawnings, before, marks.count("W")]
    total, first = found["smolt_age"] + sea_age, found["smolt_age"] + before
    conventions = {
        "smolt_age": [found["smolt_age"]],
        "sea_winters": sea_years,
        "sea_age": sea_years,
        "spawning_marks": [spawnings],
        "total_age": [total, total + 1],
        "first_spawning_age": [first, first + 1],
    }
    contradictions = []
    for column in [name for name in conventions if name in headers]:
        stated = numbers_in(cells[column])
        odd = min(((stated - own).abs() > 0 for own in conventions[column]), key=pd.Series.sum)
        if odd.any():
            row = odd.idxmax()
            smolt_age = found["smolt_age"][row]
            used = Reading(None if pd.isna(smolt_age) else int(smolt_age), found["marks"][row])
            contradictions.append(
                (
                    odd,
                    f"{headers[column]} does not agree with the reading, as with "
                    f"{quoted(cells[column][row])} beside {format_reading(used)}. The reading is "
                    "used: correct whichever is wrong.",
                )
            )
    return contradictions
