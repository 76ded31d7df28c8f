"""The misfit of every point of the grid. The crowding switch makes it too rough for a gradient."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from finnock.grayling.calibration.parameters import CROWDING, HEAT, SHARE_RANGE
from finnock.grayling.model.drivers import Drivers, make_drivers
from finnock.grayling.model.projection import project
from finnock.grayling.model.responses import heat_survival
from finnock.grayling.model.simulation import without_releases
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import AGES, FIRST_ADULT_AGE, Model, Scenario

# Steps times points that are held at once, to bound the memory.
_CELLS_AT_ONCE = 2_000_000
_GAUSS_NEWTON_STEPS = 9
_LONGEST_STEP = 2  # in the log of the share
# Added to a divisor that can be 0.
TINY = 1e-12


def predict_counts(
    steps: Steps, model: Model, counts: pd.DataFrame, grid: dict[str, np.ndarray]
) -> tuple[pd.DataFrame, np.ndarray]:
    """The grid's points, and the fish [point, count] of each count's class at its `step`."""
    points = pd.DataFrame(product(*grid.values()), columns=list(grid))
    unfitted = make_drivers(steps, without_releases(model), [Scenario()])
    temperature = steps.means(steps.temperature)
    counted_steps, step_of_count = np.unique(counts["step"], return_inverse=True)
    ages_counted = _ages_counted(counts["age_class"])
    at_once = max(_CELLS_AT_ONCE // steps.count, 1)
    blocks = []
    for first in range(0, len(points), at_once):
        drivers = _drivers_at(points[first : first + at_once], unfitted, temperature, model)
        numbers = project(drivers, model.starting_numbers, counted_steps.tolist())
        # Sums over the ages (a) in each count (c), at each point (p).
        blocks.append(np.einsum("cap,ca->pc", numbers[step_of_count], ages_counted))
    return points, np.vstack(blocks)


def _ages_counted(age_classes: pd.Series) -> np.ndarray:
    """[count, age]: 1 where the count includes that age, and otherwise 0."""
    classes = age_classes.to_numpy()[:, None]
    is_that_age = classes == np.array(AGES)
    is_among_adults = (classes == "adults") & (np.arange(len(AGES)) >= FIRST_ADULT_AGE)
    return np.asarray(is_that_age | is_among_adults, float)


def _drivers_at(
    points: pd.DataFrame, unfitted: Drivers, temperature: np.ndarray, model: Model
) -> Drivers:
    """One run for each point. Raising a midpoint is cooling the water, for survival alone."""
    shifts, shift_of_point = np.unique(points[HEAT], return_inverse=True)
    felt_temperature = temperature[:, None] - shifts
    survival = np.repeat(unfitted.survival, len(shifts), axis=-1)
    survival[:, 1] = heat_survival(felt_temperature, model.juvenile_heat)
    adult_survival = heat_survival(felt_temperature, model.adult_heat)
    survival[:, 2] = adult_survival
    survival[:, 3] = adult_survival
    if model.oldest_class_survives:
        survival[:, 4] = adult_survival
    return replace(
        unfitted,
        survival=survival.take(shift_of_point, axis=-1),
        crowding_limit=points[CROWDING].to_numpy(),
    )


@dataclass(frozen=True)
class Surface:
    """The least-squares fit to some counts at each point of the grid.

    With N simulated fish, of which counts see a share q, the sum of squares is

        S = sum over counts of (ln(1 + count) - ln(1 + q × N))²
    """

    log_share: np.ndarray  # the best ln q [point]
    fitted: np.ndarray  # ln(1 + q × N) [point, count]
    slopes: np.ndarray  # d fitted / d ln q, or 0 if q is not fitted [point, count]
    squares: np.ndarray  # S [point]

    @classmethod
    def of(cls, fish: np.ndarray, log_counts: np.ndarray, fit_share: bool) -> "Surface":
        """`fish` is N [point, count], and `log_counts` is ln(1 + count) [count]."""
        log_share = _best_log_share(fish, log_counts) if fit_share else np.zeros(len(fish))
        expected = fish * np.exp(log_share)[:, None]
        fitted = np.log1p(expected)
        slopes = expected / (1 + expected) if fit_share else np.zeros_like(expected)
        squares = ((log_counts - fitted) ** 2).sum(axis=1)
        return cls(log_share, fitted, slopes, squares)

    @property
    def curvature(self) -> np.ndarray:
        """[point]. Moving ln q by d from its best raises S by about curvature × d²."""
        return np.asarray((self.slopes**2).sum(axis=1) + TINY)

    def refitted(self, samples: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """S and ln q [sample, point] for other log counts [sample, count] like these.

        One Gauss-Newton step refits ln q. The square of (sample - fitted) is multiplied out, so
        that no array [sample, point, count] is needed.
        """
        fitted = self.fitted[points]
        slopes = self.slopes[points]
        curvature = self.curvature[points]
        squares_at_same_share = (
            (samples**2).sum(axis=1)[:, None] - 2 * samples @ fitted.T + (fitted**2).sum(axis=1)
        )
        step = (samples @ slopes.T - (fitted * slopes).sum(axis=1)) / curvature
        return squares_at_same_share - curvature * step**2, self.log_share[points] + step


def _best_log_share(fish: np.ndarray, log_counts: np.ndarray) -> np.ndarray:
    """ln q [point] by Gauss-Newton steps: sum(residual × slope) / sum(slope²)."""
    # The start is the ratio of geometric means. A hundredth of a fish gives 0 a logarithm.
    log_share = np.log(np.expm1(log_counts.mean()) + 0.01) - np.log(fish + 0.01).mean(axis=1)
    lowest, highest = np.log(SHARE_RANGE)
    for _ in range(_GAUSS_NEWTON_STEPS):
        expected = fish * np.exp(log_share)[:, None]
        slopes = expected / (1 + expected)
        residuals = log_counts - np.log1p(expected)
        step = (residuals * slopes).sum(axis=1) / ((slopes**2).sum(axis=1) + TINY)
        step = np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)
        log_share = np.clip(log_share + step, lowest, highest)
    return np.asarray(log_share)
