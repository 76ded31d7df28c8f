"""The record of which rows fell out and why, and what the user is told about it."""

import pandas as pd

from finnock.messages import InputError, Notes, counted, some
from finnock.sea_trout.scales.notations import WINTER
from finnock.sea_trout.survey import columns as survey
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.thaw_calibration import (
    USUAL_MEDIAN_LENGTH,
)
from finnock.tables import Table

_MOST_USUAL_SEA_WINTERS = 6


class Sieve:
    """Remembers the first reason for which each row fell out."""

    def __init__(self, index: pd.Index) -> None:
        self.reason = pd.Series("", index, dtype=str)
        self.detail = pd.Series("", index, dtype=str)

    @property
    def kept(self) -> pd.Series:
        return self.reason == ""

    def drop(self, rows: pd.Series, reason: str, detail: pd.Series | str = "") -> None:
        fresh = rows & self.kept
        self.reason = self.reason.mask(fresh, reason)
        self.detail = self.detail.mask(fresh, detail)


def report_exclusions(
    table: Table, rivers: pd.Series, sieve: Sieve, steps: pd.DataFrame, notes: Notes
) -> None:
    mendable = []
    for reason in reasons.MENDABLE:
        rows = sieve.reason == reason
        examples = some((text for text in sieve.detail[rows].unique() if text), 1)
        mendable += table.problem(
            rows, f"left out, {reason}{f' ({examples})' if examples else ''}."
        )
    if not sieve.kept.any():
        taken = steps[steps["removed"] > 0]
        tally = ", ".join(f"{step.reason}: {step.removed:,}" for step in taken.itertuples())
        raise InputError(
            f"{some(file.name for file in table.files)}: no usable fish ({tally}). Check "
            "sea_trout.columns, sea_trout.units and sea_trout.notation against the file.",
            *mendable,
        )
    for text in mendable:
        notes.warn(text)
    for column in ("date", "weight", "thawed_weight", "thawed_length"):
        for text in table.fault_messages(column, rows=sieve.kept):
            notes.warn(f"{text} The fish are kept without it.")
    for text in table.fault_messages("age_reliable"):
        notes.warn(f"{text} Those ages count as unreliable.")
    unaged, kept = (sieve.reason == reasons.NO_SMOLT_AGE).sum(), sieve.kept.sum()
    if unaged > 0.05 * (unaged + kept):
        notes.warn(
            f"{counted(unaged, 'fish', 'fish')} ({unaged / (unaged + kept):.0%} of those otherwise "
            "usable) were left out for an unreadable smolt age. To keep them, set "
            "sea_trout.unknown_smolt_age: impute."
        )
    accounted = set(rivers[sieve.kept | (sieve.reason == reasons.MARINE)])
    if emptied := sorted(set(rivers) - accounted - {""}):
        notes.warn(f"No usable fish are left from {some(emptied)}. exclusions.csv says why.")
    survey.report_repeats(table, sieve.kept, notes)


def report_doubts(table: Table, kept: pd.DataFrame, notes: Notes) -> None:
    small = USUAL_MEDIAN_LENGTH[0]
    doubts = {
        "a weight of 0 or less is taken as no weight.": table.frame["weight"][kept.index] <= 0,
        f"under {small} mm, yet kept as fish back from the sea. If they are juveniles or in cm, "
        "correct them or raise sea_trout.min_length.": kept["length"] < small,
        f"more than {_MOST_USUAL_SEA_WINTERS} winters at sea without spawning, yet kept. Check the "
        "reading.": kept["marks"].str.count(WINTER) > _MOST_USUAL_SEA_WINTERS,
    }
    for text, rows in doubts.items():
        if rows.any():
            notes.warn(f"{table.places(kept.index[rows])}: {text}")
