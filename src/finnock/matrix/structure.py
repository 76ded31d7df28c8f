"""Which stages lead to which, and what that says about eigenvalues."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components


def reachability(matrix: np.ndarray) -> np.ndarray:
    """[i, j] is true where stage j leads to stage i in any number of steps, zero included."""
    reach = (matrix > 0) | np.eye(len(matrix), dtype=bool)
    while True:
        wider = (reach.astype(np.float32) @ reach.astype(np.float32)) > 0
        if (wider == reach).all():
            return reach
        reach = wider


def block_eigenvalues(matrix: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each set of stages that all lead to one another, with its eigenvalues.

    Together these are the matrix's eigenvalues. Taken by block they stay exact where blocks share
    one, which the whole matrix would blur.
    """
    _, block_of_stage = connected_components(sparse.csr_array(matrix > 0), connection="strong")
    by_first_stage = dict.fromkeys(block_of_stage.tolist())
    blocks = [np.flatnonzero(block_of_stage == block) for block in by_first_stage]
    return [(block, np.linalg.eigvals(matrix[np.ix_(block, block)])) for block in blocks]


def spectral_radius(matrix: np.ndarray) -> float:
    if matrix.size == 0:
        return 0.0
    return float(max(np.abs(values).max() for _, values in block_eigenvalues(matrix)))
