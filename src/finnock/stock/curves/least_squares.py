"""The textbook fit: least squares on log recruits. It needs no sampler and has no prior."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from finnock.stock.curves.reference_points import recruits
from finnock.stock.settings import Curve

_FEWEST_PAIRS = 3
_WIDEST_LOG_CROWDING = 12.0


def least_squares(stock: np.ndarray, recruited: np.ndarray, curve: Curve) -> list[float]:
    """α, β and σ of ln R = ln curve(S) + normal(0, σ). S and R are [brood], in one unit.

    Ricker is the line ln(R / S) = ln α - βS, whose β is negative where the broods show no
    crowding. For Beverton-Holt, each brood implies an ln α at a given β. The sum of squares is
    least at the β where those vary least.
    """

    def log_alphas(beta: float) -> np.ndarray:
        return np.log(recruited / recruits(1, beta, stock, curve))

    if curve == "ricker":
        beta = -np.polyfit(stock, np.log(recruited / stock), 1)[0]
    else:
        optimum = minimize_scalar(
            lambda log_crowding: log_alphas(np.exp(log_crowding) / stock.mean()).var(),
            bounds=(-_WIDEST_LOG_CROWDING, _WIDEST_LOG_CROWDING),
            options={"xatol": 1e-9},
        )
        beta = np.exp(optimum.x) / stock.mean()
    alpha = np.exp(log_alphas(beta).mean())
    sigma = log_alphas(beta).std(ddof=2)
    return [alpha, beta, sigma]


def fit_least_squares(pairs: pd.DataFrame, curve: Curve) -> pd.DataFrame:
    rows = []
    for river, broods in pairs.groupby("river", sort=False):
        stock, recruited = broods[["stock", "recruits"]].to_numpy(float).T
        if len(broods) >= _FEWEST_PAIRS and np.ptp(stock) > 0:
            alpha, beta, sigma = least_squares(stock, recruited, curve)
            rows.append([river, curve, len(broods), alpha, beta, sigma])
    return pd.DataFrame(rows, columns=["river", "curve", "broods", "alpha", "beta", "sigma"])
