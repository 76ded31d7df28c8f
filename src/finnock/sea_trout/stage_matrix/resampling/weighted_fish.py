"""A river's fish as arrays, so that any weighting of them gives a matrix at once.

A weighting is a row of `weights` [variant, fish]: a bootstrap's counts, one year's fish, or a
season's reweighting.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch
from finnock.sea_trout.growth.histories import DEAD, eggs_at_length, fish_years
from finnock.sea_trout.growth.von_bertalanffy import fit_curves
from finnock.sea_trout.settings import FishResampling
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


class Sample:
    def __init__(
        self, river: str, fish: pd.DataFrame, cycle: LifeCycle, settings: FishResampling
    ) -> None:
        self.river, self.fish, self.cycle = river, fish.reset_index(drop=True), cycle
        self.rates, self.fecundity = settings.rates_of(river), settings.fecundity_of(river)
        years = fish_years(self.fish)
        place = {stage: index for index, stage in enumerate((*cycle.stages, DEAD))}
        stage, owner, age = (
            years["stage"].map(place).to_numpy(),
            years["fish"].to_numpy(),
            years["age"].to_numpy(),
        )
        move_of = np.zeros((len(place), len(place)), int)
        move_of[cycle.origins, cycle.targets] = range(len(cycle.origins))
        move, living = move_of[stage, np.roll(stage, -1)], stage != place[DEAD]
        self.moves = np.zeros((len(fish), len(cycle.origins)))
        np.add.at(self.moves, (owner[living], move[living]), 1)
        spawning = years["stage"].str.startswith("SM").to_numpy()
        self.spawner, self.spawning_age = owner[spawning], age[spawning]
        self.spawning_move = np.eye(len(cycle.origins))[move[spawning]]
        self.first_spawning = age[stage == place["SM1"]]
        self.age, self.length = (self.fish[name].to_numpy() for name in ("total_age", "length"))
        self.ages = np.arange(self.age.max() + 1.0)
        self.measured = (self.age[:, None] == self.ages) * ~self.fish[
            ["smolt_age_imputed"]
        ].to_numpy()

    def __len__(self) -> int:
        return len(self.fish)

    def whole(self) -> np.ndarray:
        return np.ones((1, len(self)))

    def resamples(self, seed: int, replicates: int) -> Iterator[np.ndarray]:
        """Bootstrap weights, a block at a time. Every analysis of a river gets the same ones."""
        stream = random_stream(seed, "whole fish", self.river)
        for block in self.blocks(replicates):
            yield draw_weights(np.arange(len(self)), len(self), len(block), stream)

    def blocks(self, variants: int) -> list[np.ndarray]:
        return np.array_split(np.arange(variants), -(-variants * len(self) // _WEIGHTS_AT_ONCE))

    def spawnings(self, weights: np.ndarray, refit: bool = True) -> Spawnings:
        """Growth is fitted again for each weighting, unless `refit` is false."""
        fitted = weights if refit else self.whole()
        # A resample of only imputed fish has no curve of its own.
        fitted = np.where((fitted @ self.measured).any(axis=1, keepdims=True), fitted, 1)
        youngest = np.where((weights if refit else fitted) > 0, self.first_spawning, np.inf).min(
            axis=1
        )
        curves = fit_curves(
            self.ages, fitted @ self.measured, (fitted * self.length) @ self.measured, youngest
        )
        # The curve can be negative only at ages of fish that this weighting leaves out.
        curve = np.maximum(curves.length(self.ages), 1e-6)
        lengths = self.length[self.spawner] * (
            curve[:, self.spawning_age] / curve[:, self.age[self.spawner]]
        )
        eggs = eggs_at_length(lengths, self.fecundity)
        return Spawnings((weights @ self.moves).T, weights[:, self.spawner], lengths, eggs)

    def matrices(self, spawnings: Spawnings, escape: np.ndarray | None = None) -> MatrixBatch:
        """`escape` [variant, spawning] multiplies each spawner's eggs and its move onward."""
        cycle, counts, weights = self.cycle, spawnings.counts, spawnings.weights
        totals = cycle.stage_totals(counts)
        totals[totals == 0] = 1
        if escape is not None:
            counts = counts + ((weights * (escape - 1)) @ self.spawning_move).T
            weights = weights * escape
        eggs = cycle.stage_totals(((weights * spawnings.eggs) @ self.spawning_move).T) / totals
        proportions = np.maximum(counts, 0) / totals[cycle.origins]
        # Taking out a past harvest can ask for more survivors than there were fish.
        surviving = cycle.stage_totals(proportions * cycle.alive[:, None])
        return cycle.batch(
            proportions / np.where(surviving > 1 + 1e-12, surviving, 1)[cycle.origins],
            eggs,
            self.rates,
        )

    def batch(self, weights: np.ndarray, refit: bool = True) -> MatrixBatch:
        return self.matrices(self.spawnings(weights, refit))


def draw_weights(
    members: np.ndarray, fish: int, replicates: int, stream: np.random.Generator
) -> np.ndarray:
    """How often each of `fish` is drawn, in resamples of `members` (their positions)."""
    picks = (
        stream.choice(members, (replicates, len(members))) + fish * np.arange(replicates)[:, None]
    )
    return (
        np.bincount(picks.ravel(), minlength=replicates * fish)
        .reshape(replicates, fish)
        .astype(float)
    )


def river_samples(tables: Mapping[str, pd.DataFrame], settings: FishResampling) -> Iterator[Sample]:
    """The modelled rivers, from the fish and transitions tables."""
    fish = tables["fish"].groupby("river")
    for river, cycle in life_cycles(tables["transitions"]).items():
        yield Sample(river, fish.get_group(river), cycle, settings)
