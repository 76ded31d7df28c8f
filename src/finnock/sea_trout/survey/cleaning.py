"""From survey rows to fish. Every row ends among the fish or, once, among the exclusions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.scales.notations import (
    INDETERMINATE,
    SPAWNING,
    WINTER,
    Reading,
    format_reading,
)
from finnock.sea_trout.scales.row_readings import notation_problems, read_ages
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey import columns as survey
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.exclusions import Sieve, report_doubts, report_exclusions
from finnock.sea_trout.survey.thaw_calibration import (
    USUAL_MEDIAN_LENGTH,
    ThawFit,
    condition_factor,
    condition_limits,
    fresh_values,
    unit_problems,
)
from finnock.study.seeds import random_stream
from finnock.tables import Table
from finnock.tables.table import WHOLE_ROW, refuse

_MOST_OF_A_RIVER = 0.25


@dataclass(frozen=True)
class CleanSurvey:
    fish: pd.DataFrame
    exclusions: pd.DataFrame
    cleaning_steps: pd.DataFrame
    thaw_fits: pd.DataFrame
    thaw_pairs: pd.DataFrame
    condition: pd.DataFrame


def clean_survey(table: Table, settings: Cleaning, seed: int, notes: Notes) -> CleanSurvey:
    """Raises InputError for wrong units, a wrong notation or no usable fish; never for a row."""
    rows = table.frame[["file", "row"]].join(survey.capture_times(table, notes))
    place = rows["file"] + ":" + rows["row"].astype(str)
    rows["id"] = table.frame["id"].mask(table.frame["id"] == "", place)
    rows["river"] = survey.river_codes(table, settings, notes)
    rows["sex"] = survey.sexes(table, notes)
    thaw = {}
    for measure in ("length", "weight"):
        rows[measure], rows[f"{measure}_from_thawed"], thaw[measure] = fresh_values(
            table.frame, measure, settings.thaw, notes
        )
    rows = rows.join(read_ages(table, rows["length"], settings.notation, notes))
    refuse(
        unit_problems(rows[rows["reason"] == ""], {file.name: file.units for file in table.files})
        + notation_problems(table, settings.notation, notes)
    )

    sieve = Sieve(rows.index)
    _drop_incomplete(table, rows, sieve)
    _drop_odd_lengths(rows, sieve, settings)
    condition = _drop_odd_condition(rows, sieve, settings, notes)
    for reason in (reasons.NO_READING, reasons.BAD_READING):
        sieve.drop(rows["reason"] == reason, reason, rows["detail"])
    doubt = table.faults_in("age_reliable")
    sieve.drop((table.frame["age_reliable"] == 0) | (doubt != ""), reasons.UNRELIABLE, doubt)
    sieve.drop(survey.marine_catches(table, rows["river"], settings, notes), reasons.MARINE)
    rows["smolt_age_imputed"] = rows["smolt_age"].isna()
    if settings.unknown_smolt_age == "impute":
        rows["smolt_age"] = _imputed_smolt_ages(rows[sieve.kept], seed, notes)
    sieve.drop(rows["smolt_age"].isna(), reasons.NO_SMOLT_AGE)

    exclusions = _exclusions(table, rows, sieve)
    steps = _steps(exclusions, int(sieve.kept.sum()))
    report_exclusions(table, rows["river"], sieve, steps, notes)
    report_doubts(table, rows[sieve.kept], notes)
    return CleanSurvey(
        _fish(rows[sieve.kept]), exclusions, steps, *_thaw_tables(thaw, rows), condition
    )


def _drop_incomplete(table: Table, rows: pd.DataFrame, sieve: Sieve) -> None:
    sieve.drop(table.faults_in(WHOLE_ROW) != "", reasons.MISALIGNED, table.faults_in(WHOLE_ROW))
    sieve.drop(rows["river"] == "", reasons.NO_RIVER)
    sieve.drop(
        rows["year"].isna(), reasons.NO_YEAR, table.faults_in("date") + table.faults_in("year")
    )
    sieve.drop(rows["length"].isna(), reasons.NO_LENGTH, table.faults_in("length"))
    sieve.drop(rows["reason"] == reasons.JUVENILE, reasons.JUVENILE, rows["detail"])


def _drop_odd_lengths(rows: pd.DataFrame, sieve: Sieve, settings: Cleaning) -> None:
    length = rows["length"]
    outside = ~length.between(settings.min_length, settings.max_length)
    sieve.drop(outside, reasons.BAD_LENGTH, length.map("{:.6g} mm".format))
    aged = rows["reason"] == ""
    typical = length.where(aged).groupby([rows["file"], rows["river"]]).transform("median")
    sieve.drop(
        (typical < USUAL_MEDIAN_LENGTH[0]) & (length < USUAL_MEDIAN_LENGTH[0]),
        reasons.BAD_LENGTH,
        "this river's lengths seem to be in another unit than the rest of the file",
    )


def _drop_odd_condition(
    rows: pd.DataFrame, sieve: Sieve, settings: Cleaning, notes: Notes
) -> pd.DataFrame:
    condition = condition_factor(rows["length"], rows["weight"]).where(sieve.kept)
    low, high = condition_limits(condition, settings.condition_filter)
    odd = (condition < low) | (condition > high)
    limits = f", outside {max(low, 0):.3g} to {high:.3g}"
    sieve.drop(odd, reasons.CONDITION, condition.map("condition factor {:.3g}".format) + limits)
    if odd.sum() > settings.condition_filter.warn_share * condition.count():
        notes.warn(
            f"The {settings.condition_filter.method} condition filter removed {odd.sum():,} of "
            f"{condition.count():,} weighed fish ({odd.sum() / condition.count():.0%}), which "
            "may be good fish. Look at them on the data quality page, and try another "
            "sea_trout.condition_filter (robust, zscore or none)."
        )
    by_river = odd[condition.notna()].groupby(rows["river"]).agg(["sum", "size"])
    for river, (lost, weighed_fish) in by_river.iterrows():
        if lost >= 3 and lost > _MOST_OF_A_RIVER * weighed_fish:
            notes.warn(
                f"{river}: the condition filter removed {lost} of its {weighed_fish} weighed fish. "
                "Check whether its weights or lengths are in other units than the rest.",
                str(river),
            )
    weighed = rows[["id", "length", "weight"]].assign(condition=condition, outlier=odd)
    return weighed[condition.notna()]


def _imputed_smolt_ages(rows: pd.DataFrame, seed: int, notes: Notes) -> pd.Series:
    ages = rows["smolt_age"].copy()
    for river, group in ages.groupby(rows["river"]):
        unknown = group.index[group.isna()]
        if 0 < len(unknown) < len(group):
            stream = random_stream(seed, "smolt ages", river)
            ages[unknown] = stream.choice(np.sort(group.dropna()), len(unknown))
            notes.warn(
                f"{river}: {len(unknown):,} of {len(group):,} smolt ages were unreadable and were "
                "drawn from the river's other fish. They are flagged in fish.csv.",
                river,
            )
    return ages


def _fish(rows: pd.DataFrame) -> pd.DataFrame:
    fish = rows.astype({"year": int, "smolt_age": int, "month": "Int64"}).reset_index(drop=True)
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


def _exclusions(table: Table, rows: pd.DataFrame, sieve: Sieve) -> pd.DataFrame:
    dropped = rows[["file", "row", "id", "river"]].assign(reason=sieve.reason, detail=sieve.detail)
    aside = table.set_aside.assign(
        id="", river="", detail=table.set_aside["reason"], reason=reasons.NOT_DATA
    )
    both = pd.concat([dropped[~sieve.kept], aside], ignore_index=True).astype({"row": int})
    return both.sort_values(["file", "row"], ignore_index=True)[
        ["file", "row", "id", "reason", "detail", "river"]
    ]


def _steps(exclusions: pd.DataFrame, kept: int) -> pd.DataFrame:
    removed = exclusions["reason"].value_counts().reindex(list(reasons.EXPLANATIONS), fill_value=0)
    return pd.DataFrame(
        {
            "reason": removed.index,
            "removed": removed.to_numpy(),
            "remaining": (kept + removed.sum() - removed.cumsum()).to_numpy(),
            "explanation": list(reasons.EXPLANATIONS.values()),
        }
    )


def _thaw_tables(fits: dict[str, ThawFit], rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    lines = [
        {
            "measure": measure,
            "pairs": len(fit.pairs),
            "outliers": int(fit.pairs["outlier"].sum()),
            "intercept": fit.intercept,
            "slope": fit.slope,
            "r_squared": fit.r_squared,
            "source": "fitted" if fit.fitted else "default line",
            "filled": int(rows[f"{measure}_from_thawed"].sum()),
        }
        for measure, fit in fits.items()
    ]
    pairs = [fit.pairs.assign(measure=m, id=rows["id"][fit.pairs.index]) for m, fit in fits.items()]
    return pd.DataFrame(lines), pd.concat(pairs)[["measure", "id", "thawed", "fresh", "outlier"]]
