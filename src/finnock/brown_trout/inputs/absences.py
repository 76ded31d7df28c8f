"""The rows that a sheet leaves out: passes and classes in which nothing was caught."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.columns import SURVEY
from finnock.brown_trout.inputs.seasons import trout_time
from finnock.brown_trout.settings import ADULT, ALL_AGES, OLDER, YEARLING, YOUNG, Inputs
from finnock.messages import Notes, counted


@dataclass(frozen=True)
class _Absences:
    """How many were read in each way."""

    zero_passes: int
    zero_classes: int
    unrecorded_classes: int


def _expected(totals: pd.DataFrame, surveys: pd.DataFrame, recorded: set[str]) -> pd.DataFrame:
    """The surveys, with a row for each class that they should have.

    That follows from the classes that a survey lists and those that the study records.
    """

    def lists(*classes: str) -> np.ndarray:
        return _is_in(surveys, totals[totals["age_class"].isin(classes)], SURVEY)

    is_unaged = lists(ALL_AGES) | (recorded == {ALL_AGES})
    is_pooled = lists(OLDER) | recorded.isdisjoint((YEARLING, ADULT))
    if OLDER in recorded:
        is_pooled |= ~lists(YEARLING, ADULT)
    surveys_with = {
        YOUNG: ~is_unaged,
        YEARLING: ~is_unaged & ~is_pooled,
        ADULT: ~is_unaged & ~is_pooled,
        OLDER: ~is_unaged & is_pooled,
        ALL_AGES: is_unaged,
    }
    parts = [
        surveys[should_have & (age_class in recorded)].assign(age_class=age_class)
        for age_class, should_have in surveys_with.items()
    ]
    return pd.concat(parts, ignore_index=True)


def _is_in(rows: pd.DataFrame, others: pd.DataFrame, keys: list[str]) -> np.ndarray:
    """Whether each row has the same keys as one of the others."""
    matched = rows[keys].merge(others[keys].drop_duplicates(), how="left", indicator=True)
    return (matched["_merge"] == "both").to_numpy()


def with_absent_rows(
    totals: pd.DataFrame,
    passes: pd.Series,
    recorded: set[str],
    each_fish: bool,
    settings: Inputs,
    notes: Notes,
) -> pd.DataFrame:
    """Add zero catches for the rows that a survey lacks, and say how each absence was read.

    `passes` is the last pass of each survey, and `recorded` the classes that crews looked for.
    A sheet that lists `each_fish` leaves out no class.
    """
    if passes.empty:
        return totals.iloc[:0]
    surveys = passes.rename("passes").reset_index()
    surveys["cohort"] = trout_time(surveys["date"], settings)["cohort"]
    classes = _expected(totals, surveys, recorded)
    classes["is_listed"] = _is_in(classes, totals, [*SURVEY, "age_class"])
    is_absent = ~classes["is_listed"]
    if settings.absent_classes != "zero":
        is_unrecorded = is_absent
    elif each_fish:
        is_unrecorded = pd.Series(False, classes.index)
    else:
        # A class tallied on another day that year may not have been looked for on this one.
        tallied = totals.merge(surveys[["date", "cohort"]].drop_duplicates())
        is_unrecorded = is_absent & _is_in(classes, tallied, ["reach", "cohort", "age_class"])
    # A survey with only other fish has a warning of its own.
    is_zero_class = is_absent & ~is_unrecorded & _is_in(classes, totals, SURVEY)

    rows = _fished_passes(classes[~is_unrecorded], totals)
    absences = _Absences(
        zero_passes=int((rows["is_listed"] & rows["count"].isna()).sum()),
        zero_classes=int(is_zero_class.sum()),
        unrecorded_classes=int(is_unrecorded.sum()),
    )
    _report(absences, each_fish, notes)
    return rows[totals.columns].fillna({"count": 0})


def _fished_passes(classes: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    """A row for each class and pass, whose count is empty where the sheet has no such row."""
    rows = classes.loc[classes.index.repeat(classes["passes"].astype(int))]
    rows = rows.assign(**{"pass": rows.groupby(level=0).cumcount() + 1.0})
    rows = rows.merge(totals, how="left", on=[*SURVEY, "age_class", "pass"], indicator=True)
    # A pass that is listed without a count was not fished, and so nor were the later ones.
    rows["is_unfished"] = (rows["_merge"] == "both") & rows["count"].isna()
    return rows[~rows.groupby([*SURVEY, "age_class"])["is_unfished"].cummax()]


def _report(absences: _Absences, each_fish: bool, notes: Notes) -> None:
    notes.tell("A survey is taken to end with its last recorded pass.")
    say = notes.tell if each_fish else notes.warn
    if absences.zero_passes:
        say(
            f"{counted(absences.zero_passes, 'row')} absent from a pass that was fished: read "
            "as zero catch."
        )
    if absences.zero_classes:
        if not each_fish:
            notes.assume("an age class that a survey does not list was looked for and not caught")
        say(
            f"{counted(absences.zero_classes, 'time')} a survey lacks a whole age class: read as "
            "zero catch. If those fish were not recorded, set brown_trout.absent_classes: "
            "not_recorded."
        )
    if absences.unrecorded_classes:
        say(
            f"{counted(absences.unrecorded_classes, 'time')} a survey lacks a whole age class and "
            "is read as not recorded, by that setting or since the class was caught on another "
            "day that year."
        )
