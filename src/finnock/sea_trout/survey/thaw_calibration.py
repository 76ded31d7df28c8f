"""Lengths and weights: thaw calibration, the condition filter, and checks on units."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import Notes, counted
from finnock.sea_trout.settings import ConditionFilter, Thaw
from finnock.tables.schema import GRAMS, MILLIMETRES

# The median length of fish back from the sea, in mm, and the median condition of any salmonid.
USUAL_MEDIAN_LENGTH = (150, 1400)
USUAL_MEDIAN_CONDITION = (0.5, 2.0)
_MAD_TO_SD = 1.4826
# Weights worked out from lengths have no spread, and rounding must not make outliers of them.
_LEAST_LOG_SPREAD = 0.02


@dataclass(frozen=True)
class ThawFit:
    """fresh = intercept + slope × thawed. `pairs` has thawed, fresh and outlier."""

    intercept: float
    slope: float
    r_squared: float
    fitted: bool
    pairs: pd.DataFrame


def fit_thaw(
    fresh: pd.Series, thawed: pd.Series, fallback: tuple[float, float], settings: Thaw
) -> ThawFit:
    """Regress fresh on thawed, without pairs whose ratio has an extreme z-score."""
    pairs = pd.DataFrame({"thawed": thawed, "fresh": fresh})[(fresh > 0) & (thawed > 0)]
    ratio = pairs["fresh"] / pairs["thawed"]
    pairs["outlier"] = (ratio - ratio.mean()).abs() > max(settings.outlier_z * ratio.std(), 1e-9)
    used = pairs[~pairs["outlier"]]
    if len(used) < settings.min_pairs or min(used["thawed"].nunique(), used["fresh"].nunique()) < 2:
        return ThawFit(*fallback, np.nan, False, pairs)
    slope, intercept = np.polyfit(used["thawed"], used["fresh"], 1)
    return ThawFit(intercept, slope, used["thawed"].corr(used["fresh"]) ** 2, True, pairs)


def fresh_values(
    frame: pd.DataFrame, measure: str, settings: Thaw, notes: Notes
) -> tuple[pd.Series, pd.Series, ThawFit]:
    """Fresh lengths or weights, which of them were estimated from thawed ones, and the line."""
    fresh, thawed = frame[measure], frame[f"thawed_{measure}"]
    fit = fit_thaw(fresh, thawed, getattr(settings, f"{measure}_line"), settings)
    filled = ~(fresh > 0) & (thawed > 0)
    if filled.any() and not fit.fitted:
        notes.warn(
            f"Only {counted(len(fit.pairs), 'fish', 'fish')} had {measure} measured both fresh and "
            f"thawed, too few for a calibration. {counted(filled.sum(), f'thawed {measure}')} "
            f"were converted with sea_trout.thaw.{measure}_line: fresh = {fit.intercept:g} + "
            f"{fit.slope:g} × thawed (by default the Celtic Sea Trout Project's line)."
        )
    elif filled.any() and not (fit.r_squared > 0.8 and 0.8 < fit.slope < 1.25):
        notes.warn(
            f"The thaw calibration for {measure} is doubtful (slope {fit.slope:.3g}, R² "
            f"{fit.r_squared:.2f}). Look for typing errors or mixed units in the two columns."
        )
    values = fresh.mask(filled, fit.intercept + fit.slope * thawed)
    return values.where(values > 0), filled, fit


def condition_factor(length: pd.Series, weight: pd.Series) -> pd.Series:
    """Fulton's k, from mm and g."""
    return 100_000 * weight / length**3


def condition_limits(condition: pd.Series, settings: ConditionFilter) -> tuple[float, float]:
    """The lowest and highest condition factor that the filter keeps."""
    known = condition.dropna()
    if settings.method == "none" or len(known) < 3:
        return 0, np.inf
    if settings.method == "zscore":
        spread = max(known.std(), 1e-9)
        return known.mean() + settings.bounds[0] * spread, known.mean() + settings.bounds[
            1
        ] * spread
    logs = np.log(known)
    spread = max(_MAD_TO_SD * (logs - logs.median()).abs().median(), _LEAST_LOG_SPREAD)
    low, high = np.exp(logs.median() + np.array([-1, 1]) * settings.mads * spread)
    return low, high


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
