"""The tables of a study that gets no model: their main columns, and no rows."""

from scipy.io import netcdf_file

from finnock.brown_trout.validation.prediction import PREDICTIONS
from finnock.brown_trout.validation.scores import SCORES
from finnock.files import replacing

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


def write_no_draws(path: str, reason: str) -> None:
    """A NetCDF file that holds only the reason. SciPy writes it, so it needs no extra."""
    with replacing(path) as scratch, netcdf_file(str(scratch), "w") as draws:
        draws.not_fitted = reason.encode()
