"""Exact λ for thousands of changes to a network's links at once."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from finnock.bullhead.model.leslie import Model
from finnock.matrix.elimination import Elimination

# For the variants asked for: the shares [link, variant] that drift, swim down and swim up.
Flows = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray, np.ndarray]]
PRECISION = 1e-10
_CELLS_AT_ONCE = 6_000_000


class VariantSolver:
    """A generation is two moves: juveniles settle, and their larvae drift to become juveniles.

    With offspring discounted at a trial rate, the pair multiplies by less than 1 exactly when the
    trial rate is above λ. Bisection on that test needs no eigenvectors, which can change abruptly.
    """

    def __init__(self, model: Model) -> None:
        self.model, network = model, model.network
        size, patches = len(network), np.arange(len(network))
        up, down = network.upstream, network.downstream
        self._larval_origin = np.concatenate([patches, up])
        self._larval_target = np.concatenate([patches, down])
        rows = np.concatenate([self._larval_target, size + np.concatenate([patches, down, up])])
        columns = np.concatenate([size + self._larval_origin, patches, up, down])
        cells, cell = np.unique(rows * 2 * size + columns, return_inverse=True)
        self._merge = sparse.csr_array((np.ones(len(cell)), (cell, np.arange(len(cell)))))
        self._elimination = Elimination(2 * size, *np.divmod(cells, 2 * size))
        links = np.arange(len(up))
        self._above, self._below = (
            sparse.csr_array((np.ones(len(up)), (end, links)), shape=(size, len(up)))
            for end in (up, down)
        )
        self._at_once = max(_CELLS_AT_ONCE // len(cell), 1)

    def exceeds(self, trial: np.ndarray, flows: Flows, variants: np.ndarray) -> np.ndarray:
        """Whether each trial rate is above its variant's λ."""
        answers = [np.zeros(0, bool)]
        for first in range(0, len(variants), self._at_once):
            part = slice(first, first + self._at_once)
            drift, down, up = flows(variants[part])
            floor = self.model.adult_survival[-1].max()
            young = self.model.lifetime_offspring(np.maximum(trial[part], floor + 1e-14))
            larvae = np.vstack([1 - self._above @ drift, drift]) * young[self._larval_origin]
            larvae *= self.model.young_survival[self._larval_target, None]
            staying = 1 - self._above @ down - self._below @ up
            values = self._merge @ np.vstack([larvae, staying, down, up])
            answers.append(self._elimination.below_one(values) & (trial[part] > floor))
        return np.concatenate(answers)

    def growth_rates(self, flows: Flows, count: int, base_rate: float) -> np.ndarray:
        """λ of each variant. One within PRECISION of `base_rate` is given exactly that."""
        every, rates = np.arange(count), np.full(count, base_rate)
        higher = ~self.exceeds(rates + PRECISION, flows, every)
        changed = np.flatnonzero(higher | self.exceeds(rates - PRECISION, flows, every))
        low = np.where(higher[changed], base_rate, 0.0)
        high = np.where(higher[changed], max(self.model.matrix().sum(axis=0).max(), 1), base_rate)
        while len(changed) and (high - low).max() > PRECISION / 10:
            middle = (low + high) / 2
            above = self.exceeds(middle, flows, changed)
            low, high = np.where(above, low, middle), np.where(above, middle, high)
        rates[changed] = (low + high) / 2
        return rates
