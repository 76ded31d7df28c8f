"""The rows that a sheet leaves out: passes and classes in which nothing was caught."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.columns import SURVEY
from finnock.brown_trout.inputs.seasons import trout_time
from finnock.brown_trout.settings import ADULT, ALL_AGES, OLDER, YEARLING, YOUNG, Inputs
from finnock.messages import Notes, counted


@dataclass
class _Absences:
    """How many were read in each way."""

    zero_passes: int = 0
    zero_classes: int = 0
    unrecorded_classes: int = 0


def _expected(present: set[str], recorded: set[str]) -> set[str]:
    """The classes that a survey should have, from those it lists and those the study records."""
    if ALL_AGES in present or recorded == {ALL_AGES}:
        return {ALL_AGES}
    pooled = OLDER in present or recorded.isdisjoint((YEARLING, ADULT))
    split_unknown = OLDER in recorded and present.isdisjoint((YEARLING, ADULT))
    return recorded & ({YOUNG, OLDER} if pooled or split_unknown else {YOUNG, YEARLING, ADULT})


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
    count_of = totals.set_index([*SURVEY, "age_class", "pass"])["count"].to_dict()
    listed = totals.groupby(SURVEY, sort=False)["age_class"].agg(set).to_dict()
    dates = passes.index.to_frame(index=False)["date"]
    cohort_of = dict(zip(dates, trout_time(dates, settings)["cohort"], strict=True))
    in_year = totals.groupby(["reach", totals["date"].map(cohort_of)])["age_class"].agg(set)
    rows = []
    absences = _Absences()
    for (reach, date), last in passes.items():
        present = listed.get((reach, date), set())
        for age_class in _expected(present, recorded):
            if age_class not in present:
                # A class tallied on another day that year may not have been looked for on this one.
                elsewhere = age_class in in_year.get((reach, cohort_of[date]), ())
                if settings.absent_classes != "zero" or (elsewhere and not each_fish):
                    absences.unrecorded_classes += 1
                    continue
                if present:  # a survey with only other fish has a warning of its own
                    absences.zero_classes += 1
            for run in range(1, int(last) + 1):
                row = (reach, date, age_class, run)
                if age_class in present and row not in count_of:
                    absences.zero_passes += 1
                count = count_of.get(row, 0)
                if np.isnan(count):  # not fished, and so nor were the later passes
                    break
                rows.append((*row, count))
    _report(absences, each_fish, notes)
    return pd.DataFrame(rows, columns=totals.columns).astype(totals.dtypes)


def _report(absences: _Absences, each_fish: bool, notes: Notes) -> None:
    notes.tell("Passes after a survey's last recorded one are read as not fished.")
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
