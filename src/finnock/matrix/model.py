"""A matrix population model: survival and fertility, kept apart."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike


class MatrixModel:
    """n(t+1) = (survival + fertility) n(t). Raises ValueError for a faulty model."""

    def __init__(
        self, survival: ArrayLike, fertility: ArrayLike, stages: Sequence[str] | None = None
    ) -> None:
        self.survival = _checked(survival, "survival")
        self.fertility = _checked(fertility, "fertility")
        size = len(self.survival)
        self.stages = tuple(map(str, range(1, size + 1)) if stages is None else stages)
        if len(self.fertility) != size or len(self.stages) != size:
            raise ValueError("survival, fertility and stages must have the same size")
        totals = self.survival.sum(axis=0)
        if totals.max() > 1 + 1e-9:
            stage = self.stages[int(totals.argmax())]
            raise ValueError(f"survival from stage {stage} adds up to {totals.max():g}, above 1")

    @property
    def projection(self) -> np.ndarray:
        return self.survival + self.fertility

    def project(self, start: ArrayLike, steps: int) -> np.ndarray:
        """Numbers by stage (columns) at steps 0 to `steps` (rows)."""
        states = [np.asarray(start, dtype=float)]
        matrix = self.projection
        for _ in range(steps):
            states.append(matrix @ states[-1])
        return np.array(states)


def _checked(values: ArrayLike, name: str) -> np.ndarray:
    matrix = np.array(values, dtype=float)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.size == 0:
        raise ValueError(f"{name} must be a square matrix, not of shape {matrix.shape}")
    if not np.isfinite(matrix).all() or (matrix < 0).any():
        raise ValueError(f"{name} must hold finite numbers that are not negative")
    matrix.flags.writeable = False
    return matrix
