"""λ and eigenvectors of large sparse models, reducible ones included.

Weakly linked patches give crowds of nearly equal eigenvalues, on which Krylov methods stall. So λ
is found by bisection on an exact test: σ > λ if and only if Gaussian elimination of σI - A, with
no row exchanges, meets only positive pivots.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from finnock.matrix.analysis import DIES_OUT, SHARED_RATE, TIE

_LARGEST_DENSE_BLOCK = 90
_PRECISION = 1e-13
_INVERSE_ITERATIONS = 8


@dataclass(frozen=True)
class SparseAnalysis:
    """As `Analysis`, with the elasticities summed by present stage.

    Reproductive values are scaled to a mean of 1 over the stable stages. Where the three vectors
    are NaN, `undefined` says why.
    """

    growth_rate: float
    stable_stages: np.ndarray
    reproductive_values: np.ndarray
    stage_elasticities: np.ndarray
    undefined: str = ""


def _factors_if_above(matrix: sparse.sparray, shift: float) -> SuperLU | None:
    shifted = sparse.csc_array(shift * sparse.eye_array(matrix.shape[0]) - matrix)
    try:
        factors = splu(shifted, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True, "Equil": False})
    except RuntimeError:
        return None
    on_diagonal = (factors.perm_r == factors.perm_c).all()
    return factors if on_diagonal and (factors.U.diagonal() > 0).all() else None


def _radius(block: sparse.sparray) -> float:
    if block.shape[0] <= _LARGEST_DENSE_BLOCK:
        return float(np.abs(np.linalg.eigvals(block.toarray())).max())
    low = 0.0
    high = float(block.sum(axis=0).max())
    while high - low > _PRECISION * high:
        middle = (low + high) / 2
        if _factors_if_above(block, middle):
            high = middle
        else:
            low = middle
    return high


def block_growth_rates(matrix: sparse.sparray) -> tuple[np.ndarray, np.ndarray]:
    """Each stage's block (the stages that all lead to one another), and each block's λ."""
    matrix = sparse.csr_array(matrix, copy=True)
    matrix.eliminate_zeros()
    count, blocks = connected_components(matrix, connection="strong")
    rates = np.bincount(blocks, matrix.diagonal(), count)
    for block in np.flatnonzero(np.bincount(blocks) > 1):
        members = np.flatnonzero(blocks == block)
        rates[block] = _radius(matrix[members][:, members])
    return blocks, rates


def analyse_sparse(matrix: sparse.sparray) -> SparseAnalysis:
    """Analyse a projection matrix, the sum of survival and fertility."""
    blocks, rates = block_growth_rates(matrix)
    rate = float(rates.max())
    leading = np.flatnonzero(rates >= rate * (1 - TIE))
    unknown = np.full(len(blocks), np.nan)
    if rate == 0 or len(leading) > 1:
        return SparseAnalysis(rate, unknown, unknown, unknown, SHARED_RATE if rate else DIES_OUT)
    right = left = (blocks == leading[0]).astype(float)
    # Inverse iteration: solving with σI - A, for σ just above λ, magnifies the eigenvectors.
    factors = _factors_if_above(matrix, rate * (1 + 1e-11))
    with np.errstate(all="ignore"):
        if factors is not None:
            for _ in range(_INVERSE_ITERATIONS):
                right = factors.solve(right)
                right = right / right.sum()
                left = factors.solve(left, "T")
                left = left / left.sum()
        left = left / (left @ right)
        if np.isfinite(left).all() and np.abs(matrix @ right - rate * right).sum() < 1e-8 * rate:
            return SparseAnalysis(rate, right, left, left * right)
    return SparseAnalysis(
        rate, unknown, unknown, unknown, "its values span more than a computer's numbers can"
    )
