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
    first = np.asarray(first, float)
    second = np.asarray(second, float)
    if first.shape != second.shape or (first < 0).any() or (second < 0).any():
        raise ValueError("give as many second readings as first ones, and none below 0")
    has_both = np.isfinite(first + second)
    if not has_both.any():
        raise ValueError("no fish has both readings")
    return first[has_both], second[has_both]


def _symmetry(cells: Iterable[Hashable], second_is_higher: np.ndarray) -> tuple[float, int, float]:
    """χ² = Σ (higher − lower)² / (higher + lower) over cells of disagreements, its df, and p."""
    pairs = Counter[Hashable]()
    excess = Counter[Hashable]()
    for cell, is_higher in zip(cells, second_is_higher, strict=True):
        pairs[cell] += 1
        excess[cell] += 1 if is_higher else -1
    if not pairs:
        return 0.0, 0, 1.0
    chi2 = float(sum(excess[cell] ** 2 / count for cell, count in pairs.items()))
    return chi2, len(pairs), float(chdtrc(len(pairs), chi2))


def reader_agreement(first: ArrayLike, second: ArrayLike) -> Agreement:
    """For two readings a and b, APE = 100 × mean of |a − b| / (a + b), and ACV = √2 × APE.

    Bowker's test has a cell for each pair of ages. Evans and Hoenig's pools them by difference.
    A pair with a NaN is left out. A pair of zeros agrees, with a CV of 0.
    """
    first, second = _pairs(first, second)
    differ = first != second
    lower = np.minimum(first, second)[differ]
    higher = np.maximum(first, second)[differ]
    second_is_higher = (second > first)[differ]
    ape = float(100 * ((higher - lower) / (higher + lower)).sum() / len(first))
    acv = ape * 2**0.5
    agreement = float(100 * (~differ).mean())
    evans_hoenig = _symmetry(higher - lower, second_is_higher)
    bowker = _symmetry(zip(lower, higher, strict=True), second_is_higher)
    return Agreement(len(first), agreement, acv, ape, *evans_hoenig, *bowker)


def age_bias(first: ArrayLike, second: ArrayLike, level: float = 0.95) -> pd.DataFrame:
    """The second reading at each value of the first: n, mean, and Student's low and high."""
    first, second = _pairs(first, second)
    values, index, n = np.unique(first, return_inverse=True, return_counts=True)
    mean = np.bincount(index, second) / n
    degrees = np.where(n > 1, n - 1, np.nan)
    variance = np.bincount(index, (second - mean[index]) ** 2) / degrees
    half = np.sqrt(variance / n) * stdtrit(degrees, (1 + level) / 2)
    return pd.DataFrame(
        {"first": values, "n": n, "mean": mean, "low": mean - half, "high": mean + half}
    )
