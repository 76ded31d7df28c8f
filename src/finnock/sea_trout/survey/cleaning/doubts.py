"""What the owner has to hear: a misread file, rows left out, and odd fish that were kept."""

from finnock.messages import InputError, counted, some
from finnock.sea_trout.scales.reading import WINTER
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.result_tables import exclusion_table, step_table
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.sea_trout.survey.cleaning.units import USUAL_MEDIAN_LENGTH
from finnock.tables.table import refuse

_MOST_USUAL_SEA_WINTERS = 6


def refuse_misread_files(rows: SurveyRows) -> None:
    refuse(rows.problems)


def report_exclusions(rows: SurveyRows) -> None:
    table, rivers, notes = rows.table, rows.fish["river"], rows.notes
    mendable = []
    for reason in reasons.MENDABLE:
        lost = rows.reason == reason
        examples = some((text for text in rows.detail[lost].unique() if text), 1)
        mendable += table.problem(
            lost, f"left out, {reason}{f' ({examples})' if examples else ''}."
        )
    if not rows.kept.any():
        steps = step_table(exclusion_table(rows), 0)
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
        for text in table.fault_messages(column, rows=rows.kept):
            notes.warn(f"{text} The fish are kept without it.")
    for text in table.fault_messages("age_reliable"):
        notes.warn(f"{text} Those ages count as unreliable.")
    unaged, kept = (rows.reason == reasons.NO_SMOLT_AGE).sum(), rows.kept.sum()
    if unaged > 0.05 * (unaged + kept):
        notes.warn(
            f"{counted(unaged, 'fish', 'fish')} ({unaged / (unaged + kept):.0%} of those otherwise "
            "usable) were left out for an unreadable smolt age. To keep them, set "
            "sea_trout.unknown_smolt_age: impute.",
            bears_on=rivers[rows.reason == reasons.NO_SMOLT_AGE],
        )
    accounted = set(rivers[rows.kept | (rows.reason == reasons.MARINE)])
    if emptied := sorted(set(rivers) - accounted - {""}):
        notes.warn(
            f"No usable fish are left from {some(emptied)}. exclusions.csv says why.",
            bears_on=emptied,
        )


def warn_of_doubtful_fish(rows: SurveyRows) -> None:
    table, kept, notes = rows.table, rows.fish[rows.kept], rows.notes
    small = USUAL_MEDIAN_LENGTH[0]
    doubts = {
        "a weight of 0 or less is taken as no weight.": table.frame["weight"][kept.index] <= 0,
        f"under {small} mm, yet kept as fish back from the sea. If they are juveniles or in cm, "
        "correct them or raise sea_trout.min_length.": kept["length"] < small,
        f"more than {_MOST_USUAL_SEA_WINTERS} winters at sea without spawning, yet kept. Check the "
        "reading.": kept["marks"].str.count(WINTER) > _MOST_USUAL_SEA_WINTERS,
    }
    for text, odd in doubts.items():
        if odd.any():
            notes.warn(f"{table.places(kept.index[odd])}: {text}")
