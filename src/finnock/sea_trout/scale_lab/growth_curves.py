"""Von Bertalanffy, Gompertz and logistic growth, fitted to the same fish and compared by AIC."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from finnock.sea_trout.growth.von_bertalanffy import MAX_K, fit_growth

CURVES = ("von_bertalanffy", "gompertz", "logistic")
COLUMNS = ["curve", "n", "linf", "k", "t0", "rss", "aic", "aicc", "delta_aic", "status"]
OK, RAN_AWAY, TOO_FEW = "ok", "ran_away", "too_few_ages"
# An L∞ this many times the longest fish says only that growth had not slowed.
_FARTHEST_LINF = 3
_STARTS = 3
# The logarithm of length over L∞, from the logarithm of E = exp(-K (t - t0)).
_LOG_SHAPES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "gompertz": lambda log_e: -np.exp(log_e),
    "logistic": lambda log_e: -np.logaddexp(0, log_e),
}
_LOWEST, _HIGHEST = np.array([np.log(1e-3), -12]), np.array([np.log(MAX_K), 12])
_GRID = np.stack(np.meshgrid(*np.linspace(_LOWEST, _HIGHEST, 49).T)).reshape(2, -1).T
Fit = tuple[float, float, float, float]


def _sigmoid(curve: str, age: np.ndarray, length: np.ndarray) -> Fit:
    """L∞, K, t0 and RSS. L∞ is linear, so the search is over log K and log E at the first age."""
    from scipy.optimize import leastsq

    ages, index, counts = np.unique(age, return_inverse=True, return_counts=True)
    means = np.bincount(index, length) / counts

    def fitted(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        log_k, log_e = np.clip(points, _LOWEST, _HIGHEST).T[..., None]
        logs = _LOG_SHAPES[curve](log_e - np.exp(log_k) * (ages - ages[0]))
        shape = np.exp(logs - logs[:, -1:])
        oldest = (shape @ (counts * means) / (shape**2 @ counts))[:, None]
        return np.sqrt(counts) * (means - oldest * shape), np.log(oldest) - logs[:, -1:]

    starts = _GRID[np.argsort((fitted(_GRID)[0] ** 2).sum(axis=1))[:_STARTS]]
    ends = np.array(
        [
            leastsq(lambda p: fitted(p[None])[0][0], start, full_output=True, ftol=1e-12)[0]
            for start in starts
        ]
    )
    misfits, log_linf = fitted(ends)
    best = (misfits**2).sum(axis=1).argmin()
    log_k, log_e = np.clip(ends[best], _LOWEST, _HIGHEST)
    rss = (misfits[best] ** 2).sum() + ((length - means[index]) ** 2).sum()
    at_an_edge = (ends[best] <= _LOWEST).any() or (ends[best] >= _HIGHEST).any()
    linf = np.nan if at_an_edge else np.exp(min(log_linf[best, 0], 700))
    return linf, np.exp(log_k), ages[0] + log_e / np.exp(log_k), rss


def _fit(curve: str, age: np.ndarray, length: np.ndarray) -> Fit:
    if curve in _LOG_SHAPES:
        return _sigmoid(curve, age, length)
    fit = fit_growth(age, length)
    return fit.linf, fit.k, fit.t0, fit.rss


def compare_growth_curves(ages: ArrayLike, lengths: ArrayLike) -> pd.DataFrame:
    """A row for each curve, with AIC as R gives it for `nls`.

    A fit that `ran_away` has no parameters, and the AIC of the shape that it was heading for.
    """
    age, length = np.asarray(ages, float), np.asarray(lengths, float)
    if age.shape != length.shape or not np.isfinite(age).all() or not (length > 0).all():
        raise ValueError("every fish needs an age, and a length above 0")
    n, rows = len(age), []
    for curve in CURVES:
        row: dict[str, object] = {"curve": curve, "n": n, "status": TOO_FEW}
        if len(np.unique(age)) >= 3 and n > 5:
            linf, k, t0, rss = _fit(curve, age, length)
            # Lengths that lie exactly on a curve leave only rounding.
            aic = n * np.log(2 * np.pi * max(rss / n, 1e-12)) + n + 8
            row |= {"rss": rss, "aic": aic, "aicc": aic + 40 / (n - 5), "status": RAN_AWAY}
            if linf < _FARTHEST_LINF * length.max() and k < 0.999 * MAX_K:
                row |= {"linf": linf, "k": k, "t0": t0, "status": OK}
        rows.append(row)
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(delta_aic=table["aic"] - table["aic"].min())
