"""Surveys by mark and recapture, whose three counts stand in place of passes."""

import pandas as pd

from finnock.brown_trout.inputs.columns import PASSES, RECAPTURE_COUNTS, SURVEY
from finnock.brown_trout.inputs.problems import overlap_problems
from finnock.brown_trout.settings import ALL_AGES
from finnock.messages import Notes
from finnock.recapture import FEWEST_RECAPTURES
from finnock.tables import Table
from finnock.tables.table import refuse

COLUMNS = ["reach", "year", "date", "age_class", "area_m2", *RECAPTURE_COUNTS]


def read_recaptures(table: Table, notes: Notes) -> pd.DataFrame:
    """A row for each survey and age class. Rows by length, or of ages in one class, are summed."""
    rows = table.frame[table.frame["by_marking"]]
    rows = rows.assign(age_class=rows["age_class"].replace("", ALL_AGES))
    refuse(_problems(table, rows))
    by_class = rows.groupby([*SURVEY, "age_class"])
    recaptures = by_class[RECAPTURE_COUNTS].sum().astype(int).reset_index()
    recaptures = recaptures.join(rows.groupby(SURVEY)["area_m2"].first(), on=SURVEY)
    recaptures["year"] = recaptures["date"].dt.year
    if len(rows):
        notes.assume(
            "between marking and recapture no fish entered or left, no mark was lost, and marked "
            "fish were as easily caught as others"
        )
    is_sparse = by_class["recaptured"].transform("sum") < FEWEST_RECAPTURES
    if is_sparse.any():
        notes.warn(
            f"with fewer than {FEWEST_RECAPTURES} recaptures, the estimate may be too low.",
            places=table.places_of(rows.index[is_sparse]),
        )
    return recaptures[COLUMNS]


def _problems(table: Table, rows: pd.DataFrame) -> list[str]:
    frame = table.frame
    has_passes = frame["single"] | frame[["count", *PASSES]].notna().any(axis=1)
    is_depleted = has_passes.groupby([frame["reach"], frame["date"]]).transform("any")
    faults = {
        "marked, caught and recaptured must all be filled in. Enter 0 for no fish.": (
            rows[RECAPTURE_COUNTS].isna().any(axis=1)
        ),
        "more fish were recaptured than were marked. Correct the counts.": (
            rows["recaptured"] > rows["marked"]
        ),
        "more fish were recaptured than were caught. `caught` is all the fish of the second run, "
        "with and without marks.": rows["recaptured"] > rows["caught"],
        "one survey has both passes and recaptures. Keep one or the other.": (
            is_depleted[rows.index]
        ),
        "the same reach, date and age class occur twice. Add them up, or remove one.": (
            rows.duplicated([*SURVEY, "code", "length"], keep=False)
        ),
    }
    return [
        f"{table.places(rows.index[is_faulty])}: {text}"
        for text, is_faulty in faults.items()
        if is_faulty.any()
    ] + overlap_problems(table, rows)
