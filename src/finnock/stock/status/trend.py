"""The observed growth rate, and spawners' return rates at it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar
from scipy.special import softmax, stdtr, stdtrit

from finnock.messages import Notes, some
from finnock.stock.uncertain import LEVEL, with_limits

FEWEST_YEARS = 5
COLUMNS = ["years", *with_limits("lambda"), "of", "first_year", "last_year", "autocorrelation"]
_CORRELATIONS = np.linspace(-0.98, 0.98, 50)
_LIKELY_CORRELATIONS = np.linspace(-0.3, 0.9, 25)
_LEAST_VARIANCE = 1e-24  # so that a perfect line has a finite deviance


class Line(NamedTuple):
    deviance: float
    slope: float
    standard_error: float


def _line(years: np.ndarray, values: np.ndarray, rho: float) -> Line:
    """Generalised least squares of `values` on `years`, with errors correlated ρ^(years apart).

    With c = ρ^(years since the row before), rows (x - c x_before) / √(1 - c²) have independent
    errors, so ordinary least squares fits them. With X their design, the restricted deviance is

        (n - 2) ln σ² + Σ ln(1 - c²) + ln |XᵀX|
    """
    correlation = np.r_[0, rho ** np.diff(years)]
    innovation_sd = np.sqrt(1 - correlation**2)
    rows = np.column_stack([np.ones(len(years)), years - years.mean(), values])
    rows_before = np.roll(rows, 1, axis=0)
    whitened = (rows - correlation[:, None] * rows_before) / innovation_sd[:, None]
    design = whitened[:, :2]
    response = whitened[:, 2]

    information = design.T @ design
    coefficients = np.linalg.solve(information, design.T @ response)
    residuals = response - design @ coefficients
    degrees_of_freedom = len(years) - 2
    variance = max((residuals**2).sum() / degrees_of_freedom, _LEAST_VARIANCE)
    deviance = (
        degrees_of_freedom * np.log(variance)
        + 2 * np.log(innovation_sd).sum()
        + np.linalg.slogdet(information)[1]
    )
    standard_error = np.sqrt(variance * np.linalg.inv(information)[1, 1])
    return Line(deviance, coefficients[1], standard_error)


def _slope_limits(years: np.ndarray, values: np.ndarray) -> list[float]:
    """The 95% limits of a mixture of Student's t, one for each ρ, weighed by restricted likelihood.

    A short series says little about ρ, so limits at the best ρ alone are too narrow.
    """
    lines = [_line(years, values, rho) for rho in _LIKELY_CORRELATIONS]
    deviances, slopes, standard_errors = np.array(lines).T
    weights = softmax(-deviances / 2)
    degrees_of_freedom = len(years) - 2

    def excess(slope: float, share: float) -> float:
        below = stdtr(degrees_of_freedom, (slope - slopes) / standard_errors)
        return float(weights @ below - share)

    reach = 2 * stdtrit(degrees_of_freedom, (1 + LEVEL) / 2) * standard_errors.max()
    bracket = (slopes.min() - reach, slopes.max() + reach)
    return [brentq(excess, *bracket, (share,)) for share in ((1 - LEVEL) / 2, (1 + LEVEL) / 2)]


def growth_rate(years: np.ndarray, values: np.ndarray) -> dict[str, float]:
    """λ = exp(b) a year, from ln(value) = a + b × year + AR(1) error.

    `years` rise and may have gaps; `values` are eggs or spawners, above 0. Both are [year].
    λ is at the autocorrelation ρ with the best restricted likelihood. Its limits allow for others.
    """
    log_values = np.log(values)

    def deviance(rho: float) -> float:
        return _line(years, log_values, rho).deviance

    # The deviance may have several minima, so a grid picks the one to refine.
    best_on_grid = min(_CORRELATIONS, key=deviance)
    step = _CORRELATIONS[1] - _CORRELATIONS[0]
    bounds = np.clip([best_on_grid - step, best_on_grid + step], -0.99, 0.99)
    rho = minimize_scalar(deviance, bounds=bounds).x

    slope = _line(years, log_values, rho).slope
    lowest, highest = _slope_limits(years, log_values)
    # The best ρ may lie outside those that the limits weigh.
    rate, low, high = np.exp([slope, min(lowest, slope), max(highest, slope)])
    return {"lambda": rate, "lambda_low": low, "lambda_high": high, "autocorrelation": rho}


def trend_of(abundance: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    """Of eggs, or of spawners where more years have those. No row for too few years."""
    measure = "spawners" if abundance["spawners"].count() > abundance["eggs"].count() else "eggs"
    measured = abundance.dropna(subset=measure)
    values = measured[measure].to_numpy(float)
    years = measured["year"].to_numpy(int)
    if (values > 0).sum() < FEWEST_YEARS:
        return pd.DataFrame(columns=COLUMNS)
    if (values == 0).any():
        notes.warn(
            f"{river}: 0 has no logarithm, so for {some(years[values == 0])} the trend takes half "
            "the smallest other value. If there was no count, list 0 for that column under "
            "stock.missing.",
            river,
        )
    floor = values[values > 0].min() / 2
    growth = growth_rate(years, np.maximum(values, floor))
    period = {"years": len(years), "of": measure, "first_year": years[0], "last_year": years[-1]}
    return pd.DataFrame([growth | period], columns=COLUMNS)


def return_rates(trend: pd.DataFrame, scales: pd.DataFrame) -> pd.DataFrame:
    """The share of spawners that come back: r λ, where scales give r, the rate at λ = 1.

    The two errors are independent, so each limit lies √((λ Δr)² + (r Δλ)²) from the rate.
    Δr is from the limits for a steady run, as the trend takes the place of an unknown λ.
    """
    rows = []
    for river in trend.merge(scales, on="river").to_dict("records"):
        # Arrays hold the estimate, the low limit and the high limit.
        growth = np.array([river[name] for name in with_limits("lambda")])
        for spawners in ("first", "later", "all"):
            name = f"return_{spawners}"
            columns = [name, f"steady_{name}_low", f"steady_{name}_high"]
            steady_rate = np.array([river[column] for column in columns])
            rate = steady_rate[0] * growth[0]
            scales_error = (steady_rate - steady_rate[0]) * growth[0]
            growth_error = (growth - growth[0]) * steady_rate[0]
            margins = np.hypot(scales_error, growth_error) * [0, -1, 1]
            rows.append([river["river"], spawners, *np.clip(rate + margins, 0, 1), growth[0]])
    return pd.DataFrame(rows, columns=["river", "spawners", *with_limits("rate"), "lambda"])
