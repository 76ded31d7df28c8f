"""From survey rows to fish. Every row ends among the fish or, once, among the exclusions."""

from dataclasses import dataclass

import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.cleaning import (
    ages,
    capture,
    condition_filter,
    doubts,
    identity,
    lab_records,
    lengths,
    repeated_rows,
    thaw_calibration,
    units,
)
from finnock.sea_trout.survey.cleaning.result_tables import (
    exclusion_table,
    fish_table,
    reading_table,
    step_table,
)
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.tables import Table

STEPS = (
    # Read what each row says.
    capture.read_rivers,
    capture.read_times,
    identity.read_ids,
    identity.read_sexes,
    thaw_calibration.read_sizes,
    ages.read_readings,
    units.check_units,
    doubts.refuse_misread_files,
    # Leave rows out, in the order of reasons.py.
    identity.drop_misaligned,
    identity.read_counts,
    capture.drop_without_river_or_year,
    repeated_rows.keep_one_row_a_fish,
    lengths.drop_without_length,
    ages.drop_juveniles,
    lengths.drop_odd_lengths,
    condition_filter.drop_odd_condition,
    ages.drop_unread,
    ages.drop_unreliable,
    capture.drop_marine_catches,
    ages.impute_or_drop_unknown_smolt_ages,
    # Readers can be compared even where no fish is left.
    lab_records.read_second_readings,
    # Tell the owner.
    doubts.report_exclusions,
    capture.warn_of_unread_rivers,
    identity.warn_of_repeated_fish,
    identity.warn_of_several_species,
    capture.warn_of_runs_across_new_year,
    doubts.warn_of_doubtful_fish,
    # Keep what the scale lab needs.
    lab_records.keep_unaged_fish,
    lab_records.read_scales,
    # So that a plate shows only its own river's rows.
    capture.assign_warnings_to_rivers,
)


@dataclass(frozen=True)
class CleanSurvey:
    fish: pd.DataFrame
    exclusions: pd.DataFrame
    cleaning_steps: pd.DataFrame
    readings: pd.DataFrame
    thaw_fits: pd.DataFrame
    thaw_pairs: pd.DataFrame
    condition: pd.DataFrame
    unaged: pd.DataFrame
    second_readings: pd.DataFrame
    scales: pd.DataFrame


def clean_survey(table: Table, settings: Cleaning, seed: int, notes: Notes) -> CleanSurvey:
    """Raises InputError for wrong units, a wrong notation or nothing to use; never for a row."""
    rows = SurveyRows(table, settings, seed, notes)
    for step in STEPS:
        step(rows)
    fish = fish_table(rows)
    exclusions = exclusion_table(rows)
    return CleanSurvey(
        fish,
        exclusions,
        step_table(exclusions, int(rows.kept.sum())),
        reading_table(rows),
        **rows.evidence,
    )
