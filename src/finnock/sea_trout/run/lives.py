"""A river's fish as arrays, so that any weighting of them gives every estimate at once.

A weighting, or variant, is a row of `weights` [variant, fish], such as the counts of one resample.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from finnock.sea_trout.growth.von_bertalanffy import SHORTEST_LENGTH, fit_curves
from finnock.sea_trout.run.sexes import counts_only_females
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.scales.reading import SPAWNING, Reading
from finnock.sea_trout.settings import EggWeights

# The river's share of females counts as this many sexed fish of every sea age.
_SHRINKAGE_FISH = 2


def winters_before_spawning(reading: Reading) -> int:
    return len(reading.marks.split(SPAWNING)[0])


def steps_of(reading: Reading) -> tuple[int, ...]:
    """The yearly steps in each of histories.GROUPS. With its eggs, they number age + 1."""
    smolt_age = reading.smolt_age or 0
    winters = winters_before_spawning(reading)
    years_since_spawning = len(reading.marks) - winters

    freshwater = max(smolt_age - 1, 0)
    if winters == 0:
        whitling = 1
        sea_winter = 0
    else:
        whitling = 0
        # The step from the river to the sea counts with the sea winters.
        sea_winter = winters + 1 if smolt_age > 0 else winters
    if years_since_spawning == 0:
        first_spawn = 1
        repeat_spawn = 0
    else:
        first_spawn = 0
        repeat_spawn = years_since_spawning + 1
    return freshwater, whitling, sea_winter, first_spawn, repeat_spawn


def indicator(values: np.ndarray, size: int) -> np.ndarray:
    """[item, value]: multiplying by it sums items by their value."""
    return np.eye(size)[values]


@dataclass(frozen=True)
class EarlierRuns:
    """The spawning runs that fish made before the one in which they were caught.

    fish, sea_age: [earlier run], who made it and at what sea age, in the order of the fish.
    repeat_spawners: [repeat spawner], the fish that made any.
    first_of_fish: [repeat spawner], where its runs begin among the earlier runs.
    """

    fish: np.ndarray
    sea_age: np.ndarray
    repeat_spawners: np.ndarray
    first_of_fish: np.ndarray

    @classmethod
    def from_marks(cls, marks_by_fish: list[str]) -> "EarlierRuns":
        runs = []
        for position, marks in enumerate(marks_by_fish):
            for age, mark in enumerate(marks):
                if mark == SPAWNING:
                    runs.append((position, age))
        fish, sea_age = np.array(runs, int).reshape(-1, 2).T
        repeat_spawners, first_of_fish = np.unique(fish, return_index=True)
        return cls(fish, sea_age, repeat_spawners, first_of_fish)


@dataclass(frozen=True)
class Lives:
    """What the scales say of each fish. Arrays are [fish], unless stated.

    formulas, readings: the distinct life histories, which `history` indexes.
    length: mm, at capture.
    steps: [fish, group], from `steps_of`.
    years: from the egg that it was to the eggs that it lays.
    by_years: [fish, years], the `indicator` of years.
    spawning: 1 for a first spawner, 2 for a second, and so on.
    maturity: the chance that it spawns in this run.
    eggs: at capture, times maturity.
    sex: "F", "M" or ""; None if all fish count as females.
    """

    formulas: list[str]
    readings: list[Reading]
    history: np.ndarray
    length: np.ndarray
    steps: np.ndarray
    years: np.ndarray
    by_years: np.ndarray
    sea_age: np.ndarray
    winters_before_spawning: np.ndarray
    spawning: np.ndarray
    marks_recorded: np.ndarray
    maturity: np.ndarray
    eggs: np.ndarray
    sex: np.ndarray | None
    earlier_runs: EarlierRuns

    @classmethod
    def from_fish(cls, fish: pd.DataFrame, eggs: np.ndarray, settings: EggWeights) -> "Lives":
        """`fish` has age_formula, length and sex. `eggs` are each fish's at capture."""
        history, formulas = pd.factorize(fish["age_formula"], sort=True)
        readings = [parse_reading(formula) for formula in formulas]
        marks_by_fish = [readings[index].marks for index in history]
        steps = np.array([steps_of(reading) for reading in readings])[history]
        years = steps.sum(axis=1)
        sea_age = np.array([len(marks) for marks in marks_by_fish])
        maturity = np.where(sea_age == 0, settings.mature_whitling, 1.0)
        marks_recorded = np.asarray(fish.get("marks_recorded", True))
        winters = np.array([winters_before_spawning(reading) for reading in readings])[history]
        sex = fish["sex"].to_numpy()
        return cls(
            formulas=formulas.tolist(),
            readings=readings,
            history=history,
            length=fish["length"].to_numpy(float),
            steps=steps,
            years=years,
            by_years=indicator(years, years.max() + 1),
            sea_age=sea_age,
            winters_before_spawning=winters,
            spawning=np.array([marks.count(SPAWNING) + 1 for marks in marks_by_fish]),
            marks_recorded=np.broadcast_to(marks_recorded, len(fish)),
            maturity=maturity,
            eggs=eggs * maturity,
            sex=sex if counts_only_females(sex, sea_age, settings) else None,
            earlier_runs=EarlierRuns.from_marks(marks_by_fish),
        )

    def __len__(self) -> int:
        return len(self.length)

    def female_shares(self, weights: np.ndarray) -> np.ndarray:
        """[variant, fish]: the chance that a fish is female.

        An unsexed fish gets the share among the sexed fish of its sea age, shrunk to the river's.
        """
        if self.sex is None:
            return np.ones((1, 1))
        is_female = self.sex == "F"
        is_sexed = self.sex != ""
        at_age = indicator(self.sea_age, self.sea_age.max() + 1)
        females = weights @ (at_age * is_female[:, None])
        sexed = weights @ (at_age * is_sexed[:, None])
        river_share = _ratio(females.sum(axis=1), sexed.sum(axis=1), otherwise=1.0)[:, None]
        share_at_age = (females + _SHRINKAGE_FISH * river_share) / (sexed + _SHRINKAGE_FISH)
        return np.where(is_sexed, is_female, share_at_age[:, self.sea_age])

    def earlier_lengths(self, weights: np.ndarray) -> np.ndarray:
        """[variant, earlier run], mm: length at capture × L(sea age then) / L(sea age at capture).

        L is a von Bertalanffy curve on sea age. One on total age would mix smolt ages, and put
        earlier runs in the wrong size limits.
        """
        earlier = self.earlier_runs
        if not len(earlier.fish):
            return np.empty((len(weights), 0))
        # Counted from 1, as the curve has to be positive where whitling are.
        ages = np.arange(self.sea_age.max() + 1) + 1.0
        at_age = indicator(self.sea_age, len(ages))
        counts = weights @ at_age
        summed_lengths = (weights * self.length) @ at_age
        youngest_spawning = np.full(len(weights), ages[earlier.sea_age.min()])
        curves = fit_curves(ages, counts, summed_lengths, youngest_spawning)
        length_at_age = np.maximum(curves.length(ages), SHORTEST_LENGTH)
        ratio = length_at_age[:, earlier.sea_age] / length_at_age[:, self.sea_age[earlier.fish]]
        return self.length[earlier.fish] * ratio


