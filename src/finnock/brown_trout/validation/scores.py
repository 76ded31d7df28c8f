"""How good the predictions were, and how much the parameters moved between folds."""

import numpy as np
import pandas as pd

from finnock.brown_trout.model.parameters import NORMAL_90

SCORES = [
    "held_out",
    "age_class",
    "predictions",
    "model_error",
    "last_year_error",
    "skill",
    "coverage",
    "reach_mean_error",
    "skill_over_mean",
    "skill_low",
    "skill_high",
]
_FEWEST_TO_RESAMPLE = 5
_ROUNDING = 1e-9  # a catch that equals a limit is within it
_RESAMPLES = 1000
_SHIFTS = ["parameter", "folds", "lowest", "highest", "shift", "shift_years", "shift_reaches"]


def _skill_limits(squares: pd.DataFrame, surveys: pd.Series) -> np.ndarray:
    """90% limits from resampling whole surveys, since a survey's classes err together."""
    totals = squares.groupby(surveys.to_numpy())[["forecast", "last_year"]].sum().to_numpy()
    picks = np.random.default_rng(0).integers(len(totals), size=(_RESAMPLES, len(totals)))
    model, naive = totals[picks].sum(axis=1).T
    if len(totals) < _FEWEST_TO_RESAMPLE or not naive.all():
        return np.full(2, np.nan)
    return np.quantile(1 - np.sqrt(model / naive), [0.05, 0.95])


def score(predictions: pd.DataFrame) -> pd.DataFrame:
    """Root mean squared error of ln(1 + catch per 100 m²).

    Skill is 1 - the model's error / a baseline's error, so above 0 it beats the baseline.
    """
    both = pd.concat([predictions, predictions.assign(age_class="all")], ignore_index=True)
    rows = []
    for (held_out, age_class), group in both.groupby(["held_out", "age_class"]):
        guesses = np.log1p(group[["forecast", "last_year", "reach_mean"]].astype(float))
        squares = guesses.sub(np.log1p(group["observed"].astype(float)), axis=0) ** 2
        model_error, last_year_error, reach_mean_error = np.sqrt(squares.mean())
        is_covered = group["observed"].between(group["low"] - _ROUNDING, group["high"] + _ROUNDING)
        skill_low, skill_high = _skill_limits(squares, group.groupby(["reach", "year"]).ngroup())
        rows.append(
            {
                "held_out": held_out,
                "age_class": age_class,
                "predictions": len(group),
                "model_error": model_error,
                "last_year_error": last_year_error,
                "skill": _skill(model_error, last_year_error),
                "coverage": is_covered.mean(),
                "reach_mean_error": reach_mean_error,
                "skill_over_mean": _skill(model_error, reach_mean_error),
                "skill_low": skill_low,
                "skill_high": skill_high,
            }
        )
    # "~" sorts after every letter, which puts "all" last.
    return pd.DataFrame(rows, columns=SCORES).sort_values(
        ["held_out", "age_class"], key=lambda column: column.replace("all", "~"), ignore_index=True
    )


def _skill(model_error: float, baseline_error: float) -> float:
    return 1 - model_error / baseline_error if baseline_error else np.nan


def parameter_shifts(by_fold: pd.DataFrame) -> pd.DataFrame:
    """The range of each parameter's median over the folds, in its usual posterior standard
    deviations, both on its prior's scale. Above 2 or so, a few reaches or years decide it."""
    rows = []
    for name, folds in by_fold.groupby("parameter", sort=False):
        posterior_sd = ((folds["score_high"] - folds["score_low"]) / (2 * NORMAL_90)).median()
        rows.append(
            {
                "parameter": name,
                "folds": len(folds),
                "lowest": folds["mean"].min(),
                "highest": folds["mean"].max(),
                "shift": _shift(folds, posterior_sd),
                "shift_years": _shift(folds[folds["fold"].str.startswith("years")], posterior_sd),
                "shift_reaches": _shift(
                    folds[folds["fold"].str.startswith("reaches")], posterior_sd
                ),
            }
        )
    return pd.DataFrame(rows, columns=_SHIFTS)


def _shift(folds: pd.DataFrame, posterior_sd: float) -> float:
    if len(folds) < 2:
        return np.nan
    return float(np.ptp(folds["score_median"]) / posterior_sd)
