"""Exact λ for thousands of changes to a network's links at once.

A generation is two moves: juveniles settle (the matrix Dβ), and the larvae of their whole lives
drift and become juveniles (Dα R(σ), where R is `Model.lifetime_offspring` at a trial rate σ). So

    G(σ) = [ 0    Dα R(σ) ]
           [ Dβ   0       ]

has a spectral radius below 1 exactly when σ is above λ. Bisection on that test needs no
eigenvectors, which can change abruptly. G has the same cells in every variant, so one plan of
elimination tests them all.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from finnock.bullhead.model.leslie import Model
from finnock.matrix.elimination import Elimination

PRECISION = 1e-10
_CELLS_AT_ONCE = 6_000_000


@dataclass(frozen=True)
class Flows:
    """The shares of larvae that drift and of juveniles that swim, each [link, variant]."""

    drift: np.ndarray
    down: np.ndarray
    up: np.ndarray


# Takes the numbers of some variants, as the flows of all of them might not fit in memory.
FlowsOfVariants = Callable[[np.ndarray], Flows]


@dataclass(frozen=True)
class VariantSolver:
    """A move is to stay in a patch or to cross a link. Parallel links share a cell of G."""

    model: Model
    larval_origin: np.ndarray  # [larval move]
    larval_target: np.ndarray
    links_below: sparse.csr_array  # [patch, link]
    links_above: sparse.csr_array
    moves_to_cells: sparse.csr_array  # [cell, move]
    elimination: Elimination

    @classmethod
    def for_model(cls, model: Model) -> "VariantSolver":
        size = len(model.network)
        patches = np.arange(size)
        upstream = model.network.upstream
        downstream = model.network.downstream
        larval_origin = np.concatenate([patches, upstream])
        larval_target = np.concatenate([patches, downstream])
        juvenile_origin = np.concatenate([patches, upstream, downstream])
        juvenile_target = np.concatenate([patches, downstream, upstream])

        # G has the patches' juveniles in its first `size` rows and columns, and then their adults.
        rows = np.concatenate([larval_target, size + juvenile_target])
        columns = np.concatenate([size + larval_origin, juvenile_origin])
        shape = (2 * size, 2 * size)
        # Several moves may fall in one cell, as where two links join the same patches.
        flat_positions = np.ravel_multi_index((rows, columns), shape)
        cells, cell_of_move = np.unique(flat_positions, return_inverse=True)
        cell_rows, cell_columns = np.unravel_index(cells, shape)
        return cls(
            model,
            larval_origin,
            larval_target,
            links_below=_summing_matrix(upstream, size),
            links_above=_summing_matrix(downstream, size),
            moves_to_cells=_summing_matrix(cell_of_move, len(cells)),
            elimination=Elimination(2 * size, cell_rows, cell_columns),
        )

    def _generation_cells(self, trial_rates: np.ndarray, flows: Flows) -> np.ndarray:
        """The values of G, [cell, variant]."""
        offspring = self.model.lifetime_offspring(trial_rates)
        larvae_staying = 1 - self.links_below @ flows.drift
        larvae = np.vstack([larvae_staying, flows.drift]) * offspring[self.larval_origin]
        larvae *= self.model.young_survival[self.larval_target, None]
        juveniles_staying = 1 - self.links_below @ flows.down - self.links_above @ flows.up
        return self.moves_to_cells @ np.vstack([larvae, juveniles_staying, flows.down, flows.up])

    def exceeds(
        self, trial_rates: np.ndarray, flows_of: FlowsOfVariants, variants: np.ndarray
    ) -> np.ndarray:
        """Whether each trial rate is above its variant's λ."""
        # λ is at least the survival of the open-ended class, at which R is infinite.
        lowest_rate = self.model.adult_survival[-1].max()
        usable_rates = np.maximum(trial_rates, lowest_rate + 1e-14)
        at_once = max(_CELLS_AT_ONCE // self.moves_to_cells.shape[1], 1)
        shrinks = np.zeros(len(variants), bool)
        for first in range(0, len(variants), at_once):
            batch = slice(first, first + at_once)
            cells = self._generation_cells(usable_rates[batch], flows_of(variants[batch]))
            shrinks[batch] = self.elimination.below_one(cells)
        return shrinks & (trial_rates > lowest_rate)

    def growth_rates(self, flows_of: FlowsOfVariants, count: int, base_rate: float) -> np.ndarray:
        """λ of each of `count` variants. One within PRECISION of `base_rate` gets exactly that."""
        variants = np.arange(count)
        rates = np.full(count, base_rate)
        is_higher = ~self.exceeds(rates + PRECISION, flows_of, variants)
        is_lower = self.exceeds(rates - PRECISION, flows_of, variants)
        changed = np.flatnonzero(is_higher | is_lower)

        # No eigenvalue is above the largest column sum. Links only move fish within a column, so
        # the sums are the same in all variants, given one `young_survival` for all patches.
        highest_rate = max(self.model.matrix().sum(axis=0).max(), 1)
        low = np.where(is_higher[changed], base_rate, 0.0)
        high = np.where(is_higher[changed], highest_rate, base_rate)
        while len(changed) and (high - low).max() > PRECISION / 10:
            middle = (low + high) / 2
            is_too_high = self.exceeds(middle, flows_of, changed)
            low = np.where(is_too_high, low, middle)
            high = np.where(is_too_high, middle, high)
        rates[changed] = (low + high) / 2
        return rates


def _summing_matrix(group_of_item: np.ndarray, groups: int) -> sparse.csr_array:
    """[group, item], which adds up the items of each group."""
    items = len(group_of_item)
    cells = (group_of_item, np.arange(items))
    return sparse.csr_array((np.ones(items), cells), shape=(groups, items))
