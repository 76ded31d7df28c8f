"""Crowded juveniles leave more often and survive less. Both functions are finnock's own."""

from dataclasses import dataclass

import numpy as np

from finnock.bullhead.model.leslie import Model, for_every_variant
from finnock.bullhead.settings import DensityDependence

_SETTLED_CHANGE = 1e-9
_EXTINCT_DENSITY = 1e-9
# A patch that is dying out never settles in relative terms, so its change is measured against at
# least this share of the densest patch.
_NEGLIGIBLE_SHARE = 1e-6


@dataclass(frozen=True)
class Equilibrium:
    """`change` is the largest relative change of any patch's density in the last year.

    `status` is "reached", "extinct" or "not reached".
    """

    numbers: np.ndarray
    years: int
    change: float
    growth_rate: float
    status: str


def crowded_step(
    model: Model, numbers: np.ndarray, capacity: np.ndarray, emigration_rise: float
) -> np.ndarray:
    """One year on, from `numbers` [age class, patch] or [age class, patch, variant].

    With x the juvenile density over `capacity` (juveniles per 100 m², [patch]):

        emigration is multiplied by 1 + (emigration_rise − 1) x / (1 + x), up to all the fish;
        survival is divided by 1 + x, where x is taken after dispersal.
    """
    juveniles = numbers[0]
    juveniles_at_capacity = for_every_variant(capacity * model.network.area / 100, numbers)
    emigration = for_every_variant(1 - model.dispersal.diagonal(), numbers)
    multiplier = 1 + (emigration_rise - 1) * juveniles / (juveniles_at_capacity + juveniles)
    times_all_the_fish = np.maximum(multiplier * emigration, 1)  # above 1, too many would leave
    # To multiply a patch's emigration is to disperse that many times its juveniles.
    dispersing = juveniles * multiplier / times_all_the_fish
    settled = np.maximum(juveniles + model.dispersal @ dispersing - dispersing, 0)
    survival = for_every_variant(model.juvenile_survival, numbers)
    recruits = survival * settled / (1 + settled / juveniles_at_capacity)
    return model.step(numbers, recruits)


def find_equilibrium(
    model: Model, start: np.ndarray, capacity: np.ndarray, settings: DensityDependence
) -> Equilibrium:
    """Project from `start` until the population settles or dies out, or the years run out."""
    numbers = start
    years = 0
    status = "not reached"
    while status == "not reached" and years < settings.max_years:
        last_year = numbers
        numbers = crowded_step(model, last_year, capacity, settings.emigration_rise)
        years += 1
        density = model.network.density(numbers)
        scale = density + _NEGLIGIBLE_SHARE * density.max() + 1e-300  # never 0
        change = float((model.network.density(np.abs(numbers - last_year)) / scale).max())
        if density.max() < _EXTINCT_DENSITY:
            status = "extinct"
        elif change < _SETTLED_CHANGE:
            status = "reached"
    growth_rate = float(numbers.sum() / last_year.sum())
    return Equilibrium(numbers, years, change, growth_rate, status)
