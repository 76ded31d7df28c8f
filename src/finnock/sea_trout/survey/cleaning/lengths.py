"""Lengths that are missing, impossible or in the wrong unit."""

import numpy as np
import pandas as pd

from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.condition_filter import condition_factor
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.tables.schema import GRAMS, MILLIMETRES

# The median length of fish back from the sea, in mm, and the median condition of any salmonid.
USUAL_MEDIAN_LENGTH = (150, 1400)
USUAL_MEDIAN_CONDITION = (0.5, 2.0)


def drop_without_length(rows: SurveyRows) -> None:
    rows.drop(rows.fish["length"].isna(), reasons.NO_LENGTH, rows.table.faults_in("length"))


def drop_odd_lengths(rows: SurveyRows) -> None:
    fish, length = rows.fish, rows.fish["length"]
    outside = ~length.between(rows.settings.min_length, rows.settings.max_length)
    rows.drop(outside, reasons.BAD_LENGTH, length.map("{:.6g} mm".format))
    aged = fish["reason"] == ""
    typical = length.where(aged).groupby([fish["file"], fish["river"]]).transform("median")
    rows.drop(
        (typical < USUAL_MEDIAN_LENGTH[0]) & (length < USUAL_MEDIAN_LENGTH[0]),
        reasons.BAD_LENGTH,
        "this river's lengths seem to be in another unit than the rest of the file",
    )


def unit_problems(fish: pd.DataFrame, units: dict[str, dict[str, str]]) -> list[str]:
    """Files whose lengths or weights cannot be in the units they were read in.

    `fish` has the file, length and weight of fish back from the sea; `units` is by file.
    """
    problems = []
    for file, group in fish.groupby("file", sort=False):
        length = group["length"].median()
        condition = condition_factor(group["length"], group["weight"]).median()
        usual_length = np.isnan(length) or _within(length, USUAL_MEDIAN_LENGTH)
        if usual_length and (np.isnan(condition) or _within(condition, USUAL_MEDIAN_CONDITION)):
            continue
        fixes = _fitting_units(length, condition, units[file])
        finding = (
            f"weights and lengths give a typical condition factor of {condition:.3g}, where "
            "about 1 is normal"
            if usual_length
            else f"the typical fish back from the sea is {length:.4g} mm long"
        )
        remedy = (
            f"Set sea_trout.units to {' or '.join(fixes)}, whichever the file has."
            if fixes
            else "Check sea_trout.units, and that sea_trout.columns names the right headers."
        )
        problems.append(f"{file}: {finding}, so the units look wrong. {remedy}")
    return problems


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _fitting_units(length: float, condition: float, used: dict[str, str]) -> list[str]:
    fixes = []
    for length_unit, (millimetres, _) in MILLIMETRES.items():
        longer = millimetres / MILLIMETRES[used.get("length", "mm")][0]
        if not _within(length * longer, USUAL_MEDIAN_LENGTH):
            continue
        if np.isnan(condition):
            fixes.append(f"{{length: {length_unit}}}")
        for weight_unit, (grams, _) in GRAMS.items():
            heavier = grams / GRAMS[used.get("weight", "g")][0]
            if _within(condition * heavier / longer**3, USUAL_MEDIAN_CONDITION):
                fixes.append(f"{{length: {length_unit}, weight: {weight_unit}}}")
    return fixes
