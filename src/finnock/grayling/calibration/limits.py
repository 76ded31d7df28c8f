"""Profile limits, widened by simulation, as the F level is too narrow on a rough surface.

With S the sum of squares of surface.py, a value lies within a parameter's limits if

    (least S with the parameter at that value - least S) / variance <= level

On a smooth surface the level is the 95% point of F(1, degrees of freedom). Here counts are also
simulated from points that fit well, and refitted. The level is raised, if need be, until it holds
the true value in 95% of those samples.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtri

from finnock.grayling.calibration.parameters import SHARE, SHARE_RANGE
from finnock.grayling.calibration.surface import TINY, Surface

LEVEL = 0.95
_SAMPLES = 600
# Points that fit this many times worse than the best cannot win for a simulated sample either.
_HOPELESS = 12
_LEAST_STANDARD_DEVIATION = 0.01
_MOST_CORRELATION = 0.95
# True points are drawn as if the variance were this many times as large.
_WIDENING_OF_TRUTHS = 2


@dataclass(frozen=True)
class Limits:
    low: float
    high: float
    identified: bool  # whether both lie inside the range tried


def _same_year_correlation(residuals: np.ndarray, year: np.ndarray) -> float:
    """How much of the error a year's counts have in common, as when a survey goes badly.

    It is the mean product of two residuals of one year, over the mean squared residual.
    """
    counts_by_year = np.bincount(year)
    sums_by_year = np.bincount(year, residuals)
    pairs = (counts_by_year * (counts_by_year - 1)).sum()
    squares = residuals @ residuals
    covariance = ((sums_by_year**2).sum() - squares) / max(pairs, 1)
    correlation = covariance / (squares / len(year) + TINY)
    return float(np.clip(correlation, 0, _MOST_CORRELATION))


@dataclass(frozen=True)
class Profiles:
    points: pd.DataFrame
    surface: Surface
    degrees_of_freedom: int

    @property
    def variance(self) -> float:
        """Of a log count about its fitted value."""
        estimate = self.surface.squares.min() / self.degrees_of_freedom
        return max(estimate, _LEAST_STANDARD_DEVIATION**2)

    def weights(self, widening: float) -> np.ndarray:
        """Each point's likelihood, exp(-S / (2 × variance × widening)), scaled to sum to 1."""
        excess = (self.surface.squares - self.surface.squares.min()) / self.variance
        weights = np.exp(-excess / 2 / widening)
        return np.asarray(weights / weights.sum())

    def levels(
        self,
        names: list[str],
        log_counts: np.ndarray,
        year: np.ndarray,
        stream: np.random.Generator,
    ) -> dict[str, float]:
        """Each parameter's level. `year` [count] numbers the counts' years from 0."""
        surface = self.surface
        most_squares = _HOPELESS * self.degrees_of_freedom * self.variance
        candidates = np.flatnonzero(surface.squares <= most_squares)
        weights = self.weights(_WIDENING_OF_TRUTHS)[candidates]
        drawn = stream.choice(len(candidates), _SAMPLES, p=weights / weights.sum())
        true_points = candidates[drawn]
        samples = self._simulated_log_counts(true_points, log_counts, year, stream)
        squares, log_shares = surface.refitted(samples, candidates)
        least_squares = np.maximum(squares.min(axis=1), TINY)
        f_level = fdtri(1, self.degrees_of_freedom, LEVEL)
        levels = {}
        for name in names:
            if name == SHARE:
                error = log_shares - surface.log_share[true_points, None]
                squares_at_truth = squares + surface.curvature[candidates] * error**2
            else:
                values = self.points[name].to_numpy()
                has_true_value = values[candidates] == values[true_points, None]
                squares_at_truth = np.where(has_true_value, squares, np.inf)
            rise = squares_at_truth.min(axis=1) - least_squares
            f_ratios = rise / least_squares * self.degrees_of_freedom
            levels[name] = max(np.quantile(f_ratios, LEVEL), f_level)
        return levels

    def _simulated_log_counts(
        self,
        true_points: np.ndarray,
        log_counts: np.ndarray,
        year: np.ndarray,
        stream: np.random.Generator,
    ) -> np.ndarray:
        """[sample, count], with normal errors that are as alike within a year as the real ones."""
        fitted = self.surface.fitted
        residuals = log_counts - fitted[self.surface.squares.argmin()]
        correlation = _same_year_correlation(residuals, year)
        count_errors = stream.normal(size=(_SAMPLES, len(log_counts)))
        year_errors = stream.normal(size=(_SAMPLES, year.max() + 1))[:, year]
        errors = np.sqrt(1 - correlation) * count_errors + np.sqrt(correlation) * year_errors
        return np.asarray(np.maximum(fitted[true_points] + np.sqrt(self.variance) * errors, 0))

    def limits(self, name: str, level: float) -> Limits:
        """The outermost values within the level."""
        spare_squares = self.surface.squares.min() + level * self.variance - self.surface.squares
        if name == SHARE:
            return self._share_limits(spare_squares)
        tried = np.unique(self.points[name])
        accepted = self.points[name][spare_squares >= 0]
        first, last = np.searchsorted(tried, [accepted.min(), accepted.max()])
        end = len(tried) - 1
        # The truth may lie between two points of the grid, so each limit moves out by one.
        return Limits(
            low=tried[max(first - 1, 0)],
            high=tried[min(last + 1, end)],
            identified=bool(first > 0 and last < end),
        )

    def _share_limits(self, spare_squares: np.ndarray) -> Limits:
        """At each point, the log of the share can move by sqrt(spare squares / curvature)."""
        accepted = spare_squares >= 0
        half_width = np.sqrt(spare_squares[accepted] / self.surface.curvature[accepted])
        log_share = self.surface.log_share[accepted]
        lowest, highest = np.log(SHARE_RANGE)
        low = np.clip((log_share - half_width).min(), lowest, highest)
        high = np.clip((log_share + half_width).max(), lowest, highest)
        return Limits(np.exp(low), np.exp(high), identified=bool(lowest < low and high < highest))
