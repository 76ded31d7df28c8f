"""What `finnock check` says about a survey."""

from pathlib import Path

from finnock.messages import Notes, counted
from finnock.sea_trout.covariates import read_covariates
from finnock.sea_trout.effort import refuse_too_much_resampling
from finnock.sea_trout.settings import SeaTroutSettings
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.steps import CleanSurvey, clean_survey
from finnock.sea_trout.survey.glance import at_a_glance
from finnock.sea_trout.survey.reading import read_survey
from finnock.sea_trout.survey.rivers import check_river_settings, select_rivers

_MOST_ROWS_A_REASON = 3


def check_inputs(settings: SeaTroutSettings, notes: Notes, folder: Path) -> None:
    table = read_survey(settings, notes, folder)
    # The seed only decides imputed ages, not which fish are kept.
    survey = clean_survey(table, settings, 0, notes)
    if not survey.fish.empty:
        _tell_tally(survey, notes)
        _tell_rows_to_mend(survey, notes)
    check_river_settings(survey.fish, settings)
    read_covariates(settings, notes, folder)
    refuse_too_much_resampling(select_rivers(survey.fish, settings, notes), settings)
    notes.sum_up(at_a_glance(table, survey))


def _tell_tally(survey: CleanSurvey, notes: Notes) -> None:
    lines = [f"{len(survey.fish):,} fish are usable; rows left out: {len(survey.exclusions):,}."]
    for step in survey.cleaning_steps.itertuples():
        if step.removed > 0:
            lines.append(f"  {step.removed:>7,}  {step.reason}")
    notes.tell("\n".join(lines))


def _tell_rows_to_mend(survey: CleanSurvey, notes: Notes) -> None:
    mendable = survey.exclusions[survey.exclusions["reason"].isin(reasons.MENDABLE)]
    if mendable.empty:
        return
    lines = [f"Rows to mend ({len(mendable):,}; a run lists them all in exclusions.csv):"]
    for reason, rows in mendable.groupby("reason", sort=False):
        for row in rows.head(_MOST_ROWS_A_REASON).itertuples():
            lines.append(f"  {row.file}, row {row.row}: {reason}. {row.detail}".rstrip())
        if (unlisted := len(rows) - _MOST_ROWS_A_REASON) > 0:
            lines.append(f"  and {counted(unlisted, 'more row')}: {reason}.")
    notes.tell("\n".join(lines))
