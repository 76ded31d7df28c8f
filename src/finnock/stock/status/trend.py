"""The observed growth rate, and spawners' return rates at it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.special import stdtrit

from finnock.messages import Notes, some
from finnock.stock.uncertain import LEVEL, with_limits

FEWEST_YEARS = 5
COLUMNS = ["years", *with_limits("lambda"), "of", "first_year", "last_year", "autocorrelation"]
_CORRELATIONS = np.linspace(-0.98, 0.98, 50)


class Line(NamedTuple):
    deviance: float
    slope: float
    error: float


def _line(years: np.ndarray, values: np.ndarray, rho: float) -> Line:
    """Least squares after whitening. Gaps enter as rho to the power of the years apart."""
    carried = np.r_[0, rho ** np.diff(years)]
    scale = np.sqrt(1 - carried**2)
    data = np.column_stack([np.ones(len(years)), years - years.mean(), values])
    white = (data - carried[:, None] * np.roll(data, 1, axis=0)) / scale[:, None]
    design, information = white[:, :2], white[:, :2].T @ white[:, :2]
    fitted = np.linalg.solve(information, design.T @ white[:, 2])
    free = len(years) - 2
    variance = max(((white[:, 2] - design @ fitted) ** 2).sum() / free, 1e-24)
    deviance = free * np.log(variance) + 2 * np.log(scale).sum() + np.linalg.slogdet(information)[1]
    return Line(deviance, fitted[1], np.sqrt(variance * np.linalg.inv(information)[1, 1]))


def growth_rate(years: np.ndarray, values: np.ndarray) -> dict[str, float]:
    """exp(slope) of the logs on year, with AR(1) errors by restricted likelihood and t limits."""
    logs, step = np.log(values), _CORRELATIONS[1] - _CORRELATIONS[0]

    def deviance(rho: float) -> float:
        return _line(years, logs, rho).deviance

    near = min(_CORRELATIONS, key=deviance)
    rho = minimize_scalar(deviance, bounds=np.clip([near - step, near + step], -0.99, 0.99)).x
    line = _line(years, logs, rho)
    reach = stdtrit(len(years) - 2, (1 + LEVEL) / 2) * line.error
    rates = np.exp(line.slope + np.array([0, -reach, reach]))
    return dict(zip(with_limits("lambda"), rates, strict=True)) | {"autocorrelation": rho}


def trend_of(abundance: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    """Of eggs, or of spawners where more years have those. No row for too few years."""
    name = max(("eggs", "spawners"), key=lambda column: abundance[column].count())
    known = abundance.dropna(subset=name)
    values, years = known[name].to_numpy(float), known["year"].to_numpy(int)
    if (values > 0).sum() < FEWEST_YEARS:
        return pd.DataFrame(columns=COLUMNS)
    if (values == 0).any():
        notes.warn(
            f"{river}: 0 has no logarithm, so for {some(years[values == 0])} the trend takes half "
            "the smallest other value. Leave the cell empty if there was no count.",
            river,
        )
    found = growth_rate(years, np.maximum(values, values[values > 0].min() / 2))
    span = {"years": len(years), "of": name, "first_year": years[0], "last_year": years[-1]}
    return pd.DataFrame([found | span], columns=COLUMNS)


def return_rates(trend: pd.DataFrame, scales: pd.DataFrame) -> pd.DataFrame:
    """Scales give a return rate over λ. The two errors are independent, so add in squares."""
    rows = []
    for row in trend.merge(scales, on="river").to_dict("records"):
        growth = np.array([row[name] for name in with_limits("lambda")])
        for kind in ("first", "later", "all"):
            steady = np.array([row[name] for name in with_limits(f"return_{kind}")])
            rate = steady[0] * growth[0]
            reach = np.hypot((steady - steady[0]) * growth[0], (growth - growth[0]) * steady[0])
            limits = np.clip(rate + reach * [0, -1, 1], 0, 1)
            rows.append([row["river"], kind, *limits, growth[0]])
    return pd.DataFrame(rows, columns=["river", "spawners", *with_limits("rate"), "lambda"])
