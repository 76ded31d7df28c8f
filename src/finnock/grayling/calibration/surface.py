"""The misfit of every point of the grid. The crowding switch makes it too rough for a gradient."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from finnock.grayling.calibration.parameters import CROWDING, HEAT, SHARE_RANGE
from finnock.grayling.model.drivers import make_drivers
from finnock.grayling.model.projection import project
from finnock.grayling.model.responses import heat_survival
from finnock.grayling.model.simulation import without_releases
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import AGES, Model, Scenario

_CELLS_AT_ONCE = 2_000_000


def predict_counts(
    steps: Steps, model: Model, counts: pd.DataFrame, grid: dict[str, np.ndarray]
) -> tuple[pd.DataFrame, np.ndarray]:
    """The grid's points, and the fish [point, count] of each count's class at its `step`."""
    points = pd.DataFrame(product(*grid.values()), columns=list(grid))
    base, temperature = (
        make_drivers(steps, without_releases(model), [Scenario()]),
        steps.means(steps.temperature),
    )
    kept, moment = np.unique(counts["step"], return_inverse=True)
    classes = counts["age_class"].to_numpy()[:, None]
    members = (classes == np.array(AGES)) | ((classes == "adults") & (np.arange(5) >= 2))
    at_once, parts = max(_CELLS_AT_ONCE // steps.count, 1), []
    for start in range(0, len(points), at_once):
        own = points[start : start + at_once]
        shifts, shift = np.unique(own[HEAT], return_inverse=True)
        survival = np.repeat(base.survival, len(shifts), axis=-1)
        # Raising a midpoint is cooling the water, for survival alone.
        felt = temperature[:, None] - shifts
        survival[:, 1] = heat_survival(felt, model.juvenile_heat)
        survival[:, 2 : 4 + model.oldest_class_survives] = heat_survival(felt, model.adult_heat)[
            :, None
        ]
        drivers = replace(
            base, survival=survival.take(shift, axis=-1), crowding_limit=own[CROWDING].to_numpy()
        )
        numbers = project(drivers, model.starting_numbers, kept.tolist())
        parts.append(np.einsum("car,ca->rc", numbers[moment], members.astype(float)))
    return points, np.vstack(parts)


@dataclass(frozen=True)
class Surface:
    """At each point, the best share for some counts, and the fitted ln(1 + count) [point, count].

    `slopes` are those of the fitted values in the log of the share; 0 where it is not fitted.
    """

    log_share: np.ndarray
    fitted: np.ndarray
    slopes: np.ndarray
    squares: np.ndarray

    @classmethod
    def of(cls, fish: np.ndarray, logs: np.ndarray, fit_share: bool) -> "Surface":
        log_share = np.zeros(len(fish))
        if fit_share:
            log_share = np.log(np.expm1(logs.mean()) + 0.01) - np.log(fish + 0.01).mean(axis=1)
        for _ in range(9 if fit_share else 0):
            seen = fish * np.exp(log_share)[:, None]
            slopes = seen / (1 + seen)
            move = ((logs - np.log1p(seen)) * slopes).sum(axis=1) / (
                (slopes**2).sum(axis=1) + 1e-12
            )
            log_share = np.clip(log_share + np.clip(move, -2, 2), *np.log(SHARE_RANGE))
        seen = fish * np.exp(log_share)[:, None]
        fitted = np.log1p(seen)
        return cls(
            log_share, fitted, fit_share * seen / (1 + seen), ((logs - fitted) ** 2).sum(axis=1)
        )

    @property
    def curvature(self) -> np.ndarray:
        return np.asarray((self.slopes**2).sum(axis=1) + 1e-12)

    def refitted(self, samples: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The squares and log shares [sample, point] for other counts like these."""
        fitted, slopes, curvature = self.fitted[points], self.slopes[points], self.curvature[points]
        plain = (samples**2).sum(axis=1)[:, None] - 2 * samples @ fitted.T + (fitted**2).sum(axis=1)
        move = (samples @ slopes.T - (fitted * slopes).sum(axis=1)) / curvature
        return plain - curvature * move**2, self.log_share[points] + move