@dataclass
class Run:
    """The lives under some weightings. Shares are [variant, fish], and sum to 1 over all fish."""

    lives: Lives
    weights: np.ndarray

    @cached_property
    def fish_shares(self) -> np.ndarray:
        return _shares(self.weights)

    @cached_property
    def egg_shares(self) -> np.ndarray:
        """w, in proportion to weight × eggs × the chance of being female.

        In a stable run this is each life's term of the Euler-Lotka equation, whatever λ is.
        """
        return _shares(self.weights * self.lives.eggs * self.lives.female_shares(self.weights))

    @cached_property
    def repeat_spawner_egg_shares(self) -> np.ndarray:
        return self.egg_shares[:, self.lives.earlier_runs.repeat_spawners]

    @cached_property
    def repeat_spawner_fish_shares(self) -> np.ndarray:
        return self.fish_shares[:, self.lives.earlier_runs.repeat_spawners]

    @cached_property
    def earlier_lengths(self) -> np.ndarray:
        return self.lives.earlier_lengths(self.weights)


def _ratio(part: np.ndarray, whole: np.ndarray, otherwise: np.ndarray | float) -> np.ndarray:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1), otherwise)


def _shares(amounts: np.ndarray) -> np.ndarray:
    totals = amounts.sum(axis=1, keepdims=True)
    return amounts / np.where(totals > 0, totals, np.nan)
