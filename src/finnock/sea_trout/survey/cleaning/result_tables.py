"""Cleaned rows as the tables of fish, exclusions and steps."""

import pandas as pd

from finnock.sea_trout.scales.notations import (
    INDETERMINATE,
    SPAWNING,
    WINTER,
    Reading,
    format_reading,
)
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.rows import SurveyRows


def fish_table(rows: SurveyRows) -> pd.DataFrame:
    fish = (
        rows.fish[rows.kept]
        .astype({"year": int, "smolt_age": int, "month": "Int64"})
        .reset_index(drop=True)
    )
    marks = fish["marks"].str
    fish["sea_age"] = marks.len()
    fish["total_age"] = fish["smolt_age"] + fish["sea_age"]
    counts = {
        "sea_winters": WINTER,
        "indeterminate_marks": INDETERMINATE,
        "spawning_marks": SPAWNING,
    }
    for column, mark in counts.items():
        fish[column] = marks.count(mark)
    keys = list(zip(fish["smolt_age"], fish["marks"], strict=True))
    formulas = {key: format_reading(Reading(*key)) for key in set(keys)}
    fish["age_formula"] = [formulas[key] for key in keys]
    return fish[
        [
            *("id", "river", "year", "month", "length", "weight", "sex", "total_age"),
            *("age_formula", "smolt_age", "sea_age", *counts, "smolt_age_imputed"),
            *("length_from_thawed", "weight_from_thawed", "file", "row"),
        ]
    ]


def exclusion_table(rows: SurveyRows) -> pd.DataFrame:
    table = rows.table
    dropped = rows.fish[["file", "row", "id", "river"]].assign(
        reason=rows.reason, detail=rows.detail
    )
    aside = table.set_aside.assign(
        id="", river="", detail=table.set_aside["reason"], reason=reasons.NOT_DATA
    )
    both = pd.concat([dropped[~rows.kept], aside], ignore_index=True).astype({"row": int})
    return both.sort_values(["file", "row"], ignore_index=True)[
        ["file", "row", "id", "reason", "detail", "river"]
    ]


def step_table(exclusions: pd.DataFrame, kept: int) -> pd.DataFrame:
    removed = exclusions["reason"].value_counts().reindex(list(reasons.EXPLANATIONS), fill_value=0)
    return pd.DataFrame(
        {
            "reason": removed.index,
            "removed": removed.to_numpy(),
            "remaining": (kept + removed.sum() - removed.cumsum()).to_numpy(),
            "explanation": list(reasons.EXPLANATIONS.values()),
        }
    )
