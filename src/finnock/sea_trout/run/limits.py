"""Limits from resampling whole fish.

A few old fish lay many of the eggs, so estimates are skewed and their spread is itself uncertain.
Plain percentiles are then too narrow. These are BCa limits (see bca.py), with Student's t in place
of the normal, on Satterthwaite's degrees of freedom.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from finnock.sea_trout.bca import Influence, bca_levels, jackknife_influence
from finnock.sea_trout.run.lives import indicator

_MOST_JACKKNIFE_GROUPS = 150
_WEIGHTS_AT_ONCE = 300_000
_FEWEST_RESAMPLES_AT_ONCE = 50
_FEWEST_DEGREES = 4


def block_size(fish_count: int) -> int:
    """How many weightings to work on at once."""
    return max(_WEIGHTS_AT_ONCE // fish_count, _FEWEST_RESAMPLES_AT_ONCE)


@dataclass(frozen=True)
class Resampler:
    """The weightings [variant, fish] of one sample: itself, the jackknife's and the bootstrap's."""

    jackknife_group: np.ndarray
    replicates: int
    seed: int

    @property
    def fish_count(self) -> int:
        return len(self.jackknife_group)

    def whole(self) -> np.ndarray:
        return np.ones((1, self.fish_count))

    def jackknife(self) -> np.ndarray:
        """Each row leaves out one group of fish."""
        if self.fish_count == 1:
            return self.whole()
        groups = np.arange(self.jackknife_group.max() + 1)
        return (self.jackknife_group != groups[:, None]).astype(float)

    def resamples(self) -> Iterator[np.ndarray]:
        """A block at a time, and the same ones at every call."""
        stream = np.random.default_rng(self.seed)
        rows = block_size(self.fish_count)
        for start in range(0, self.replicates, rows):
            yield self._resample(min(rows, self.replicates - start), stream)

    def _resample(self, rows: int, stream: np.random.Generator) -> np.ndarray:
        picks = stream.integers(self.fish_count, size=(rows, self.fish_count))
        return times_picked(picks, self.fish_count)

    def with_limits(self, estimate: Callable[[np.ndarray], np.ndarray], level: float) -> np.ndarray:
        """[quantity, (estimate, low, high)], from a function of weights to [quantity, variant]."""
        whole_and_jackknife = estimate(np.vstack([self.whole(), self.jackknife()]))
        estimates = whole_and_jackknife[:, 0]
        left_out = whole_and_jackknife[:, 1:]
        draws = np.hstack([estimate(weights) for weights in self.resamples()])
        return np.column_stack([estimates, _student_limits(estimates, draws, left_out, level)])


@dataclass(frozen=True)
class KeyResampler(Resampler):
    """For aged fish that stand, by `weights`, for all the measured fish of their length class.

    The measured fish are drawn again among the classes, and the aged fish within them. One fewer
    than a class has are drawn, or small classes would vary too little (Rao and Wu 1988).

    `weights` and `class_of_fish` are [fish]. `aged` and `measured` count fish, as [class].
    """

    weights: np.ndarray
    class_of_fish: np.ndarray
    aged: np.ndarray
    measured: np.ndarray

    def whole(self) -> np.ndarray:
        return self.weights[None]

    def jackknife(self) -> np.ndarray:
        if self.fish_count == 1:
            return self.whole()
        kept = super().jackknife()
        kept_by_class = kept @ indicator(self.class_of_fish, len(self.aged))
        aged_left = kept_by_class[:, self.class_of_fish]
        aged = self.aged[self.class_of_fish]
        only_measured = self.measured[self.class_of_fish] - aged
        # A class that lost all its aged fish keeps them, to stand for those only measured.
        share_of_class = np.where(aged_left > 0, kept / np.maximum(aged_left, 1), 1 / aged)
        return (only_measured + aged_left) * share_of_class

    def _resample(self, rows: int, stream: np.random.Generator) -> np.ndarray:
        draws_by_class = np.maximum(self.aged - 1, 1)
        class_of_draw = np.repeat(np.arange(len(draws_by_class)), draws_by_class)
        place_in_class = stream.integers(self.aged[class_of_draw], size=(rows, len(class_of_draw)))
        fish_by_class = np.argsort(self.class_of_fish, kind="stable")
        class_start = self.aged.cumsum() - self.aged
        picks = fish_by_class[class_start[class_of_draw] + place_in_class]

        total = self.measured.sum()
        measured = stream.multinomial(round(total), self.measured / total, rows)
        weight_of_draw = (measured / draws_by_class)[:, self.class_of_fish]
        return times_picked(picks, self.fish_count) * weight_of_draw


def simple_resampler(fish_count: int, replicates: int, stream: np.random.Generator) -> Resampler:
    """For a sample in which every fish stands for itself."""
    jackknife_group = stream.permutation(fish_count) % _MOST_JACKKNIFE_GROUPS
    return Resampler(jackknife_group, replicates, seed=int(stream.integers(2**63)))


def key_resampler(
    length_classes: np.ndarray, weights: np.ndarray, replicates: int, stream: np.random.Generator
) -> KeyResampler:
    """From each aged fish's length class and key weight."""
    simple = simple_resampler(len(weights), replicates, stream)
    _, class_of_fish, aged = np.unique(length_classes, return_inverse=True, return_counts=True)
    measured = np.bincount(class_of_fish, weights)
    return KeyResampler(
        simple.jackknife_group, replicates, simple.seed, weights, class_of_fish, aged, measured
    )


