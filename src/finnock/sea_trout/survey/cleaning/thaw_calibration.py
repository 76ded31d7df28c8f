"""Fresh lengths and weights, worked out from thawed ones where need be."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import Notes, counted
from finnock.sea_trout.settings import Thaw
from finnock.sea_trout.survey.cleaning.rows import SurveyRows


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
    """Regress fresh on thawed, without pairs whose ratio has an extreme z-score.

    The line is by least squares, in mm or in g. With too few pairs it is `fallback`, which is an
    intercept and a slope.
    """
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
    fresh = frame[measure]
    thawed = frame[f"thawed_{measure}"]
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
        # Weights only filter the fish, but the answer is worked out from lengths.
        report = notes.doubt if measure == "length" else notes.warn
        report(
            f"The thaw calibration for {measure} is doubtful (slope {fit.slope:.3g}, R² "
            f"{fit.r_squared:.2f}). Look for typing errors or mixed units in the two columns."
        )
    values = fresh.mask(filled, fit.intercept + fit.slope * thawed)
    return values.where(values > 0), filled, fit


def read_sizes(rows: SurveyRows) -> None:
    fits = {}
    for measure in ("length", "weight"):
        values, from_thawed, fit = fresh_values(
            rows.table.frame, measure, rows.settings.thaw, rows.notes
        )
        rows.fish[measure] = values
        rows.fish[f"{measure}_from_thawed"] = from_thawed
        fits[measure] = fit
    rows.evidence["thaw_fits"], rows.evidence["thaw_pairs"] = _thaw_tables(fits, rows.fish)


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
    pairs = [
        fit.pairs.assign(measure=measure, id=rows["id"][fit.pairs.index])
        for measure, fit in fits.items()
    ]
    return pd.DataFrame(lines), pd.concat(pairs)[["measure", "id", "thawed", "fresh", "outlier"]]
