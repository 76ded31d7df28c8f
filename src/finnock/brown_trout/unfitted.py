"""The tables of a study whose catches allow no model: their main columns, and no rows."""

from finnock.brown_trout.validation.prediction import PREDICTIONS
from finnock.brown_trout.validation.scores import SCORES

_LIMITS = ["median", "low", "high"]
COLUMNS = {
    "parameters": ["parameter", "mean", "low", "high", "r_hat", "ess"],
    "convergence": ["converged", "worst_r_hat", "least_ess", "divergences", "faults"],
    "fitted_catches": ["reach", "date", "age_class", "pass", "count", *_LIMITS],
    "checks": ["age_class", "check", "observed", *_LIMITS, "passed"],
    "forecast_check": PREDICTIONS,
    "predictions": PREDICTIONS,
    "forecast_scores": SCORES,
    "mortality": ["stage", "months", "density"],
    "effects": ["covariate", "step", "rate", *_LIMITS],
    "flood_curve": ["velocity", *_LIMITS],
    "series": ["reach", "year", "age_class", "kind", *_LIMITS],
    "reaches": ["reach", "years", "density", "verdict"],
    "what_ifs": ["scenario", "reach", *_LIMITS],
    "survival": ["step", "kind", "reach", "year", "density", *_LIMITS],
}
