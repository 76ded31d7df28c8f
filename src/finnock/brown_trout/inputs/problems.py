"""What can be wrong, or doubtful, in a sheet of catches."""

import pandas as pd

from finnock.brown_trout.inputs.columns import (
    CATCHES,
    MOST_PASSES,
    PASSES,
    RECAPTURE_COUNTS,
    SURVEY,
)
from finnock.brown_trout.inputs.labels import UNKNOWN
from finnock.brown_trout.settings import ADULT, ALL_AGES, OLDER, YEARLING, YOUNG
from finnock.messages import Notes, Place, quoted, some
from finnock.tables import Table
from finnock.tables.meaning.species import is_species_header
from finnock.tables.table import WHOLE_ROW

_SELDOM_NEEDED = ("length", "length_m", "width_m", "passes")
_DAYS_OF_ONE_SURVEY = 3
# The largest catch is doubted, among enough catches, if it is this many times both the next
# largest and an ordinary one.
_OUTLIER_FACTOR = 5
_ORDINARY_CATCH = 20
_ENOUGH_CATCHES = 20
_AREA_TOLERANCE = 0.1


def _faults(table: Table) -> list[str]:
    """A length, width or number of passes that is not needed may hold anything."""
    frame = table.frame
    always = [column.name for column in CATCHES.columns if column.name not in _SELDOM_NEEDED]
    return (
        table.fault_messages(WHOLE_ROW, *always)
        + table.fault_messages("length", rows=frame["age_class"] == "")
        + table.fault_messages("length_m", "width_m", rows=frame["area_m2"].isna())
        + table.gaps("reach", "date")
    )


def _file_problems(table: Table) -> list[str]:
    frame = table.frame
    name = table.files[0].name
    problems = []
    if len(set(frame["species"].str.casefold()) - {""}) > 1:
        problems.append(
            f"{name}: there are several species ({some(frame['species'].unique())}). Pick "
            "one with brown_trout.where: {species: ...}."
        )
    single = frame[frame["single"]]
    # Several rows of one class in one pass can only be single fish.
    alike = single.duplicated([*SURVEY, "pass", "code"]).any() and (single["code"] != "").any()
    if len(single) and single["length"].isna().all() and not alike:
        problems.append(
            f"{single['file'].iloc[0]}: no column for `count`, nor a `length` for each fish. Name "
            'yours under brown_trout.columns, as in {count: "your header"}.'
        )
    return problems


def cell_problems(table: Table, written_classes: pd.Series) -> list[str]:
    frame = table.frame
    unknown = frame["age_class"] == UNKNOWN
    counts = frame[["count", *PASSES, *RECAPTURE_COUNTS]]
    filled = frame[PASSES].notna()
    filled_here_or_later = filled[PASSES[::-1]].cummax(axis=1)[PASSES]
    holes = (~filled & filled_here_or_later).any(axis=1)
    return [
        *_faults(table),
        *table.problem(
            unknown,
            f"age class {some(map(quoted, written_classes[unknown].unique()))} is not 0+, 1+, "
            "adult or older (1+ and adults pooled). Say which it is under "
            "brown_trout.codes.age_class.",
        ),
        *table.problem(
            ((counts < 0) | (counts % 1 > 0) | (counts > 1e6)).any(axis=1),
            "a count must be a whole number of fish, from 0 to 1,000,000. If it marks a pass that "
            "was not fished, list it under brown_trout.missing, as in {count: -9}.",
        ),
        *table.problem(
            frame["area_m2"] <= 0,
            "the area must be above 0. If 0 means that it is unknown, write brown_trout.missing: "
            "{area_m2: 0}.",
        ),
        *table.problem(
            (frame["count"].notna() | frame["single"])
            & ~filled.any(axis=1)
            & ~frame["pass"].isin(range(1, MOST_PASSES + 1)),
            f'pass must be a number from 1 to {MOST_PASSES}, or a label such as "Run 2". '
            "Translate other labels under brown_trout.codes, as in {pass: {A: 1, B: 2}}.",
        ),
        *table.problem(
            holes & frame["length"].isna(),
            "a pass is empty although a later one is filled. Enter 0 if it caught nothing. If "
            "that holds for all its empty cells, say so, as in "
            'brown_trout.codes: {pass_2: {"": 0}}.',
        ),
        *_file_problems(table),
    ]


