"""What the scale lab needs of a survey: unaged fish, second readings and measured scales.

A fault in these gets a warning, and never costs a fish its place.
"""

from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import counted
from finnock.sea_trout.scales.notations import format_reading
from finnock.sea_trout.scales.reading import Reading
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.ages.formulas import (
    SMALLEST_RETURNING_FISH_MM,
    read_formulas,
    without_padding,
)
from finnock.sea_trout.survey.ages.meanings import filled
from finnock.sea_trout.survey.ages.row_age import RowAge
from finnock.sea_trout.survey.cleaning.repeated_rows import rows_of_second_readers
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.sea_trout.survey.columns import ANNULI


def _each_fish(table: pd.DataFrame, rows: SurveyRows) -> pd.DataFrame:
    return table.loc[table.index.repeat(rows.fish["count"][table.index])].reset_index(drop=True)


def keep_unaged_fish(rows: SurveyRows) -> None:
    """An unread parr would take the ages of the smallest adults, so those are left out."""
    fish = rows.fish
    unaged = (rows.reason == reasons.NO_READING) & ~fish["marine"]
    smallest = fish["river"].map(fish[rows.kept].groupby("river")["length"].min())
    young = unaged & (fish["length"] < np.minimum(smallest, SMALLEST_RETURNING_FISH_MM))
    if young.any():
        rows.notes.tell(
            f"{counted(young.sum(), 'row')} without a reading, under {SMALLEST_RETURNING_FISH_MM} "
            "mm and under their river's shortest aged fish, are taken as juveniles and left out "
            "of the age-length key."
        )
    chosen = fish.loc[unaged & ~young & smallest.notna(), ["river", "year", "length"]]
    rows.evidence["unaged"] = _each_fish(chosen.astype({"year": int}), rows)


def _comparable(rows: SurveyRows) -> pd.Series:
    """Usable fish, and those that lack only a length, which a blind test withholds."""
    fish = rows.fish
    is_sound = (fish["reason"] == "") & (rows.table.frame["age_reliable"] != 0) & ~fish["marine"]
    return rows.kept | ((rows.reason == reasons.NO_LENGTH) & is_sound)


def _as_reading(smolt_age: float, marks: str) -> Reading:
    return Reading(None if np.isnan(smolt_age) else int(smolt_age), marks)


def _second_readings_in_column(rows: SurveyRows, comparable: pd.Series) -> dict[Any, Reading]:
    frame = rows.table.frame
    ages: dict[Any, RowAge] = {}
    given = comparable & filled(frame["second_reading"])
    for _, texts in frame["second_reading"][given].groupby(frame["file"]):
        lengths = rows.fish["length"][texts.index]
        ages |= read_formulas(without_padding(texts), lengths, rows.settings.notation).to_dict()
    unread = {index: age.detail for index, age in ages.items() if age.reading is None}
    rows.warn_of_cells(pd.Series(unread, dtype=str), _unused_second_readings)
    return {index: age.reading for index, age in ages.items() if age.reading}


def read_second_readings(rows: SurveyRows) -> None:
    fish = rows.fish
    comparable = _comparable(rows)
    smolt_ages = fish["smolt_age"].mask(fish["smolt_age_imputed"])
    second_readings = {
        own_row: _as_reading(smolt_ages[row], fish["marks"][row])
        for own_row, row in rows_of_second_readers(rows).items()
        if comparable[own_row]
    }
    second_readings |= _second_readings_in_column(rows, comparable)
    read_twice = fish.loc[sorted(second_readings)]
    pairs = read_twice[["id", "river", "file", "row", "marks_recorded"]].assign(
        first_reading=[
            format_reading(_as_reading(smolt_ages[row], marks))
            for row, marks in read_twice["marks"].items()
        ],
        second_reading=[format_reading(second_readings[index]) for index in read_twice.index],
    )
    rows.evidence["second_readings"] = _each_fish(pairs, rows)


def _unused_second_readings(faults: pd.Series) -> str:
    example = "for example, " if faults.nunique() > 1 else ""
    return (
        f"the second reading is not used ({example}{faults.iloc[0]}). Correct it, or say what it "
        "means under sea_trout.codes.second_reading. The fish is kept."
    )


def _scale_faults(
    rows: SurveyRows, annuli: pd.DataFrame, radius: pd.Series
) -> dict[str, pd.Series]:
    """For each fault's text, which scales have it."""
    fish = rows.fish.loc[annuli.index]
    faults = rows.table.faults
    ages = (fish["smolt_age"] + fish["marks"].str.len()).mask(fish["smolt_age_imputed"])
    unreadable = faults["index"][faults["column"].isin(["scale_radius", *ANNULI])]
    previous_annuli = annuli.ffill(axis=1).shift(axis=1).fillna(0)
    last_annulus = (annuli.notna() * np.arange(1, len(ANNULI) + 1)).max(axis=1)
    return {
        "a radius or annulus is not a number": annuli.index.to_series().isin(unreadable),
        "scale_radius is missing, or not above 0": ~(radius > 0),
        "the annuli do not rise. They must be distances from the focus, not increments": (
            annuli <= previous_annuli
        ).any(axis=1),
        "an annulus lies beyond scale_radius. Look for a slip, or for two units": annuli.max(axis=1)
        > radius,
        "there are more annuli than years of age. The edge is not an annulus": last_annulus > ages,
    }


def read_scales(rows: SurveyRows) -> None:
    frame = rows.table.frame
    columns = ["scale_radius", *ANNULI]
    faults = rows.table.faults
    given = frame[columns].notna().any(axis=1)
    given |= frame.index.isin(faults["index"][faults["column"].isin(columns)])
    measured = frame[rows.kept & given]
    annuli = measured[list(ANNULI)].astype(float)
    radius = measured["scale_radius"]
    sound = pd.Series(True, measured.index)
    for text, faulty in _scale_faults(rows, annuli, radius).items():
        named = (faulty & sound).reindex(frame.index, fill_value=False)
        rows.warn(named, f"{text}. The scale is not used, and the fish is kept.")
        sound &= ~faulty
    fish = rows.fish.loc[sound.index[sound]]
    fish = fish.assign(smolt_age=fish["smolt_age"].mask(fish["smolt_age_imputed"]))
    fish = fish.assign(total_age=fish["smolt_age"] + fish["marks"].str.len(), scale_radius=radius)
    distances = annuli[sound].set_axis(range(1, len(ANNULI) + 1), axis=1).stack().dropna()
    long = distances.rename("distance").rename_axis([None, "annulus"]).reset_index("annulus")
    kept = ["id", "river", "file", "row", "length", "smolt_age", "total_age", "scale_radius"]
    rows.evidence["scales"] = fish[kept].join(long).reset_index(drop=True)
