"""The habitat table to each reach's covariates."""

import pandas as pd

from finnock.brown_trout.inputs.columns import REACH
from finnock.brown_trout.settings import Inputs, Outlook
from finnock.messages import Notes, Place, quoted, some
from finnock.tables import Schema, Table
from finnock.tables.covariates import covariate_columns
from finnock.tables.schema import ORIGIN
from finnock.tables.table import WHOLE_ROW, refuse
from finnock.tables.values.cells import words

HABITAT = Schema("habitat", (REACH,), section="brown_trout", extra=".+")
_MOST_COVARIATES = 12


def covariate_name(text: str) -> str:
    return "_".join(words(text))


def reach_covariates(
    habitat: Table, reaches: pd.Series, settings: Inputs, notes: Notes
) -> pd.DataFrame:
    frame = habitat.frame
    file = habitat.files[0].name
    offered = [name for name in frame if name not in ("file", "row", "reach", "species", ORIGIN)]
    names = offered
    if settings.covariates is not None:
        names = [covariate_name(name) for name in settings.covariates]
    used = frame["reach"].isin(reaches)
    problems = habitat.fault_messages(WHOLE_ROW)
    problems += habitat.problem(
        used & frame["reach"].duplicated(keep=False),
        "the reach is listed twice. Keep one row, or pick it with `where` beside this file's path.",
    )
    if absent := sorted(set(reaches) - set(frame["reach"])):
        problems.append(
            f"{file}: no row for reach {some(map(quoted, absent))}. Add each, translate its name "
            "under brown_trout.codes.reach, or leave out brown_trout.habitat."
        )
    if unknown := [name for name in names if name not in offered]:
        refuse(
            [
                f"{file}: no column {some(unknown)}. brown_trout.covariates can name: "
                f"{some(offered, 30)}."
            ]
        )
    kept = covariate_columns(habitat, notes, names)
    if constant := [name for name in kept if frame.loc[used, name].nunique(dropna=False) < 2]:
        notes.warn(
            f"not used, being the same in all reaches of the catches: {some(constant)}.",
            places=[Place(file)],
        )
    kept = [name for name in kept if name not in constant]
    for name in kept:
        problems += habitat.problem(
            used & frame[name].isna(),
            f"{name} has no number. Fill it in, or leave it out of brown_trout.covariates.",
        )
    if len(kept) > _MOST_COVARIATES:
        problems.append(
            f"{file}: {len(kept)} covariates are over the limit of {_MOST_COVARIATES}. Pick some "
            "as brown_trout.covariates."
        )
    refuse(problems)
    notes.tell(
        f"Covariates: {some(kept, _MOST_COVARIATES) or 'none'}. To choose, set "
        "brown_trout.covariates."
    )
    return reaches.to_frame().merge(frame[["reach", *kept]], on="reach")


def check_what_ifs(settings: Outlook, covariates: pd.Index) -> None:
    choices = some(covariates) or "there are none"
    problems = []
    for name, scenario in settings.scenarios.items():
        for given in scenario.covariates:
            if covariate_name(given) not in covariates:
                problems.append(
                    f'config, brown_trout.scenarios.{name}: "{given}" is not a covariate. Remove '
                    f"it, or use one of the habitat table's: {choices}."
                )
    refuse(problems)
