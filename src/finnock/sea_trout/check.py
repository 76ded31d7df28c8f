"""What `finnock check` says about a survey."""

from pathlib import Path

from finnock.messages import Notes, some
from finnock.sea_trout.covariates import read_covariates
from finnock.sea_trout.settings import SeaTroutSettings
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey
from finnock.sea_trout.survey.rivers import check_river_settings, select_rivers

_MOST_ROWS_LISTED = 100


def check_inputs(settings: SeaTroutSettings, notes: Notes, folder: Path) -> None:
    # The seed only decides imputed ages, not which fish are kept.
    survey = clean_survey(read_survey(settings, notes, folder), settings, 0, notes)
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
    rivers = select_rivers(survey.fish, settings, notes)
    notes.tell(f"Rivers: {some((f'{row.river} ({row.n})' for row in rivers.itertuples()), 60)}.")
