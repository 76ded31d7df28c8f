"""How well two readings of the same scales agree."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc, stdtrit


@dataclass(frozen=True)
class Agreement:
    """`agreement`, `acv` and `ape` are percentages. `symmetry` is Evans and Hoenig's test."""

    n: int
    agreement: float
    acv: float
    ape: float
    symmetry_chi2: float
    symmetry_df: int
    symmetry_p: float
    bowker_chi2: float
    bowker_df: int
    bowker_p: float


def _pairs(first: ArrayLike, second: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    a, b = np.asarray(first, float), np.asarray(second, float)
    if a.shape != b.shape or (a < 0).any() or (b < 0).any():
        raise ValueError("give as many second readings as first ones, and none below 0")
    both = np.isfinite(a + b)
    if not both.any():
        raise ValueError("no fish has both readings")
    return a[both], b[both]


def _symmetry(cells: Iterable[Hashable], above: np.ndarray) -> tuple[float, int, float]:
    pairs, excess = Counter[Hashable](), Counter[Hashable]()
    for cell, up in zip(cells, above, strict=True):
        pairs[cell] += 1
        excess[cell] += 1 if up else -1
    chi2 = float(sum(excess[cell] ** 2 / count for cell, count in pairs.items()))
    return chi2, len(pairs), float(chdtrc(len(pairs), chi2)) if pairs else 1.0


def reader_agreement(first: ArrayLike, second: ArrayLike) -> Agreement:
    """A pair with a NaN is left out. A pair of zeros agrees, with a CV of 0."""
    a, b = _pairs(first, second)
    differ = a != b
    ape = float(100 * (np.abs(a - b)[differ] / (a + b)[differ]).sum() / len(a))
    low, high, above = np.minimum(a, b)[differ], np.maximum(a, b)[differ], (b > a)[differ]
    return Agreement(
        len(a),
        float(100 * (~differ).mean()),
        ape * 2**0.5,
        ape,
        *_symmetry(high - low, above),
        *_symmetry(zip(low, high, strict=True), above),
    )


def age_bias(first: ArrayLike, second: ArrayLike, level: float = 0.95) -> pd.DataFrame:
    """The second reading at each value of the first: n, mean, and Student's low and high."""
    a, b = _pairs(first, second)
    values, index, n = np.unique(a, return_inverse=True, return_counts=True)
    mean, degrees = np.bincount(index, b) / n, np.where(n > 1, n - 1, np.nan)
    error = np.sqrt(np.bincount(index, (b - mean[index]) ** 2) / degrees / n)
    half = error * stdtrit(degrees, (1 + level) / 2)
    return pd.DataFrame(
        {"first": values, "n": n, "mean": mean, "low": mean - half, "high": mean + half}
    )
