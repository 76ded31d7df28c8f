"""Crowded juveniles leave more often and survive less. Both functions are finnock's own."""

from dataclasses import dataclass

import numpy as np

from finnock.bullhead.model.leslie import Model
from finnock.bullhead.settings import DensityDependence

_SETTLED = 1e-9
_EXTINCT_DENSITY = 1e-9


@dataclass(frozen=True)
class Equilibrium:
    """`change` is the largest relative change of any patch's density in the last year."""

    numbers: np.ndarray
    years: int
    change: float
    growth_rate: float
    status: str


def crowded_step(
    model: Model, numbers: np.ndarray, capacity: np.ndarray, rise: float
) -> np.ndarray:
    """With x the juvenile density over capacity, emigration is multiplied by 1 + (rise - 1) x /
    (1 + x), up to all the fish; and survival after dispersal is divided by 1 + x."""
    wide = (..., *[None] * (numbers.ndim - 2))
    room = (capacity * model.network.area / 100)[wide]
    juveniles, leaving = numbers[0], (1 - model.dispersal.diagonal())[wide]
    urge = 1 + (rise - 1) * juveniles / (room + juveniles)
    moving = juveniles * urge / np.maximum(urge * leaving, 1)
    settled = np.maximum(juveniles + model.dispersal @ moving - moving, 0)
    return model.step(numbers, model.juvenile_survival[wide] * settled / (1 + settled / room))


def find_equilibrium(
    model: Model, start: np.ndarray, capacity: np.ndarray, settings: DensityDependence
) -> Equilibrium:
    numbers, status, density = start, "not reached", model.network.density
    for year in range(1, settings.max_years + 1):  # noqa: B007
        before, numbers = numbers, crowded_step(model, numbers, capacity, settings.emigration_rise)
        # Patches that are dying out never settle in relative terms, so they are judged by the rest.
        scale = density(numbers) + 1e-6 * density(numbers).max() + 1e-300
        change = float((density(np.abs(numbers - before)) / scale).max())
        if density(numbers).max() < _EXTINCT_DENSITY or change < _SETTLED:
            status = "extinct" if density(numbers).max() < _EXTINCT_DENSITY else "reached"
            break
    return Equilibrium(numbers, year, change, float(numbers.sum() / before.sum()), status)
