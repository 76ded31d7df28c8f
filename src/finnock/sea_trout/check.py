"""What `finnock check` says about a survey."""

from pathlib import Path

from finnock.messages import Notes
from finnock.sea_trout.covariates import read_covariates
from finnock.sea_trout.effort import refuse_too_much_resampling
from finnock.sea_trout.settings import SeaTroutSettings
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.glance import at_a_glance
from finnock.sea_trout.survey.reading import read_survey
from finnock.sea_trout.survey.rivers import check_river_settings, select_rivers

_MOST_ROWS_LISTED = 100


def check_inputs(settings: SeaTroutSettings, notes: Notes, folder: Path) -> None:
    # The seed only decides imputed ages, not which fish are kept.
    table = read_survey(settings, notes, folder)
    survey = clean_survey(table, settings, 0, notes)
    steps = survey.cleaning_steps[survey.cleaning_steps["removed"] > 0]
    tally = "".join(f"\n  {step.removed:>7,}  {step.reason}" for step in steps.itertuples())
    notes.tell(
        f"{len(survey.fish):,} fish are usable; rows left out: {len(survey.exclusions):,}.{tally}"
    )
    mendable = survey.exclusions[survey.exclusions["reason"].isin(reasons.MENDABLE)]
    if len(mendable):
        notes.tell(
            f"Rows to mend ({min(len(mendable), _MOST_ROWS_LISTED)} of {len(mendable):,}):"
            + "".join(
                f"\n  {row.file}, row {row.row}: {row.reason}. {row.detail}".rstrip()
                for row in mendable.head(_MOST_ROWS_LISTED).itertuples()
            )
        )
    check_river_settings(survey.fish, settings)
    read_covariates(settings, notes, folder)
    refuse_too_much_resampling(select_rivers(survey.fish, settings, notes), settings)
    notes.sum_up(at_a_glance(table, survey))
