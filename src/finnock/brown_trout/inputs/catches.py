"""Removal catches, by class, length or single fish, to one row for each class and pass."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs import lengths
from finnock.brown_trout.inputs.absences import with_absent_rows
from finnock.brown_trout.inputs.columns import CATCHES, PASSES, RECAPTURE_COUNTS, SURVEY
from finnock.brown_trout.inputs.effort import (
    fished_for_any_species,
    tidy_surveys,
    warn_of_lost_effort,
)
from finnock.brown_trout.inputs.labels import age_classes, plain_code
from finnock.brown_trout.inputs.problems import (
    cell_problems,
    survey_problems,
    warn_of_outlying_catch,
    warn_of_overruled_cells,
    warn_of_split_surveys,
    warn_of_unread_species,
)
from finnock.brown_trout.inputs.recaptures import read_recaptures
from finnock.brown_trout.settings import ADULT, ALL_AGES, OLDER, YEARLING, YOUNG, Inputs
from finnock.messages import Notes, counted, joined_labels
from finnock.tables import Table, read_table
from finnock.tables.meaning.species import only_species
from finnock.tables.table import refuse

_ORDER = [*SURVEY, "age_class", "pass"]


@dataclass(frozen=True)
class Catches:
    """`counts` has reach, date, age_class, pass, count and area_m2, with every fished pass.

    `lengths` tallies the fish that were classed by length. Surveys by mark and recapture are only
    in `recaptures`.
    """

    counts: pd.DataFrame
    lengths: pd.DataFrame
    recaptures: pd.DataFrame
    origin: str


def read_catches(settings: Inputs, notes: Notes, folder: Path) -> Catches:
    table = read_table(settings.catches, CATCHES, settings, notes, folder)
    each_fish = _tidy(table, settings, notes)
    others = fished_for_any_species(table, folder)
    recaptures = read_recaptures(table, notes)
    others = others[~others.index.isin(pd.MultiIndex.from_frame(recaptures[SURVEY]))]
    rows = _long(replace(table, frame=table.frame[~table.frame["by_marking"]]), others, notes)
    refuse(survey_problems(table, rows))
    warn_of_outlying_catch(table, rows, notes)
    warn_of_split_surveys(table, rows, notes)
    warn_of_overruled_cells(table, notes)
    warn_of_unread_species(table, notes)
    classed, measured = _classed(rows, settings, notes)
    totals = classed.groupby(_ORDER, sort=False)["count"].sum(min_count=1).reset_index()
    sources = [file.source for file in table.files]
    species = settings.species or only_species(table.frame["species"], sources) or "trout"
    surveys = _surveys(rows, others, species, notes)
    warn_of_lost_effort(table, surveys["passes"], folder, notes)
    recorded = set(totals["age_class"]) or {ALL_AGES}
    if len(measured):
        recorded |= (
            {YOUNG, OLDER} if len(settings.length_classes) == 1 else {YOUNG, YEARLING, ADULT}
        )
    whole = each_fish or len(measured) > 0
    counts = with_absent_rows(totals, surveys["passes"].dropna(), recorded, whole, settings, notes)
    if counts.empty and recaptures.empty:
        refuse(
            [
                f"{table.files[0].name}: no row has a count. Fill them in, or "
                "name the right column under brown_trout.columns.count."
            ]
        )
    counts = counts.join(surveys["area_m2"].astype(float), on=SURVEY)
    origin = table.origin
    if settings.stand_in_area and any(
        part["area_m2"].isna().any() for part in (counts, recaptures)
    ):
        recaptures = recaptures.fillna({"area_m2": settings.stand_in_area})
        counts = counts.fillna({"area_m2": settings.stand_in_area})
        origin = joined_labels(origin, "stand-in area")
        notes.assume(f"a survey with no area covered {settings.stand_in_area:g} m²")
    elif settings.stand_in_area:
        notes.warn("brown_trout.stand_in_area is not used: every survey has an area.")
    counts = counts.astype({"pass": int, "count": int}).sort_values(_ORDER, ignore_index=True)
    return Catches(counts, measured, recaptures, origin)


def _surveys(rows: pd.DataFrame, others: pd.DataFrame, species: str, notes: Notes) -> pd.DataFrame:
    """By reach and date, the `passes` and `area_m2`. `others` has those of all species' rows."""
    with_passes = rows.assign(passes=rows["pass"].where(rows["count"].notna()))
    picked = with_passes[[*SURVEY, "passes", "area_m2"]]
    both = pd.concat([picked, others.reset_index()]) if len(others) else picked
    surveys = both.groupby(SURVEY).agg(passes=("passes", "max"), area_m2=("area_m2", "first"))
    if empty := len(surveys) - len(picked.drop_duplicates(SURVEY)):
        notes.warn(
            f"{counted(empty, 'survey')} caught only fish that the config leaves out: read as no "
            f"{species}."
        )
    return surveys


