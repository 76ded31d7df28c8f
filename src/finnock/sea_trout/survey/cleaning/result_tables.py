"""Cleaned rows as the tables of fish, exclusions and steps."""

import pandas as pd

from finnock.sea_trout.scales.notations import format_reading
from finnock.sea_trout.scales.reading import INDETERMINATE, SPAWNING, WINTER, Reading
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.rows import SurveyRows

_FISH_COLUMNS = (
    "id",
    "river",
    "year",
    "month",
    "length",
    "weight",
    "sex",
    "total_age",
    "age_formula",
    "smolt_age",
    "sea_age",
    "sea_winters",
    "indeterminate_marks",
    "spawning_marks",
    "smolt_age_imputed",
    "length_from_thawed",
    "weight_from_thawed",
    "file",
    "row",
    "marks_recorded",
)


def fish_table(rows: SurveyRows) -> pd.DataFrame:
    """A row that stands for several fish gives them all, numbered after its id."""
    kept = rows.fish[rows.kept].astype({"year": int, "smolt_age": int, "month": "Int64"})
    fish = kept.loc[kept.index.repeat(kept["count"])]
    numbered = fish["id"] + "#" + (fish.groupby(level=0).cumcount() + 1).astype(str)
    fish = fish.assign(id=fish["id"].mask(fish["count"] > 1, numbered)).reset_index(drop=True)
    marks = fish["marks"].str
    fish["sea_age"] = marks.len()
    fish["total_age"] = fish["smolt_age"] + fish["sea_age"]
    fish["sea_winters"] = marks.count(WINTER)
    fish["indeterminate_marks"] = marks.count(INDETERMINATE)
    fish["spawning_marks"] = marks.count(SPAWNING)
    keys = list(zip(fish["smolt_age"], fish["marks"], strict=True))
    formulas = {key: format_reading(Reading(*key)) for key in set(keys)}
    fish["age_formula"] = pd.Series([formulas[key] for key in keys], dtype=str)
    return fish[list(_FISH_COLUMNS)]


def reading_table(rows: SurveyRows) -> pd.DataFrame:
    """Each reading as it was written, with what it was taken to mean, commonest first."""
    kept = rows.fish[rows.kept]
    smolt_ages = kept["smolt_age"].mask(kept["smolt_age_imputed"], -1).astype(int)
    counts = kept.groupby(["written", smolt_ages, "marks", "marks_recorded"])["count"].sum()
    counts = counts.sort_values(ascending=False, kind="stable")
    meanings = []
    for (written, smolt_age, marks, marks_recorded), count in counts.items():
        reading = Reading(None if smolt_age < 0 else smolt_age, marks)
        meaning = reading.in_words(marks_recorded=marks_recorded)
        meanings.append((written, format_reading(reading), meaning, count))
    return pd.DataFrame(meanings, columns=["written", "age_formula", "meaning", "n"])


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
    # Only some shapes of survey can have these steps.
    removed = removed[(removed > 0) | ~removed.index.isin([reasons.BAD_COUNT, reasons.SAME_FISH])]
    return pd.DataFrame(
        {
            "reason": removed.index,
            "removed": removed.to_numpy(),
            "remaining": (kept + removed.sum() - removed.cumsum()).to_numpy(),
            "explanation": removed.index.map(reasons.EXPLANATIONS),
        }
    )
