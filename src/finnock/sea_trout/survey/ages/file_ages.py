"""One file's rows to their readings, checked against its other age columns."""

from functools import partial

import pandas as pd

from finnock.messages import Notes, Place, counted, quoted
from finnock.sea_trout.scales.notations import DIGIT_NOTATIONS, format_reading, parse_sea_formula
from finnock.sea_trout.scales.reading import INDETERMINATE, SPAWNING, WINTER, Reading, ReadingError
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey.ages.counts import Cells, numbers_in, read_counts
from finnock.sea_trout.survey.ages.formulas import read_formulas, without_padding
from finnock.sea_trout.survey.ages.meanings import filled, settle_columns
from finnock.sea_trout.survey.ages.notation_check import notation_problems
from finnock.sea_trout.survey.cell_warnings import cell_warning
from finnock.tables.table import FileReading


def read_file_ages(
    rows: pd.DataFrame, lengths: pd.Series, file: FileReading, notation: Notation, notes: Notes
) -> tuple[pd.DataFrame, list[str]]:
    """For each row: written, smolt_age (NaN if unreadable), marks, marks_recorded, reason and
    detail. And the problems that should stop the run."""
    cells = rows.copy()
    headers = settle_columns(cells, file, notation, notes)
    cells["age_formula"] = without_padding(cells["age_formula"])
    ages = _read_rows(cells, lengths, headers, notation)
    ages["marks_recorded"] = _marks_recorded(cells, ages, file, notation, notes)
    for doubtful, text in _doubts(cells, ages, notation):
        if doubtful.any():
            notes.warn(text, places=[Place(file.name, tuple(cells["row"][doubtful].tolist()))])
    _warn_of_contradictions(cells, ages, headers, notes)
    _warn_of_overruled_sea_formulas(cells, ages, headers, notation, notes)
    return ages.drop(columns="restored"), notation_problems(cells, file.name, notation, notes)


def _read_rows(
    cells: pd.DataFrame, lengths: pd.Series, headers: dict[str, str], notation: Notation
) -> pd.DataFrame:
    """From a row's formula, or else from its counts of years."""
    has_formula = filled(cells["age_formula"])
    from_formulas = read_formulas(cells["age_formula"][has_formula], lengths[has_formula], notation)

    count_columns = cells.loc[~has_formula, list(Cells._fields)]
    row_counts = [Cells(*row) for row in count_columns.to_numpy().tolist()]
    # Few rows differ, so each distinct one is read once.
    age_of = {counts: read_counts(counts, notation) for counts in set(row_counts)}
    text_of = {counts: _as_written(counts, headers) for counts in age_of}
    from_counts = pd.Series(
        [age_of[counts] for counts in row_counts], count_columns.index, dtype=object
    )
    counts_as_written = pd.Series(
        [text_of[counts] for counts in row_counts], count_columns.index, dtype=str
    )

    records = []
    for age in pd.concat([from_formulas, from_counts]).sort_index():
        smolt_age = age.reading.smolt_age if age.reading else None
        marks = age.reading.marks if age.reading else ""
        records.append((smolt_age, marks, age.reason, age.detail, age.restored))
    types = {"smolt_age": float, "marks": str, "reason": str, "detail": str, "restored": bool}
    ages = pd.DataFrame(records, cells.index, list(types)).astype(types)
    ages["written"] = cells["age_formula"].where(has_formula, counts_as_written)
    return ages


def _as_written(counts: Cells, headers: dict[str, str]) -> str:
    return ", ".join(
        f"{headers[column]} {text}"
        for column, text in counts._asdict().items()
        if text and column in headers
    )


def _marks_recorded(
    cells: pd.DataFrame, ages: pd.DataFrame, file: FileReading, notation: Notation, notes: Notes
) -> pd.Series:
    """Whether anyone looked for spawning marks. A formula can show them; bare counts cannot."""
    columns = ("spawning_marks", "sea_formula", "first_spawning_age")
    in_columns = any(filled(cells[name]).any() for name in columns)
    in_formulas = notation not in DIGIT_NOTATIONS or ages["marks"].str.contains(SPAWNING).any()
    recorded = (filled(cells["age_formula"]) & in_formulas) | in_columns
    unrecorded = ages["marks"][~recorded & (ages["reason"] == "")]
    # Of a file with none of these columns, the reader lists that assumption.
    has_column = not file.columns.keys().isdisjoint((*columns, "age_formula"))
    if len(unrecorded) and has_column and notation not in DIGIT_NOTATIONS:
        notes.add(cell_warning(unrecorded, cells, _unrecorded_marks, list_rows=False))
    return recorded


