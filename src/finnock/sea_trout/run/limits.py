"""Limits from resampling whole fish.

A few old fish lay many of the eggs, so estimates are skewed and their spread is itself uncertain.
Plain percentiles are then too narrow. These are Efron's bias-corrected and accelerated limits,
with Student's t in place of the normal, on Satterthwaite's degrees of freedom.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from finnock.sea_trout.run.lives import indicator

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
            yield self._resample(min(most, self.replicates - start), stream)

    def _resample(self, rows: int, stream: np.random.Generator) -> np.ndarray:
        return _counts(stream.integers(self.fish, size=(rows, self.fish)), self.fish)

    def with_limits(self, estimate: Callable[[np.ndarray], np.ndarray], level: float) -> np.ndarray:
        """[quantity, (estimate, low, high)], from a function of weights to [quantity, variant]."""
        first = estimate(np.vstack([self.whole(), self.jackknife()]))
        draws = np.hstack([estimate(weights) for weights in self.resamples()])
        return np.column_stack(
            [first[:, 0], adjusted_limits(first[:, 0], draws, first[:, 1:], level)]
        )


class KeyResampler(Resampler):
    """For aged fish that stand, by `weights`, for all the measured fish of their length class.

    The measured fish are drawn again among the classes, and the aged fish within them. One fewer
    than a class has are drawn, or small classes would vary too little (Rao and Wu 1988).
    """

    def __init__(
        self, classes: np.ndarray, weights: np.ndarray, replicates: int, stream: np.random.Generator
    ) -> None:
        super().__init__(len(weights), replicates, stream)
        _, self.classes, self.aged = np.unique(classes, return_inverse=True, return_counts=True)
        self.weights, self.measured = weights, np.bincount(self.classes, weights)

    def whole(self) -> np.ndarray:
        return self.weights[None]

    def jackknife(self) -> np.ndarray:
        if self.fish == 1:
            return self.whole()
        kept = super().jackknife()
        left = (kept @ indicator(self.classes, len(self.aged)))[:, self.classes]
        aged, measured = self.aged[self.classes], self.measured[self.classes]
        # A class that lost all its aged fish keeps them, to stand for those only measured.
        return (measured - aged + left) * np.where(left > 0, kept / np.maximum(left, 1), 1 / aged)

    def _resample(self, rows: int, stream: np.random.Generator) -> np.ndarray:
        draws = np.maximum(self.aged - 1, 1)
        of_draw = np.repeat(np.arange(len(draws)), draws)
        places = stream.integers(self.aged[of_draw], size=(rows, len(of_draw)))
        places += (self.aged.cumsum() - self.aged)[of_draw]
        counts = _counts(np.argsort(self.classes, kind="stable")[places], self.fish)
        total = self.measured.sum()
        measured = stream.multinomial(round(total), self.measured / total, rows)
        return counts * (measured / draws)[:, self.classes]


def _counts(picks: np.ndarray, fish: int) -> np.ndarray:
    """How often each row picked each fish."""
    cells = picks + fish * np.arange(len(picks))[:, None]
    return np.bincount(cells.ravel(), minlength=fish * len(picks)).reshape(-1, fish).astype(float)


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
