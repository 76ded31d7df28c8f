"""Each river's growth curve, and each fish's years with back-calculated lengths and eggs."""

from dataclasses import asdict, fields

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.sea_trout.growth.von_bertalanffy import STATUS_NOTES, GrowthFit, fit_growth
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.settings import Eggs, Fecundity
from finnock.sea_trout.survey.rivers import check_river_settings

DEAD = "dead"
# The kinds of yearly step in a life, by which elasticities are summed.
GROUPS = ("freshwater", "whitling", "sea_winter", "first_spawn", "repeat_spawn")
# A fish this many times longer or shorter than its river's curve is more likely a typing slip.
_ODD_LENGTH_RATIO = 2.5


def eggs_at_length(length: np.ndarray, fecundity: Fecundity) -> np.ndarray:
    """log10 eggs = slope × log10 length (mm) + intercept.

    The source report prints this relation without its logarithms.
    """
    return 10**fecundity.intercept * length**fecundity.slope


def first_spawning_ages(fish: pd.DataFrame) -> pd.Series:
    formulas = fish["age_formula"]
    ages = {formula: parse_reading(formula).stages().index("SM1") for formula in formulas.unique()}
    return formulas.map(ages)


def fit_rivers(fish: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """One curve a river. Imputed ages are no evidence on growth, and are left out."""
    rows = []
    for river, group in fish.groupby("river"):
        aged = group[~group["smolt_age_imputed"]]
        fit = fit_growth(aged["total_age"], aged["length"], first_spawning_ages(group).min())
        rows.append({"river": river, **asdict(fit), "note": STATUS_NOTES[fit.status]})
        ratio = group["length"] / fit.length(group["total_age"])
        odd = group["id"][~ratio.between(1 / _ODD_LENGTH_RATIO, _ODD_LENGTH_RATIO)]
        if len(odd):
            notes.warn(
                f"{river}: very far from the usual length for their age, but kept: {some(odd)}. "
                "Check their lengths and readings.",
                river,
            )
    columns = ["river", *(field.name for field in fields(GrowthFit)), "note"]
    return pd.DataFrame(rows, columns=columns)


def growth_fits(growth: pd.DataFrame) -> dict[str, GrowthFit]:
    """The curves of a growth table, by river."""
    names = [field.name for field in fields(GrowthFit)]
    return {
        row["river"]: GrowthFit(**{name: row[name] for name in names})
        for row in growth.to_dict("records")
    }


def fish_years(fish: pd.DataFrame) -> pd.DataFrame:
    """One row for each year of each fish, ending in death: fish (its position), age and stage."""
    stages = {text: (*parse_reading(text).stages(), DEAD) for text in fish["age_formula"].unique()}
    lives = [stages[text] for text in fish["age_formula"].tolist()]
    return pd.DataFrame(
        {
            "fish": np.repeat(np.arange(len(fish)), [len(life) for life in lives]),
            "age": [age for life in lives for age in range(len(life))],
            "stage": [stage for life in lives for stage in life],
        }
    )


def rebuild_histories(
    fish: pd.DataFrame, curves: dict[str, GrowthFit], settings: Eggs
) -> pd.DataFrame:
    """A fish keeps, all its life, the ratio to its river's curve L that it had at capture.

    Its length (mm) at an age is its length at capture × L(age) / L(age at capture).
    """
    check_river_settings(fish, settings)
    tables = []
    for river, river_fish in fish.groupby("river"):
        years = fish_years(river_fish)
        capture = river_fish.iloc[years["fish"]].reset_index(drop=True)
        curve = curves[river]
        share_of_capture_length = curve.length(years["age"]) / curve.length(capture["total_age"])
        length = capture["length"] * share_of_capture_length
        spawning = years["stage"].str.startswith("SM")
        # A level curve says nothing of earlier lengths, but a spawner needs one for its eggs.
        length = length.where((length > 0) & (spawning | (curve.reference_slope > 0)))
        eggs = eggs_at_length(length.to_numpy(), settings.fecundity_of(river))
        tables.append(
            capture[["id", "river"]].assign(
                year=capture["year"] - capture["total_age"] + years["age"],
                stage=years["stage"],
                age=years["age"],
                length=length,
                eggs=np.where(spawning, eggs, 0.0),
            )
        )
    if not tables:
        return pd.DataFrame(columns=["id", "river", "year", "stage", "age", "length", "eggs"])
    return pd.concat(tables, ignore_index=True)
