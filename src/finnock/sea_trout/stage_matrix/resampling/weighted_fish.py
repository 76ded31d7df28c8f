"""A river's fish as arrays, so that any weighting of them gives a matrix at once.

A weighting is a row of `weights` [variant, fish]: a bootstrap's counts, one year's fish, or a
season's reweighting.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch
from finnock.sea_trout.growth.histories import DEAD, eggs_at_length, fish_years
from finnock.sea_trout.growth.von_bertalanffy import SHORTEST_LENGTH, fit_curves
from finnock.sea_trout.run.limits import times_picked
from finnock.sea_trout.settings import Fecundity, FishResampling, Rates
from finnock.sea_trout.stage_matrix.transitions import LifeCycle, life_cycles
from finnock.study.seeds import random_stream

_WEIGHTS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Spawnings:
    """Under some weightings: `counts` [move, variant]; the rest [variant, spawning]."""

    counts: np.ndarray
    weights: np.ndarray
    lengths: np.ndarray
    eggs: np.ndarray


@dataclass(frozen=True)
class Sample:
    """One river's fish, with the moves between stages and the spawnings of their lives.

    age, length, first_spawning_age: [fish], in years and mm.
    moves: [fish, move], how often it made each move of `cycle`.
    spawner, spawning_age: [spawning], which fish spawned, and at what age.
    spawning_move: [spawning, move], 1 for the move that followed it.
    ages: [age], from 0 to the oldest.
    read_at_age: [fish, age], true at its age, unless that was imputed.
    """

    river: str
    fish: pd.DataFrame
    cycle: LifeCycle
    rates: Rates
    fecundity: Fecundity
    age: np.ndarray
    length: np.ndarray
    first_spawning_age: np.ndarray
    moves: np.ndarray
    spawner: np.ndarray
    spawning_age: np.ndarray
    spawning_move: np.ndarray
    ages: np.ndarray
    read_at_age: np.ndarray

    def __len__(self) -> int:
        return len(self.fish)

    def whole(self) -> np.ndarray:
        return np.ones((1, len(self)))

    def resamples(self, seed: int, replicates: int) -> Iterator[np.ndarray]:
        """Bootstrap weights, a block at a time. Every analysis of a river gets the same ones."""
        stream = random_stream(seed, "whole fish", self.river)
        block_count = math.ceil(replicates * len(self) / _WEIGHTS_AT_ONCE)
        for block in np.array_split(np.arange(replicates), block_count):
            yield draw_weights(np.arange(len(self)), len(self), len(block), stream)

    def _length_at_age(self, weights: np.ndarray) -> np.ndarray:
        """[variant, age]: each weighting's growth curve."""
        youngest_spawning = np.where(weights > 0, self.first_spawning_age, np.inf).min(axis=1)
        # A resample of only imputed fish has no curve of its own, and gets the whole sample's.
        has_read_ages = (weights @ self.read_at_age).any(axis=1, keepdims=True)
        weights = np.where(has_read_ages, weights, 1)
        counts = weights @ self.read_at_age
        summed_lengths = (weights * self.length) @ self.read_at_age
        curves = fit_curves(self.ages, counts, summed_lengths, youngest_spawning)
        # The curve can be negative only at ages of fish that this weighting leaves out.
        return np.maximum(curves.length(self.ages), SHORTEST_LENGTH)

    def spawnings(self, weights: np.ndarray, refit: bool = True) -> Spawnings:
        """Growth is fitted again for each weighting, unless `refit` is false."""
        curve = self._length_at_age(weights if refit else self.whole())
        share_of_capture_length = curve[:, self.spawning_age] / curve[:, self.age[self.spawner]]
        lengths = self.length[self.spawner] * share_of_capture_length
        eggs = eggs_at_length(lengths, self.fecundity)
        return Spawnings((weights @ self.moves).T, weights[:, self.spawner], lengths, eggs)

    def matrices(self, spawnings: Spawnings, escape: np.ndarray | None = None) -> MatrixBatch:
        """`escape` [variant, spawning] multiplies each spawner's eggs and its move onward."""
        cycle = self.cycle
        counts = spawnings.counts
        weights = spawnings.weights
        totals = cycle.stage_totals(counts)
        totals[totals == 0] = 1
        if escape is not None:
            counts = counts + ((weights * (escape - 1)) @ self.spawning_move).T
            weights = weights * escape
        eggs_by_move = ((weights * spawnings.eggs) @ self.spawning_move).T
        mean_eggs = cycle.stage_totals(eggs_by_move) / totals
        proportions = np.maximum(counts, 0) / totals[cycle.origins]
        # Taking out a past harvest can ask for more survivors than there were fish.
        survival = cycle.stage_totals(proportions * cycle.alive[:, None])
        excess = np.where(survival > 1 + 1e-12, survival, 1)
        return cycle.batch(proportions / excess[cycle.origins], mean_eggs, self.rates)

    def batch(self, weights: np.ndarray, refit: bool = True) -> MatrixBatch:
        return self.matrices(self.spawnings(weights, refit))


def _sample(river: str, fish: pd.DataFrame, cycle: LifeCycle, settings: FishResampling) -> Sample:
    years = fish_years(fish)
    stage_index = {stage: index for index, stage in enumerate((*cycle.stages, DEAD))}
    stage = years["stage"].map(stage_index).to_numpy()
    fish_of_year = years["fish"].to_numpy()
    age_in_year = years["age"].to_numpy()
    is_alive = stage != stage_index[DEAD]
    is_spawning = years["stage"].str.startswith("SM").to_numpy()

    move_count = len(cycle.origins)
    move_between = np.zeros((len(stage_index), len(stage_index)), int)
    move_between[cycle.origins, cycle.targets] = range(move_count)
    next_stage = np.roll(stage, -1)
    move = move_between[stage, next_stage]
    moves = np.zeros((len(fish), move_count))
    np.add.at(moves, (fish_of_year[is_alive], move[is_alive]), 1)

    age = fish["total_age"].to_numpy()
    ages = np.arange(age.max() + 1.0)
    is_imputed = fish["smolt_age_imputed"].to_numpy()
    return Sample(
        river=river,
        fish=fish.reset_index(drop=True),
        cycle=cycle,
        rates=settings.rates_of(river),
        fecundity=settings.fecundity_of(river),
        age=age,
        length=fish["length"].to_numpy(),
        first_spawning_age=age_in_year[stage == stage_index["SM1"]],
        moves=moves,
        spawner=fish_of_year[is_spawning],
        spawning_age=age_in_year[is_spawning],
        spawning_move=np.eye(move_count)[move[is_spawning]],
        ages=ages,
        read_at_age=(age[:, None] == ages) & ~is_imputed[:, None],
    )


def draw_weights(
    members: np.ndarray, fish: int, replicates: int, stream: np.random.Generator
) -> np.ndarray:
    """How often each of `fish` is drawn, in resamples of `members` (their positions)."""
    return times_picked(stream.choice(members, (replicates, len(members))), fish)


def river_samples(tables: Mapping[str, pd.DataFrame], settings: FishResampling) -> Iterator[Sample]:
    """The modelled rivers, from the fish and transitions tables."""
    fish = tables["fish"].groupby("river")
    for river, cycle in life_cycles(tables["transitions"]).items():
        yield _sample(river, fish.get_group(river), cycle, settings)
