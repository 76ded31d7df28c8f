"""Von Bertalanffy, Gompertz and logistic growth, fitted to the same fish and compared by AIC."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from finnock.sea_trout.growth.von_bertalanffy import MAX_K, fit_growth

CURVES = ("von_bertalanffy", "gompertz", "logistic")
COLUMNS = ["curve", "n", "linf", "k", "t0", "rss", "aic", "aicc", "delta_aic", "status"]
OK = "ok"
RAN_AWAY = "ran_away"
TOO_FEW = "too_few_ages"
# An L∞ this many times the longest fish says only that growth had not slowed.
_FARTHEST_LINF = 3
_STARTS = 3
_GRID_POINTS = 49
# Bounds on log K, and on log E at the first age.
_LOWEST = np.array([np.log(1e-3), -12])
_HIGHEST = np.array([np.log(MAX_K), 12])
# The exponential of much more than this overflows.
_LARGEST_LOG = 700
# L∞, K, t0 and the residual variance.
_PARAMETERS = 4


@dataclass(frozen=True)
class _Fit:
    linf: float
    k: float
    t0: float
    rss: float


def _log_share_of_linf(curve: str, log_e: np.ndarray) -> np.ndarray:
    """With E = exp(-K (t - t0)), Gompertz's is L∞ exp(-E) and the logistic is L∞ / (1 + E)."""
    if curve == "gompertz":
        return -np.exp(log_e)
    return -np.logaddexp(0, log_e)


def _sigmoid(curve: str, age: np.ndarray, length: np.ndarray) -> _Fit:
    """L∞ is linear, so the search is over log K and log E at the first age."""
    from scipy.optimize import leastsq

    ages, index, counts = np.unique(age, return_inverse=True, return_counts=True)
    means = np.bincount(index, length) / counts

    def residuals_and_log_linf(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """[point, age] and [point, 1], for [point, (log K, log E)]."""
        log_k, log_e = np.clip(points, _LOWEST, _HIGHEST).T[..., None]
        log_shares = _log_share_of_linf(curve, log_e - np.exp(log_k) * (ages - ages[0]))
        # Relative to the oldest age, which stays finite where L∞ does not.
        shape = np.exp(log_shares - log_shares[:, -1:])
        oldest_length = (shape @ (counts * means) / (shape**2 @ counts))[:, None]
        residuals = np.sqrt(counts) * (means - oldest_length * shape)
        return residuals, np.log(oldest_length) - log_shares[:, -1:]

    def residuals_at(point: np.ndarray) -> np.ndarray:
        residuals, _ = residuals_and_log_linf(point[None])
        return residuals[0]

    axes = np.linspace(_LOWEST, _HIGHEST, _GRID_POINTS).T
    grid = np.stack(np.meshgrid(*axes)).reshape(2, -1).T
    grid_residuals, _ = residuals_and_log_linf(grid)
    starts = grid[np.argsort((grid_residuals**2).sum(axis=1))[:_STARTS]]
    ends = np.array(
        [leastsq(residuals_at, start, full_output=True, ftol=1e-12)[0] for start in starts]
    )
    residuals, log_linf = residuals_and_log_linf(ends)
    best = (residuals**2).sum(axis=1).argmin()
    log_k, log_e = np.clip(ends[best], _LOWEST, _HIGHEST)
    k = np.exp(log_k)
    rss = (residuals[best] ** 2).sum() + ((length - means[index]) ** 2).sum()
    at_an_edge = (ends[best] <= _LOWEST).any() or (ends[best] >= _HIGHEST).any()
    linf = np.nan if at_an_edge else np.exp(min(log_linf[best, 0], _LARGEST_LOG))
    return _Fit(linf, k, ages[0] + log_e / k, rss)


def _fit(curve: str, age: np.ndarray, length: np.ndarray) -> _Fit:
    if curve != "von_bertalanffy":
        return _sigmoid(curve, age, length)
    fit = fit_growth(age, length)
    return _Fit(fit.linf, fit.k, fit.t0, fit.rss)


def _curve_row(curve: str, age: np.ndarray, length: np.ndarray) -> dict[str, object]:
    n = len(age)
    row: dict[str, object] = {"curve": curve, "n": n}
    if len(np.unique(age)) < 3 or n <= _PARAMETERS + 1:
        return row | {"status": TOO_FEW}
    fit = _fit(curve, age, length)
    # Lengths that lie exactly on a curve leave only rounding.
    variance = max(fit.rss / n, 1e-12)
    aic = n * np.log(2 * np.pi * variance) + n + 2 * _PARAMETERS
    aicc = aic + 2 * _PARAMETERS * (_PARAMETERS + 1) / (n - _PARAMETERS - 1)
    row |= {"rss": fit.rss, "aic": aic, "aicc": aicc}
    if fit.linf < _FARTHEST_LINF * length.max() and fit.k < 0.999 * MAX_K:
        return row | {"linf": fit.linf, "k": fit.k, "t0": fit.t0, "status": OK}
    return row | {"status": RAN_AWAY}


def compare_growth_curves(ages: ArrayLike, lengths: ArrayLike) -> pd.DataFrame:
    """A row for each curve, with AIC as R gives it for `nls`.

    A fit that `ran_away` has no parameters, and the AIC of the shape that it was heading for.
    """
    age = np.asarray(ages, float)
    length = np.asarray(lengths, float)
    if age.shape != length.shape or not np.isfinite(age).all() or not (length > 0).all():
        raise ValueError("every fish needs an age, and a length above 0")
    rows = [_curve_row(curve, age, length) for curve in CURVES]
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(delta_aic=table["aic"] - table["aic"].min())
