"""The textbook fit: least squares on log recruits. It needs no sampler and has no prior."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from finnock.stock.curves.reference_points import recruits
from finnock.stock.settings import Curve

_FEWEST_PAIRS = 3
_WIDEST_LOG_CROWDING = 12.0


def least_squares(stock: np.ndarray, recruited: np.ndarray, curve: Curve) -> list[float]:
    """α, β and σ. Ricker's β is negative where the broods show no crowding."""

    def log_alphas(beta: float) -> np.ndarray:
        return np.log(recruited / recruits(1, beta, stock, curve))

    if curve == "ricker":
        beta = -np.polyfit(stock, np.log(recruited / stock), 1)[0]
    else:
        found = minimize_scalar(
            lambda crowding: log_alphas(np.exp(crowding) / stock.mean()).var(),
            bounds=(-_WIDEST_LOG_CROWDING, _WIDEST_LOG_CROWDING),
            options={"xatol": 1e-9},
        )
        beta = np.exp(found.x) / stock.mean()
    return [np.exp(log_alphas(beta).mean()), beta, log_alphas(beta).std(ddof=2)]


def fit_least_squares(pairs: pd.DataFrame, curve: Curve) -> pd.DataFrame:
    rows = []
    for river, own in pairs.groupby("river", sort=False):
        stock, recruited = own[["stock", "recruits"]].to_numpy(float).T
        if len(own) >= _FEWEST_PAIRS and np.ptp(stock) > 0:
            rows.append([river, curve, len(own), *least_squares(stock, recruited, curve)])
    return pd.DataFrame(rows, columns=["river", "curve", "broods", "alpha", "beta", "sigma"])
