"""What the owner has to hear: a misread file, rows left out, and odd fish that were kept."""

from functools import partial

import pandas as pd

from finnock.messages import InputError, counted, some
from finnock.sea_trout.scales.reading import WINTER
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.result_tables import exclusion_table, step_table
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.sea_trout.survey.cleaning.units import USUAL_MEDIAN_LENGTH
from finnock.tables.table import refuse

_MOST_USUAL_SEA_WINTERS = 6
# Where spawning marks were not recorded, the years of spawning are among these.
_MOST_USUAL_SEA_YEARS = 12
_MOST_SHARE_WITHOUT_SMOLT_AGE = 0.05


def refuse_misread_files(rows: SurveyRows) -> None:
    refuse(rows.problems)


def report_exclusions(rows: SurveyRows) -> None:
    only_compares_readers = rows.fish["length"].isna().all() and not (
        rows.evidence["second_readings"].empty or len(rows.table.faults.query("column == 'length'"))
    )
    if only_compares_readers:
        rows.notes.warn(
            "The survey has no lengths, so only its readers are compared. The age-length key, "
            "growth, the life cycle and the plates need lengths. If the file has them, name them "
            'as with sea_trout.columns: {length: "your header"}.'
        )
        return
    if not rows.kept.any():
        raise _no_usable_fish(rows)
    for reason in reasons.MENDABLE:
        rows.warn_of_cells(rows.detail[rows.reason == reason], partial(_left_out, reason))
    for column in ("date", "weight", "thawed_weight", "thawed_length"):
        _warn_of_unreadable_cells(rows, column, "The fish are kept without it.", only_kept=True)
    _warn_of_unreadable_cells(
        rows, "age_reliable", "Those ages count as unreliable.", only_kept=False
    )
    _warn_of_lost_smolt_ages(rows)
    _warn_of_emptied_rivers(rows)


def _left_out(reason: str, details: pd.Series) -> str:
    examples = details[details != ""].unique()
    if len(examples) == 0:
        finding = f"left out, {reason}."
    elif len(examples) == 1:
        finding = f"left out, {reason} ({examples[0]})."
    else:
        finding = f"left out, {reason} (for example, {examples[0]})."
    return f"{finding} {reasons.REMEDIES.get(reason, '')}".rstrip()


def _no_usable_fish(rows: SurveyRows) -> InputError:
    steps = step_table(exclusion_table(rows), 0)
    steps = steps[steps["removed"] > 0]
    tally = ", ".join(f"{step.reason}: {step.removed:,}" for step in steps.itertuples())
    problems = [
        f"{some(file.name for file in rows.table.files)}: no usable fish ({tally}). Check "
        "sea_trout.columns, sea_trout.units and sea_trout.notation against the file."
    ]
    for reason in reasons.MENDABLE:
        lost = rows.reason == reason
        problems += rows.table.problem(lost, _left_out(reason, rows.detail[lost]))
    return InputError(*problems)


def _warn_of_unreadable_cells(
    rows: SurveyRows, column: str, consequence: str, *, only_kept: bool
) -> None:
    """One warning for each kind of fault in the column."""

    def wording(fault: str, texts: pd.Series) -> str:
        return f"{rows.table.fault_remark(column, fault, texts)} {consequence}"

    faults = rows.table.faults[rows.table.faults["column"] == column]
    if only_kept:
        faults = faults[faults["index"].isin(rows.fish.index[rows.kept])]
    for fault, cells in faults.groupby("fault", sort=False):
        rows.warn_of_cells(cells.set_index("index")["text"], partial(wording, fault))


def _warn_of_lost_smolt_ages(rows: SurveyRows) -> None:
    lost = rows.reason == reasons.NO_SMOLT_AGE
    otherwise_usable = lost.sum() + rows.kept.sum()
    if lost.sum() > _MOST_SHARE_WITHOUT_SMOLT_AGE * otherwise_usable:
        rows.notes.warn(
            f"{counted(lost.sum(), 'fish', 'fish')} ({lost.sum() / otherwise_usable:.0%} of those "
            "otherwise usable in the survey) were left out for an unreadable smolt age. To keep "
            "them, set sea_trout.unknown_smolt_age: impute.",
            bears_on=rows.fish["river"][lost],
        )


def _warn_of_emptied_rivers(rows: SurveyRows) -> None:
    rivers = rows.fish["river"]
    accounted_for = set(rivers[rows.kept | (rows.reason == reasons.MARINE)])
    emptied = sorted(set(rivers) - accounted_for - {""})
    if emptied:
        rows.notes.warn(
            f"No usable fish are left from {some(emptied)}. exclusions.csv says why.",
            bears_on=emptied,
        )


def warn_of_doubtful_fish(rows: SurveyRows) -> None:
    rows.warn(
        rows.kept & (rows.table.frame["weight"] <= 0),
        "a weight of 0 or less is taken as no weight.",
    )
    shortest_usual = USUAL_MEDIAN_LENGTH[0]
    rows.warn(
        rows.kept & (rows.fish["length"] < shortest_usual),
        f"under {shortest_usual} mm, yet kept as fish back from the sea. If they are juveniles or "
        "in cm, correct them or raise sea_trout.min_length.",
    )
    winters = rows.fish["marks"].str.count(WINTER)
    marks_recorded = rows.fish["marks_recorded"]
    rows.warn(
        rows.kept & ~marks_recorded & (winters > _MOST_USUAL_SEA_YEARS),
        f"more than {_MOST_USUAL_SEA_YEARS} years since going to sea, yet kept. Check the ages.",
    )
    rows.warn(
        rows.kept & marks_recorded & (winters > _MOST_USUAL_SEA_WINTERS),
        f"more than {_MOST_USUAL_SEA_WINTERS} winters at sea without spawning, yet kept. Check the "
        "reading.",
    )
