"""A river's fish as arrays, so that any weighting of them gives every estimate at once.

A weighting is a row of `weights` [variant, fish], such as the counts of one resample.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from finnock.sea_trout.growth.von_bertalanffy import fit_curves
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.scales.reading import SPAWNING, Reading
from finnock.sea_trout.settings import EggWeights


def winters_before_spawning(reading: Reading) -> int:
    return len(reading.marks.split(SPAWNING)[0])


def steps_of(reading: Reading) -> tuple[int, ...]:
    """The steps in each of histories.GROUPS. With its eggs, they number age + 1."""
    smolt_age, winters = reading.smolt_age or 0, winters_before_spawning(reading)
    since_spawning = len(reading.marks) - winters
    return (
        max(smolt_age - 1, 0),
        int(winters == 0),
        winters + (smolt_age > 0) if winters else 0,
        int(since_spawning == 0),
        since_spawning + 1 if since_spawning else 0,
    )


def indicator(values: np.ndarray, size: int) -> np.ndarray:
    """[item, value]: multiplying by it sums items by their value."""
    return np.eye(size)[values]


class Lives:
    """`fish` has age_formula, length and sex. `eggs` are each fish's at capture."""

    def __init__(self, fish: pd.DataFrame, eggs: np.ndarray, settings: EggWeights) -> None:
        self.history, formulas = pd.factorize(fish["age_formula"], sort=True)
        self.formulas: list[str] = formulas.tolist()
        self.readings = [parse_reading(formula) for formula in self.formulas]
        marks = [self.readings[history].marks for history in self.history]
        self.length = fish["length"].to_numpy(float)
        self.steps = np.array([steps_of(reading) for reading in self.readings])[self.history]
        self.years = self.steps.sum(axis=1)
        self.by_years = indicator(self.years, self.years.max() + 1)
        self.sea_age = np.array([len(own) for own in marks])
        self.spawning = np.array([own.count(SPAWNING) + 1 for own in marks])
        self.marks_recorded = np.broadcast_to(
            np.asarray(fish.get("marks_recorded", True)), len(fish)
        )
        self.whitling = self.sea_age == 0
        self.maturity = np.where(self.whitling, settings.mature_whitling, 1.0)
        self.eggs = eggs * self.maturity
        self.sex = fish["sex"].to_numpy() if settings.egg_weights == "females" else None
        earlier = [
            (i, age) for i, own in enumerate(marks) for age, m in enumerate(own) if m == SPAWNING
        ]
        self.earlier_fish, self.earlier_sea_age = np.array(earlier, int).reshape(-1, 2).T
        self.repeaters, self.first_earlier_run = np.unique(self.earlier_fish, return_index=True)

    def __len__(self) -> int:
        return len(self.length)

    def female_shares(self, weights: np.ndarray) -> np.ndarray:
        """Unsexed fish get the share of the sexed fish of their class, or else of the river."""
        if self.sex is None:
            return np.ones((1, 1))
        female, sexed = self.sex == "F", self.sex != ""
        overall = _ratio(weights @ female, weights @ sexed, 1.0)
        whitling, others = (
            _ratio(weights @ (female & own), weights @ (sexed & own), overall)[:, None]
            for own in (self.whitling, ~self.whitling)
        )
        return np.where(sexed, female, np.where(self.whitling, whitling, others))

    def earlier_lengths(self, weights: np.ndarray) -> np.ndarray:
        """[variant, earlier run]. A fish keeps its ratio to a curve on sea age.

        A curve on total age would mix smolt ages, and put earlier runs in the wrong size limits.
        """
        if not len(self.earlier_fish):
            return np.empty((len(weights), 0))
        # Counted from 1, as the curve has to be positive where whitling are.
        ages = np.arange(self.sea_age.max() + 1) + 1.0
        at_age = indicator(self.sea_age, len(ages))
        youngest = np.full(len(weights), ages[self.earlier_sea_age.min()])
        curves = fit_curves(ages, weights @ at_age, (weights * self.length) @ at_age, youngest)
        curve = np.maximum(curves.length(ages), 1e-6)
        growth = curve[:, self.earlier_sea_age] / curve[:, self.sea_age[self.earlier_fish]]
        return self.length[self.earlier_fish] * growth


@dataclass
class Run:
    """The lives under some weightings. Everything is [variant, fish], and sums to 1 over fish."""

    lives: Lives
    weights: np.ndarray

    @cached_property
    def fish_shares(self) -> np.ndarray:
        return _shares(self.weights)

    @cached_property
    def egg_shares(self) -> np.ndarray:
        """In a stable run, each life's term of the Euler-Lotka equation, whatever λ is."""
        return _shares(self.weights * self.lives.eggs * self.lives.female_shares(self.weights))

    @cached_property
    def repeaters_shares(self) -> tuple[np.ndarray, np.ndarray]:
        """Of the eggs and of the fish, for repeat spawners only."""
        return self.egg_shares[:, self.lives.repeaters], self.fish_shares[:, self.lives.repeaters]

    @cached_property
    def earlier_lengths(self) -> np.ndarray:
        return self.lives.earlier_lengths(self.weights)


def _ratio(part: np.ndarray, whole: np.ndarray, otherwise: np.ndarray | float) -> np.ndarray:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1), otherwise)


def _shares(amounts: np.ndarray) -> np.ndarray:
    totals = amounts.sum(axis=1, keepdims=True)
    return amounts / np.where(totals > 0, totals, np.nan)