def survey_problems(table: Table, rows: pd.DataFrame) -> list[str]:
    tallied = (
        ~rows["single"] & rows["length"].isna() & ((rows["code"] != "") | ~_measured_surveys(rows))
    )
    is_repeated = tallied & rows.duplicated([*SURVEY, "code", "pass", "length"], keep=False)
    problems = []
    if is_repeated.any():
        problems.append(
            f"{table.places(rows.index[is_repeated])}: the same reach, date, age class and pass "
            "occur twice. Add them up, or remove one. If another column tells them apart, name it "
            "under brown_trout.columns or pick with brown_trout.where."
        )
    return problems + overlap_problems(table, rows)


def overlap_problems(table: Table, rows: pd.DataFrame) -> list[str]:
    """A survey has one area, and no class that includes another."""

    def beside(*names: str) -> pd.Series:
        return rows["age_class"].isin(names).groupby([rows["reach"], rows["date"]]).transform("any")

    faults = {
        "one survey has different areas. Give all its rows the same. If they are different places, "
        "name the column that says so under brown_trout.columns.reach.": (
            rows.groupby(SURVEY)["area_m2"].transform("nunique") > 1
        ),
        "one survey has `older` beside 1+ or adults, which it includes. Keep one or the "
        "other, as with brown_trout.where_not: {age_class: older}.": (
            beside(OLDER) & beside(YEARLING, ADULT)
        ),
        "one survey has `all` beside other classes, which it includes. Keep one or the "
        "other, as with brown_trout.where_not: {age_class: all}.": (
            beside(ALL_AGES) & beside(YOUNG, YEARLING, ADULT, OLDER)
        ),
    }
    return [
        f"{table.places(rows.index[marked])}: {text}"
        for text, marked in faults.items()
        if marked.any()
    ]


def _measured_surveys(rows: pd.DataFrame) -> pd.Series:
    return rows.groupby(SURVEY)["length"].transform("count") > 0


def warn_of_overruled_cells(table: Table, notes: Notes) -> None:
    """Where a row says one thing in two ways that disagree, and only one is used."""
    frame = table.frame
    wide = frame[PASSES].notna().any(axis=1)
    table.warn(
        notes,
        wide & frame["count"].notna() & (frame["count"] != frame[PASSES].sum(axis=1)),
        "the count is not the sum of the passes, and only the passes are used. If that is right, "
        "write brown_trout.columns: {count: []}.",
    )
    table.warn(
        notes,
        wide & frame["pass"].notna(),
        "each pass has its own column, so `pass` is not used. If that is right, write "
        "brown_trout.columns: {pass: []}.",
    )
    table.warn(
        notes,
        (frame["length_m"] * frame["width_m"] / frame["area_m2"] - 1).abs() > _AREA_TOLERANCE,
        f"length × width is over {_AREA_TOLERANCE:.0%} from the area, and only the area is used. "
        "If that is right, write brown_trout.columns: {length_m: []}, and if not, {area_m2: []}.",
    )


def warn_of_unread_species(table: Table, notes: Notes) -> None:
    """Any column of words could be the species. One that is headed so puts the answer in doubt."""
    for file in table.files:
        doubts = [doubt for doubt in file.doubts if doubt.column.name == "species"]
        for unread in (unread for doubt in doubts for unread in doubt.candidates):
            if len(unread.sample) > 1 and is_species_header(unread.header, file.source):
                notes.doubt(
                    f"{some(map(quoted, unread.sample), 3)} are counted as one species. Pick one "
                    f"with brown_trout.where: {{{unread}: {quoted(unread.sample[0])}}}.",
                    places=[Place(file.name)],
                )


def warn_of_outlying_catch(table: Table, rows: pd.DataFrame, notes: Notes) -> None:
    counts = rows["count"].dropna().sort_values()
    if len(counts) <= _ENOUGH_CATCHES:
        return
    next_largest, largest = counts.iloc[-2:]
    if largest > _OUTLIER_FACTOR * max(next_largest, _ORDINARY_CATCH):
        notes.warn(
            f"a catch of {largest:,.0f} is far above the next largest, {next_largest:,.0f}. It is "
            "kept; check it.",
            places=table.places_of(counts.index[-1:]),
        )


def warn_of_split_surveys(table: Table, rows: pd.DataFrame, notes: Notes) -> None:
    days = rows[SURVEY].drop_duplicates().sort_values(SURVEY)
    close = days.groupby("reach")["date"].diff().dt.days <= _DAYS_OF_ONE_SURVEY
    frame = table.frame
    split = pd.MultiIndex.from_frame(frame[SURVEY]).isin(pd.MultiIndex.from_frame(days[close]))
    table.warn(
        notes,
        pd.Series(split, frame.index),
        f"the reach was also fished within {_DAYS_OF_ONE_SURVEY} days before. These count as "
        "surveys of their own; if they are later passes of one, give them its date.",
    )
