"""Limits from resampling whole fish.

A few old fish lay many of the eggs, so estimates are skewed and their spread is itself uncertain.
Plain percentiles are then too narrow. These are Efron's bias-corrected and accelerated limits,
with Student's t in place of the normal, on Satterthwaite's degrees of freedom.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

_MOST_JACKKNIFE_GROUPS = 150
_WEIGHTS_AT_ONCE = 300_000
_FEWEST_DEGREES = 4


class Resampler:
    """The weightings of one sample: itself, the jackknife's, and the bootstrap's."""

    def __init__(self, fish: int, replicates: int, stream: np.random.Generator) -> None:
        self.fish, self.replicates = fish, replicates
        self.groups = stream.permutation(fish) % _MOST_JACKKNIFE_GROUPS
        self._seed = stream.integers(2**63)

    def whole(self) -> np.ndarray:
        return np.ones((1, self.fish))

    def jackknife(self) -> np.ndarray:
        if self.fish == 1:
            return self.whole()
        return (self.groups != np.arange(self.groups.max() + 1)[:, None]).astype(float)

    def resamples(self) -> Iterator[np.ndarray]:
        """A block at a time, and the same ones at every call."""
        stream, most = np.random.default_rng(self._seed), max(_WEIGHTS_AT_ONCE // self.fish, 50)
        for start in range(0, self.replicates, most):
            rows = min(most, self.replicates - start)
            picks = stream.integers(self.fish, size=(rows, self.fish))
            picks += self.fish * np.arange(rows)[:, None]
            yield np.bincount(picks.ravel(), minlength=picks.size).reshape(rows, -1).astype(float)

    def with_limits(self, estimate: Callable[[np.ndarray], np.ndarray], level: float) -> np.ndarray:
        """[quantity, (estimate, low, high)], from a function of weights to [quantity, variant]."""
        first = estimate(np.vstack([self.whole(), self.jackknife()]))
        draws = np.hstack([estimate(weights) for weights in self.resamples()])
        return np.column_stack(
            [first[:, 0], adjusted_limits(first[:, 0], draws, first[:, 1:], level)]
        )


def adjusted_limits(
    estimates: np.ndarray, draws: np.ndarray, left_out: np.ndarray, level: float
) -> np.ndarray:
    """[quantity, (low, high)], from [quantity], [quantity, resample] and [quantity, group].

    Resamples in which a quantity is undefined do not count for it.
    """
    known = np.isfinite(draws).sum(axis=1)
    count = np.maximum(known, 1)
    gaps = draws - estimates[:, None]
    below = ((gaps < -1e-12).sum(axis=1) + (np.abs(gaps) <= 1e-12).sum(axis=1) / 2) / count
    bias = ndtri(np.clip(below, 0.5 / count, 1 - 0.5 / count))[:, None]
    acceleration, degrees = _shape(left_out)
    scores = bias + np.array([-1, 1]) * stdtrit(degrees, (1 + level) / 2)[:, None]
    shares = ndtr(bias + scores / np.maximum(1 - acceleration[:, None] * scores, 0.01))
    places = np.rint(shares * (count[:, None] - 1)).astype(int)
    limits = np.take_along_axis(np.sort(draws, axis=1), places, axis=1)
    return np.column_stack(
        [np.minimum(limits[:, 0], estimates), np.maximum(limits[:, 1], estimates)]
    )


def _shape(left_out: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The acceleration, and the degrees of freedom of the estimate's variance."""
    known = np.isfinite(left_out)
    groups = np.maximum(known.sum(axis=1), 1)
    mean = np.where(known, left_out, 0).sum(axis=1) / groups
    influence = np.where(known, mean[:, None] - left_out, 0)
    spread = np.sqrt((influence**2).sum(axis=1, keepdims=True))
    influence = influence / np.where(spread > 1e-12, spread, np.inf)
    unevenness = np.maximum((influence**4).sum(axis=1) - 1 / groups, 1e-9)
    degrees = np.maximum(np.minimum(2 / unevenness, groups - 1), _FEWEST_DEGREES)
    return (influence**3).sum(axis=1) / 6, degrees