def _tidy(table: Table, settings: Inputs, notes: Notes) -> bool:
    """Check each cell, and give each row a class and a count. True if the rows are single fish."""
    frame = table.frame
    tidy_surveys(table, notes)
    frame["code"] = frame["age_class"].map(
        {text: plain_code(text) for text in frame["age_class"].unique()}
    )
    written = frame["age_class"]
    frame["age_class"] = age_classes(written, notes)
    frame["length"] = frame["length"].mask(frame["length"] == 0)
    frame["by_marking"] = frame[RECAPTURE_COUNTS].notna().any(axis=1)
    by_length = (frame["age_class"] == "") & frame["length"].notna() & ~frame["by_marking"]
    tallies = {"count", "pass_1", "marked"}
    uncounted = [file.name for file in table.files if tallies.isdisjoint(file.columns)]
    frame["single"] = frame["file"].isin(uncounted)
    lengths.centimetres_to_mm(table, by_length, notes)
    refuse(cell_problems(table, written) + lengths.length_problems(table, by_length))
    if settings.length_classes and not by_length.any():
        notes.warn("brown_trout.length_classes is not used: no fish has a length and no age.")
    blank = (frame["age_class"] == "") & frame["length"].isna()
    # A pass's only row, with nothing on it, is how a sheet says that the pass was empty.
    placeholder = frame["single"] & blank & ~frame.duplicated([*SURVEY, "pass"], keep=False)
    table.warn(notes, placeholder, "there is no length or age: read as a pass with no fish.")
    frame.loc[frame["single"], "count"] = 1.0
    frame.loc[placeholder, "count"] = 0.0
    if table.has("length") and frame["length"].notna().any() and not by_length.any():
        notes.tell(
            "Every measured fish has an age, so the lengths are not used. To class by length, "
            "write brown_trout.columns: {age_class: []}."
        )
    return bool(frame["single"].all())


def _long(table: Table, others: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Keeps the table's index, for messages. A row that says a pass has no count keeps NaN."""
    frame = table.frame
    keys = [*SURVEY, "area_m2", "age_class", "code", "length", "single"]
    wide = frame[PASSES].notna().any(axis=1)
    table.warn(
        notes, ~wide & frame["count"].isna(), "there is no count, so it is read as not fished."
    )
    parts = [frame.loc[~wide, [*keys, "pass", "count"]]]
    # A pass was fished if it caught another species, or a trout of another length.
    fished = others["passes"].reindex(pd.MultiIndex.from_frame(frame[SURVEY])).to_numpy(float)
    for number, name in enumerate(PASSES, 1):
        if frame[name].notna().any():
            caught = frame[name].notna().groupby([frame["reach"], frame["date"]]).transform("any")
            zero = frame[name].isna() & ((fished >= number) | (caught & frame["length"].notna()))
            parts.append(
                frame[keys].assign(**{"pass": number, "count": frame[name].mask(zero, 0)})[wide]
            )
    return pd.concat(parts).fillna({"pass": 1})


def _classed(
    rows: pd.DataFrame, settings: Inputs, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows with their classes, and the tally of lengths that gave some of those."""
    rows = rows.reset_index(drop=True)
    unaged = rows["age_class"] == ""
    measured = rows[unaged & rows["length"].notna() & (rows["count"] > 0)]
    classed = rows[~unaged]
    tally = pd.DataFrame(columns=lengths.COLUMNS)
    if len(measured):
        measured = lengths.by_length(measured, settings, notes)
        classed = pd.concat([classed, measured])
        keys = [name for name in lengths.COLUMNS if name != "count"]
        tally = measured.groupby(keys, as_index=False, dropna=False)["count"].sum()[lengths.COLUMNS]
    rest = rows[unaged & rows["length"].isna()]
    if classed.empty:
        return rest.assign(age_class=ALL_AGES), tally
    rest = rest[rest["count"] > 0]
    guides = classed[classed["count"] > 0]
    guided = pd.MultiIndex.from_frame(rest[SURVEY]).isin(pd.MultiIndex.from_frame(guides[SURVEY]))
    parts = [classed, lengths.shared_out(rest[guided], guides, notes)]
    parts.append(rest[~guided].assign(age_class=ALL_AGES))
    return pd.concat([part for part in parts if len(part)]), tally.astype({"count": np.int64})
