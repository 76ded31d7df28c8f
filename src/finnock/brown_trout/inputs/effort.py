"""Where and how often crews fished: areas, and passes that only other species' rows show."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.columns import CATCHES, MOST_PASSES, PASSES, SURVEY
from finnock.brown_trout.inputs.labels import pass_number
from finnock.brown_trout.settings import Inputs
from finnock.messages import Notes
from finnock.study.settings import Source
from finnock.tables import Table, read_table
from finnock.tables.values.cells import key

_SPECIES = re.compile(r".*(species|espece|taxon).*|spp?|art|fishname|(common|latin|scientific)name")


def tidy_surveys(table: Table, notes: Notes) -> None:
    """One spelling for each reach, days without times, passes as numbers, and areas."""
    frame = table.frame
    frame["date"] = frame["date"].dt.normalize()
    frame["reach"] = frame.groupby(frame["reach"].str.casefold())["reach"].transform("first")
    frame["pass"] = frame["pass"].map({text: pass_number(text) for text in frame["pass"].unique()})
    frame["pass"] = frame["pass"].astype(float)
    if table.has("width_m") and not table.has("length_m") and _is_reach_length(table):
        frame["length_m"] = frame["length"]
        frame["length"] = np.nan
        notes.warn("The length is the same in all of a survey's rows, so is the reach's, in m.")
    frame["area_m2"] = frame["area_m2"].fillna(frame["length_m"] * frame["width_m"])


def _is_reach_length(table: Table) -> bool:
    unstated = not any("length" in file.stated_units for file in table.files)
    return bool(unstated and table.frame.groupby(SURVEY)["length"].nunique().max() == 1)


def _for_all_species(source: Source) -> Source:
    named = set(map(key, source.columns.get("species", ())))
    where = {
        header: values
        for header, values in source.where.items()
        if not (_SPECIES.fullmatch(key(header)) or key(header) in named)
    }
    return source.model_copy(update={"where": where})


def fished_for_any_species(settings: Inputs, reaches: pd.Series, folder: Path) -> pd.DataFrame:
    """By reach and date, the `passes` and `area_m2` of a study that picks one species of several.

    Surveys that `where` leaves out for anything else stay out.
    """
    parts = []
    for source in settings.catches:
        trout_only = source.inheriting(settings)
        all_species = _for_all_species(trout_only)
        if all_species.where != trout_only.where:
            table = read_table(all_species, CATCHES, folder=folder)
            tidy_surveys(table, Notes())
            parts.append(table.frame)
    if not parts:
        return pd.DataFrame(columns=[*SURVEY, "passes", "area_m2"]).set_index(SURVEY)
    frame = pd.concat(parts, ignore_index=True)
    # Later entries win: the trout rows' spelling, or else the first in the file.
    spelling = {name.casefold(): name for name in [*frame["reach"][::-1], *reaches]}
    last_column = np.where(frame[PASSES].notna(), np.arange(1, MOST_PASSES + 1), 0).max(axis=1)
    counted = frame["count"].notna() | frame["count"].isna().all()
    frame = frame.assign(
        reach=frame["reach"].str.casefold().map(spelling),
        passes=np.fmax(last_column, frame["pass"].where(counted & (frame["pass"] <= MOST_PASSES))),
        area_m2=frame["area_m2"].where(frame["area_m2"] > 0),
    )
    surveys = frame[(frame["reach"] != "") & (frame["passes"] > 0)].groupby(SURVEY)
    return surveys.agg(passes=("passes", "max"), area_m2=("area_m2", "first"))