def _unrecorded_marks(readings: pd.Series) -> str:
    return (
        f"spawning marks were not recorded in {counted(len(readings), 'row')}, whose fish count "
        "as first spawners. If the file has them, name the column as spawning_marks or "
        "sea_formula under sea_trout.columns."
    )


def _doubts(
    cells: pd.DataFrame, ages: pd.DataFrame, notation: Notation
) -> list[tuple[pd.Series, str]]:
    formulas = cells["age_formula"]
    numbers = formulas.str.fullmatch(r"\d|\d[.,:/].+")
    round_ones = formulas.str.fullmatch(r"\d[.,]0")
    stated_zero = (ages["smolt_age"] == 0) & ~filled(cells["first_spawning_age"])
    return [
        (
            ages["restored"],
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


def _warn_of_contradictions(
    cells: pd.DataFrame, ages: pd.DataFrame, headers: dict[str, str], notes: Notes
) -> None:
    """Columns that disagree with the readings used. A convention that most rows follow, such as a
    total age counted from the egg, is no fault."""
    for column, conventions in _conventions(ages).items():
        if column not in headers:
            continue
        stated = numbers_in(cells[column])
        disagreements = [(stated - implied).abs() > 0 for implied in conventions]
        disagrees = min(disagreements, key=pd.Series.sum)
        if disagrees.any():
            wording = partial(_contradiction, headers[column], ages)
            notes.add(cell_warning(cells[column][disagrees], cells, wording))


def _warn_of_overruled_sea_formulas(
    cells: pd.DataFrame,
    ages: pd.DataFrame,
    headers: dict[str, str],
    notation: Notation,
    notes: Notes,
) -> None:
    def marks_of(text: str) -> str | None:
        try:
            return parse_sea_formula(text, notation)
        except ReadingError:
            return None

    has_both = filled(cells["age_formula"]) & filled(cells["sea_formula"]) & (ages["reason"] == "")
    if not has_both.any():
        return
    formulas = cells["sea_formula"][has_both]
    overruled = formulas[formulas.map(marks_of) != ages["marks"][has_both]]
    if len(overruled):
        wording = partial(_contradiction, headers["sea_formula"], ages)
        notes.add(cell_warning(overruled, cells, wording))


def _conventions(ages: pd.DataFrame) -> dict[str, list[pd.Series]]:
    """What the readings imply for each age column, by each way in which people count it."""
    marks = ages["marks"].where(ages["reason"] == "").str
    sea_age = marks.len()
    spawnings = marks.count(SPAWNING)
    years_before_spawning = marks.replace(f"{SPAWNING}.*", "", regex=True).str.len()
    sea_years = [sea_age, sea_age - spawnings, years_before_spawning, marks.count(WINTER)]
    total_age = ages["smolt_age"] + sea_age
    first_spawning_age = ages["smolt_age"] + years_before_spawning
    return {
        "smolt_age": [ages["smolt_age"]],
        "sea_winters": sea_years,
        "sea_age": sea_years,
        "spawning_marks": [spawnings],
        "indeterminate_marks": [marks.count(INDETERMINATE)],
        "total_age": [total_age, total_age + 1],
        "first_spawning_age": [first_spawning_age, first_spawning_age + 1],
    }


def _contradiction(header: str, ages: pd.DataFrame, cells: pd.Series) -> str:
    example = cells.index[0]
    smolt_age = ages["smolt_age"][example]
    reading = Reading(None if pd.isna(smolt_age) else int(smolt_age), ages["marks"][example])
    return (
        f"{header} does not agree with the reading, as with {quoted(cells[example])} beside "
        f"{format_reading(reading)}. The reading is used: correct whichever is wrong."
    )
