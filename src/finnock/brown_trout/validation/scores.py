"""How good the predictions were, and how much the parameters moved between folds."""

import numpy as np
import pandas as pd

SCORES = [
    *("held_out", "age_class", "predictions", "model_error", "last_year_error", "skill"),
    *("coverage", "reach_mean_error", "skill_over_mean", "skill_low", "skill_high"),
]
_RESAMPLES = 1000
_SHIFTS = ["parameter", "folds", "lowest", "highest", "shift", "shift_years", "shift_reaches"]


def _skill_limits(squares: pd.DataFrame, surveys: pd.Series) -> np.ndarray:
    """90% limits from resampling whole surveys, since a survey's classes err together."""
    totals = squares.groupby(surveys.to_numpy())[["forecast", "last_year"]].sum().to_numpy()
    picks = np.random.default_rng(0).integers(len(totals), size=(_RESAMPLES, len(totals)))
    model, naive = totals[picks].sum(axis=1).T
    if len(totals) < 5 or not naive.all():
        return np.full(2, np.nan)
    return np.quantile(1 - np.sqrt(model / naive), [0.05, 0.95])


def score(predictions: pd.DataFrame) -> pd.DataFrame:
    """Root mean squared error of ln(1 + catch per 100 m²). Skill above 0 beats the baseline."""
    both = pd.concat([predictions, predictions.assign(age_class="all")], ignore_index=True)
    rows = []
    for (held_out, age_class), group in both.groupby(["held_out", "age_class"]):
        guesses = np.log1p(group[["forecast", "last_year", "reach_mean"]].astype(float))
        squares = guesses.sub(np.log1p(group["observed"].astype(float)), axis=0) ** 2
        model, last, mean = np.sqrt(squares.mean())
        covered = group["observed"].between(group["low"] - 1e-9, group["high"] + 1e-9).mean()
        limits = _skill_limits(squares, group.groupby(["reach", "year"]).ngroup())
        skill, over_mean = (1 - model / (error or np.nan) for error in (last, mean))
        rows.append(
            (held_out, age_class, len(group), model, last, skill, covered, mean, over_mean, *limits)
        )
    return pd.DataFrame(rows, columns=SCORES).sort_values(
        ["held_out", "age_class"], key=lambda column: column.replace("all", "~"), ignore_index=True
    )


def parameter_shifts(by_fold: pd.DataFrame) -> pd.DataFrame:
    """The range of each parameter's median over the folds, in its usual posterior standard
    deviations, both on its prior's scale. Above 2 or so, a few reaches or years decide it."""
    rows = []
    for name, own in by_fold.groupby("parameter", sort=False):
        spread = ((own["score_high"] - own["score_low"]) / (2 * 1.645)).median()
        kinds = [own, *(own[own["fold"].str.startswith(kind)] for kind in ("years", "reaches"))]
        shifts = [
            np.ptp(part["score_median"]) / spread if len(part) > 1 else np.nan for part in kinds
        ]
        rows.append((name, len(own), own["mean"].min(), own["mean"].max(), *shifts))
    return pd.DataFrame(rows, columns=_SHIFTS)
