"""The sea trout's tables, as `finnock init` tries files against them."""

import pandas as pd

from finnock.sea_trout.covariates import RIVER_COVARIATES
from finnock.sea_trout.settings import Notation
from finnock.sea_trout.survey.ages.meanings import filled
from finnock.sea_trout.survey.ages.notation_check import fitting_notations
from finnock.sea_trout.survey.columns import SURVEY
from finnock.tables import Table
from finnock.tables.roles import Role

_FEW = 0.05


def _has_no_readings(survey: Table) -> str:
    """Any list of fish has a date, a length and an age."""
    has_counts = filled(survey.frame["smolt_age"]) | filled(survey.frame["first_spawning_age"])
    ages = survey.frame["age_formula"][filled(survey.frame["age_formula"])]
    # Two digits may be a reading, such as 13, but not among ages of one digit.
    are_years = ages.str.isdecimal().all() and (ages.str.len() == 1).mean() > _FEW
    if has_counts.any() or (fitting_notations(survey.frame) and not are_years):
        return ""
    return "Its ages are not scale readings, such as 2.1+, nor counts of river and sea years."


def _notation(surveys: list[Table]) -> dict[str, list[Notation]]:
    cells = pd.concat([survey.frame for survey in surveys], ignore_index=True)
    notations = fitting_notations(cells)
    return {"notation": notations} if notations else {}


ROLES = (
    Role(SURVEY, starts_branch=True, objection=_has_no_readings, settle=_notation),
    Role(RIVER_COVARIATES),
)
