"""Weights that cannot go with their lengths."""

import numpy as np
import pandas as pd

from finnock.sea_trout.settings import ConditionFilter
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.rows import SurveyRows

_MAD_TO_SD = 1.4826
# Weights worked out from lengths have no spread, and rounding must not make outliers of them.
_LEAST_LOG_SPREAD = 0.02
_MOST_OF_A_RIVER = 0.25


def condition_factor(length: pd.Series, weight: pd.Series) -> pd.Series:
    """Fulton's k = 100,000 × weight / length³, with weight in g and length in mm."""
    return 100_000 * weight / length**3


def condition_limits(condition: pd.Series, settings: ConditionFilter) -> tuple[float, float]:
    """The lowest and highest condition factor k that the filter keeps.

    zscore: mean(k) + bound × sd(k), for each of the two bounds.
    robust: exp(median(ln k) ± mads × 1.4826 × MAD(ln k)), with MAD the median absolute deviation.
    """
    factors = condition.dropna()
    if settings.method == "none" or len(factors) < 3:
        return 0, np.inf
    if settings.method == "zscore":
        spread = max(factors.std(), 1e-9)
        lowest_z, highest_z = settings.bounds
        return factors.mean() + lowest_z * spread, factors.mean() + highest_z * spread
    logs = np.log(factors)
    median_deviation = (logs - logs.median()).abs().median()
    spread = max(_MAD_TO_SD * median_deviation, _LEAST_LOG_SPREAD)
    low, high = np.exp(logs.median() + np.array([-1, 1]) * settings.mads * spread)
    return low, high


def drop_odd_condition(rows: SurveyRows) -> None:
    fish = rows.fish
    settings = rows.settings
    notes = rows.notes
    condition = condition_factor(fish["length"], fish["weight"]).where(rows.kept)
    low, high = condition_limits(condition, settings.condition_filter)
    outlier = (condition < low) | (condition > high)
    limits = f", outside {max(low, 0):.3g} to {high:.3g}"
    rows.drop(outlier, reasons.CONDITION, condition.map("condition factor {:.3g}".format) + limits)
    if outlier.sum() > settings.condition_filter.warn_share * condition.count():
        notes.warn(
            f"The {settings.condition_filter.method} condition filter removed {outlier.sum():,} of "
            f"{condition.count():,} weighed fish ({outlier.sum() / condition.count():.0%}), which "
            "may be good fish. Look at them on the data quality page, and try another "
            "sea_trout.condition_filter (robust, zscore or none)."
        )
    by_river = outlier[condition.notna()].groupby(fish["river"]).agg(["sum", "size"])
    for river, (lost, weighed_fish) in by_river.iterrows():
        if lost >= 3 and lost > _MOST_OF_A_RIVER * weighed_fish:
            notes.warn(
                f"{river}: the condition filter removed {lost} of its {weighed_fish} weighed fish. "
                "Check whether its weights or lengths are in other units than the rest.",
                str(river),
            )
    weighed = fish[["id", "length", "weight"]].assign(condition=condition, outlier=outlier)
    rows.evidence["condition"] = weighed[condition.notna()]
