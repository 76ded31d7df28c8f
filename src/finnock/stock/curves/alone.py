"""One river's curve from its own pairs, on a grid, with the integrated model's priors.

ln R is normal about ln curve(S), with spread σ. At a given β, each of the n broods implies an ln α:

    y = ln(R / S) + βS (Ricker), or ln(R / S) + ln(1 + βS) (Beverton-Holt)

The priors of ln α and of ln(peak recruits) are normal, and ln β is their difference but for a
constant. So ln α given β has a normal prior too, with mean m and variance v, and integrates out:

    p(β, σ | y) ∝ p(β) p(σ) σ^(1 - n) exp(-Σ(y - ȳ)² / 2σ²) normal(ȳ; m, v + σ² / n)

Only ln β and ln σ need a grid. Each draw from it then gets its ln α from the exact normal. A grid
over α as well would have to resolve the thin ridge along which α and β trade off.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.stock.curves import priors
from finnock.stock.curves.priors import LOG_ALPHA, LOG_PEAK, LOG_SIGMA
from finnock.stock.curves.summary import Fit
from finnock.stock.settings import Curve
from finnock.stock.uncertain import shuffled_quantiles
from finnock.study.seeds import random_stream

DRAWS = 4000
_LOG_SIGMAS = np.linspace(-7, 3, 401)
_WIDEST_LOG_BETA = 25.0
_BETA_POINTS = 121
_NARROWINGS = 2
_NEGLIGIBLE_LOG_DENSITY = 15.0  # below the highest

# The prior of ln β, and that of ln α at a given β.
_LOG_BETA_VARIANCE = LOG_ALPHA.sd**2 + LOG_PEAK.sd**2
_LOG_ALPHA_SLOPE = LOG_ALPHA.sd**2 / _LOG_BETA_VARIANCE
_LOG_ALPHA_VARIANCE = _LOG_ALPHA_SLOPE * LOG_PEAK.sd**2


def _log_normal(departure: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """The normal's log density, without its constant."""
    return np.asarray(-0.5 * (departure**2 / variance + np.log(variance)))


@dataclass(frozen=True)
class _Posterior:
    """Stock and recruits are [brood], over the median recruits."""

    stock: np.ndarray
    recruits: np.ndarray
    curve: Curve

    def implied_log_alphas(self, log_beta: np.ndarray) -> np.ndarray:
        """y, as [β, brood]."""
        crowding = np.exp(log_beta)[:, None] * self.stock
        log_loss = crowding if self.curve == "ricker" else np.log1p(crowding)
        return np.asarray(np.log(self.recruits / self.stock) + log_loss)

    def from_prior_mean(self, log_beta: np.ndarray) -> np.ndarray:
        return np.asarray(log_beta - priors.log_beta(LOG_ALPHA.mean, LOG_PEAK.mean, self.curve))

    def prior_log_alpha(self, log_beta: np.ndarray) -> np.ndarray:
        """m, as [β]."""
        return LOG_ALPHA.mean + _LOG_ALPHA_SLOPE * self.from_prior_mean(log_beta)

    def log_density(self, log_beta: np.ndarray) -> np.ndarray:
        """[β, σ], with 0 at its highest."""
        broods = len(self.stock)
        variance = np.exp(2 * _LOG_SIGMAS)
        implied = self.implied_log_alphas(log_beta)
        squares = broods * implied.var(axis=1, keepdims=True)
        departure = (implied.mean(axis=1) - self.prior_log_alpha(log_beta))[:, None]

        density = (1 - broods) * _LOG_SIGMAS - squares / (2 * variance)
        density += _log_normal(departure, _LOG_ALPHA_VARIANCE + variance / broods)
        density += _log_normal(self.from_prior_mean(log_beta), _LOG_BETA_VARIANCE)[:, None]
        density += _log_normal(_LOG_SIGMAS - LOG_SIGMA.mean, LOG_SIGMA.sd**2)
        return np.asarray(density - density.max())

    def draw_log_alpha(
        self, log_beta: np.ndarray, sigma: np.ndarray, stream: np.random.Generator
    ) -> np.ndarray:
        """One for each [draw] of β and σ: m and ȳ, weighted by their precisions."""
        data_precision = len(self.stock) / sigma**2
        precision = data_precision + 1 / _LOG_ALPHA_VARIANCE
        from_data = data_precision * self.implied_log_alphas(log_beta).mean(axis=1)
        from_prior = self.prior_log_alpha(log_beta) / _LOG_ALPHA_VARIANCE
        return stream.normal((from_data + from_prior) / precision, precision**-0.5)


def _log_beta_grid(posterior: _Posterior) -> np.ndarray:
    """Evenly spaced over where the mass is, and one step beyond."""
    grid = np.linspace(-_WIDEST_LOG_BETA, _WIDEST_LOG_BETA, _BETA_POINTS)
    for _ in range(_NARROWINGS):
        likely = grid[posterior.log_density(grid).max(axis=1) > -_NEGLIGIBLE_LOG_DENSITY]
        step = grid[1] - grid[0]
        grid = np.linspace(likely[0] - step, likely[-1] + step, _BETA_POINTS)
    return grid


def _within_cells(grid: np.ndarray, cells: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    step = grid[1] - grid[0]
    return np.asarray(grid[cells] + step * stream.uniform(-0.5, 0.5, len(cells)))


def fit_alone(pairs: pd.DataFrame, curve: Curve, seed: int) -> Fit:
    """`pairs` has one river's broods, with stock and recruits in one unit, and kelt survival."""
    river = str(pairs["river"].iloc[0])
    stock, recruits = pairs[["stock", "recruits"]].to_numpy(float).T
    scale = np.median(recruits)
    posterior = _Posterior(stock / scale, recruits / scale, curve)
    log_betas = _log_beta_grid(posterior)
    mass = np.exp(posterior.log_density(log_betas))

    stream = random_stream(seed, "alone", river)
    cells = np.searchsorted(mass.cumsum() / mass.sum(), shuffled_quantiles(DRAWS, stream))
    beta_cells, sigma_cells = np.unravel_index(cells, mass.shape)
    log_beta = _within_cells(log_betas, beta_cells, stream)
    sigma = np.exp(_within_cells(_LOG_SIGMAS, sigma_cells, stream))
    draws = {
        "alpha": np.exp(posterior.draw_log_alpha(log_beta, sigma, stream)),
        "beta": np.exp(log_beta) / scale,
        "sigma": sigma,
        "survival": np.full(DRAWS, pairs["survival"].iloc[0]),
    }
    return Fit(river, "alone", curve, len(pairs), stock, draws)