def widened(intervals: np.ndarray, draws: np.ndarray, level: float) -> np.ndarray:
    """[quantity, (estimate, low, high)], with a further error added in squares to each side.

    That error is the standard deviation of `draws` [quantity, draw], times the normal's quantile.
    """
    error = np.ma.masked_invalid(draws).std(axis=1).filled(0)
    # Rounded, so that an estimate that no draw moves keeps its limits.
    margin = ndtri((1 + level) / 2) * error.round(12)
    estimates, low, high = intervals.T
    below = np.hypot(estimates - low, margin)
    above = np.hypot(high - estimates, margin)
    return np.column_stack([estimates, estimates - below, estimates + above])


def times_picked(picks: np.ndarray, fish_count: int) -> np.ndarray:
    """[resample, fish], from the positions of the fish picked [resample, pick]."""
    resamples = len(picks)
    cells = picks + fish_count * np.arange(resamples)[:, None]
    counts = np.bincount(cells.ravel(), minlength=fish_count * resamples)
    return counts.reshape(resamples, fish_count).astype(float)


def _student_limits(
    estimates: np.ndarray, draws: np.ndarray, left_out: np.ndarray, level: float
) -> np.ndarray:
    """[quantity, (low, high)], from [quantity], [quantity, resample] and [quantity, group].

    Each limit is the nearest draw, or the estimate if the limits would otherwise leave that out.
    """
    influence = jackknife_influence(left_out, repeats=np.ones(left_out.shape[1]))
    student_t = stdtrit(_satterthwaite_degrees(influence), (1 + level) / 2)
    levels = bca_levels(estimates, draws, influence.acceleration, student_t)
    # Undefined draws sort last, beyond every rank.
    defined_draws = np.maximum(np.isfinite(draws).sum(axis=1, keepdims=True), 1)
    ranks = np.rint(levels * (defined_draws - 1)).astype(int)
    low, high = np.take_along_axis(np.sort(draws, axis=1), ranks, axis=1).T
    return np.column_stack([np.minimum(low, estimates), np.maximum(high, estimates)])


def _satterthwaite_degrees(influence: Influence) -> np.ndarray:
    """2 / (Σ u⁴ / (Σ u²)² − 1 / g) for g groups: few, when a few fish hold most influence u."""
    unevenness = np.maximum(influence.fourth_moment - 1 / influence.groups, 1e-9)
    degrees = np.minimum(2 / unevenness, influence.groups - 1)
    return np.maximum(degrees, _FEWEST_DEGREES)
