"""Cross-validation: a `years` fold leaves out each reach's n-th last year and all after it, and a
`reaches` fold leaves out whole reaches and predicts each of their years from the catch before."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.brown_trout.model.design import Design, design_of
from finnock.brown_trout.model.diagnostics import fit_health
from finnock.brown_trout.model.fitting import sample_posterior
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.settings import Validation
from finnock.brown_trout.validation.baselines import predictable
from finnock.brown_trout.validation.prediction import PREDICTIONS, predict
from finnock.study.seeds import random_stream

_SCORES = ("score_median", "score_low", "score_high")
_PARAMETERS = ["fold", "parameter", "mean", "low", "high", *_SCORES]


def last_years(design: Design, number: int) -> tuple[pd.Series, pd.Series]:
    """The rows before each reach's n-th last year, and those of that year."""
    from_last = design.catches.groupby("reach")["cohort"].rank(method="dense", ascending=False)
    return from_last > number, from_last == number


def split(
    design: Design, fold: str, settings: Validation, seed: int
) -> tuple[pd.Series, pd.Series]:
    """Which rows of the design's catches are fitted, and which are to be predicted."""
    kind, number = fold.split("_")
    catches = design.catches
    if kind == "years":
        return last_years(design, int(number))
    shuffled = random_stream(seed, "reach folds").permutation(sorted(design.reaches))
    held_reaches = shuffled[int(number) - 1 :: settings.cross_validation.reach_folds]
    held = catches["reach"].isin(held_reaches)
    return ~held, held


def training_design(design: Design, fitted: pd.Series, settings: Validation) -> Design:
    """Covariates keep the whole study's scale, so that they mean the same for held-out reaches."""
    catches = design.catches.loc[fitted, ["reach", "date", "age_class", "pass", "count", "area_m2"]]
    training = design_of(
        catches, pd.DataFrame({"reach": design.reaches}), design.velocities, settings
    )
    return replace(
        training,
        covariates=design.covariates.loc[training.reaches],
        covariate_scales=design.covariate_scales,
        pooled=design.pooled,
    )


def empty_fold(fold: str) -> dict[str, pd.DataFrame]:
    unknown = dict.fromkeys(
        ("worst_r_hat", "least_ess", "divergences", "least_bfmi", "max_depth_share"), np.nan
    )
    return {
        "predictions": pd.DataFrame(columns=PREDICTIONS),
        "parameters": pd.DataFrame(columns=_PARAMETERS),
        "convergence": pd.DataFrame(
            [{"fold": fold, "predictions": 0, "converged": False} | unknown]
        ),
    }


def run_fold(
    design: Design, fold: str, settings: Validation, seed: int, threads: int | None = None
) -> dict[str, pd.DataFrame]:
    """A fold's predictions, its parameters, and a row on how its fit converged."""
    fitted, held = split(design, fold, settings, seed)
    rows = predictable(design, held)
    if rows.empty or not fitted.any():
        return empty_fold(fold)
    training = training_design(design, fitted, settings)
    fit = sample_posterior(training, settings, seed, threads)
    posterior = Posterior.from_draws(fit.posterior, training, settings.priors)
    predictions = predict(fold, design, posterior, rows, seed)
    parameters, health = fit_health(fit, training, settings.priors)
    return {
        "predictions": predictions,
        "parameters": parameters.assign(fold=fold)[_PARAMETERS],
        "convergence": health.drop(columns=["faults", "cautions"]).assign(
            fold=fold, predictions=len(predictions)
        ),
    }
