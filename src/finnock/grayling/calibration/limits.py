"""Profile limits, widened by simulation, as the F level is too narrow on a rough surface."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtri

from finnock.grayling.calibration.parameters import SHARE, SHARE_RANGE
from finnock.grayling.calibration.surface import Surface

LEVEL, _SAMPLES = 0.95, 600
# Points that fit this many times worse than the best cannot win for a simulated sample either.
_HOPELESS = 12
_LEAST_SPREAD = 0.01


def _same_year_share(residuals: np.ndarray, year: np.ndarray) -> float:
    """How much of the error a year's counts have in common, as when a survey goes badly."""
    sizes, sums = np.bincount(year), np.bincount(year, residuals)
    pairs, squares = (sizes * (sizes - 1)).sum(), residuals @ residuals
    shared = ((sums**2).sum() - squares) / max(pairs, 1) / (squares / len(year) + 1e-12)
    return float(np.clip(shared, 0, 0.95))


@dataclass(frozen=True)
class Profiles:
    points: pd.DataFrame
    surface: Surface
    free: int  # degrees of freedom

    @property
    def variance(self) -> float:
        return max(self.surface.squares.min() / self.free, _LEAST_SPREAD**2)

    def weights(self, widening: float) -> np.ndarray:
        excess = (self.surface.squares - self.surface.squares.min()) / self.variance
        weights = np.exp(-excess / 2 / widening)
        return np.asarray(weights / weights.sum())

    def levels(
        self, names: list[str], logs: np.ndarray, year: np.ndarray, stream: np.random.Generator
    ) -> dict[str, float]:
        """By parameter, the rise in squares over the variance that holds simulated truths."""
        surface = self.surface
        near = np.flatnonzero(surface.squares <= _HOPELESS * self.free * self.variance)
        weights = self.weights(2)[near]
        truths = stream.choice(len(near), _SAMPLES, p=weights / weights.sum())
        shared = _same_year_share(logs - surface.fitted[surface.squares.argmin()], year)
        noise = np.sqrt(1 - shared) * stream.normal(size=(_SAMPLES, len(logs)))
        noise += np.sqrt(shared) * stream.normal(size=(_SAMPLES, year.max() + 1))[:, year]
        samples = np.maximum(surface.fitted[near[truths]] + np.sqrt(self.variance) * noise, 0)
        squares, log_shares = surface.refitted(samples, near)
        least, found = np.maximum(squares.min(axis=1), 1e-12), {}
        for name in names:
            if name == SHARE:
                off = log_shares - surface.log_share[near[truths], None]
                at_truth = squares + surface.curvature[near] * off**2
            else:
                values = self.points[name].to_numpy()[near]
                at_truth = np.where(values == values[truths, None], squares, np.inf)
            rise = (at_truth.min(axis=1) - least) / least * self.free
            found[name] = max(np.quantile(rise, LEVEL), fdtri(1, self.free, LEVEL))
        return found

    def limits(self, name: str, level: float) -> tuple[float, float, bool]:
        """The outermost values within the level, and whether both lie inside the range tried."""
        room = self.surface.squares.min() + level * self.variance - self.surface.squares
        held = room >= 0
        if name == SHARE:
            reach = np.sqrt(room[held] / self.surface.curvature[held])
            ends = [(self.surface.log_share[held] + side * reach) for side in (-1, 1)]
            bounds = np.log(SHARE_RANGE)
            low, high = np.clip([ends[0].min(), ends[1].max()], *bounds)
            return np.exp(low), np.exp(high), bool(bounds[0] < low and high < bounds[1])
        tried, values = np.unique(self.points[name]), self.points[name][held]
        first, last = np.searchsorted(tried, [values.min(), values.max()])
        # The truth may lie between two points of the grid.
        low, high = tried[np.clip([first - 1, last + 1], 0, len(tried) - 1)]
        return low, high, bool(first > 0 and last < len(tried) - 1)
