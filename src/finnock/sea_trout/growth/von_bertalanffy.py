"""Von Bertalanffy growth, fitted so that it stays stable when fish span few ages.

The curve is written L(t) = level + slope × (1 - exp(-K (t - a))) / K around a reference age a.
This is L∞ (1 - exp(-K (t - t0))) for K > 0 and a straight line at K = 0. For a given K it is
linear in level and slope, so least squares is a search over K alone and needs no starting values.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

# At this K, growth is 99% complete within one year, and yearly ages can show no more.
MAX_K = 5.0
# mm. A floor for a curve's lengths, where one is divided by another.
SHORTEST_LENGTH = 1e-6
_K_GRID = np.concatenate([[0], np.geomspace(0.005, MAX_K, 28)])
_GOLDEN = (np.sqrt(5) - 1) / 2
_GOLDEN_STEPS = 36

STATUS_NOTES = {
    "ok": "L∞, K and t0 are determined by the data.",
    "poorly_determined": "The curve fits the ages seen, but L∞ and K are not identifiable.",
    "straight_line": "Growth does not slow over the ages seen, so there is no L∞ and K is 0.",
    "plateau": "Length is level after the youngest age, so K and t0 are not identifiable.",
    "anchored": "A free curve would shrink young spawners to almost nothing, so t0 is fixed at 0.",
    "two_ages": "With only two ages the curve is a straight line through their mean lengths.",
    "one_age": "With one age there is no curve. Earlier spawnings use the length at capture.",
    "no_growth": "Length does not rise with age. Earlier spawnings use the length at capture.",
}


def _rise(k: np.ndarray, years: np.ndarray) -> np.ndarray:
    return np.where(k > 0, -np.expm1(-k * years) / np.where(k > 0, k, 1), years)


@dataclass(frozen=True)
class Curves:
    """One or many curves: each field is [curve, 1]."""

    reference_age: np.ndarray
    level: np.ndarray
    slope: np.ndarray
    k: np.ndarray

    def length(self, ages: ArrayLike) -> np.ndarray:
        """[curve, age]. Not positive at ages up to t0."""
        return self.level + self.slope * _rise(self.k, np.asarray(ages) - self.reference_age)


@dataclass(frozen=True)
class GrowthFit:
    """What the data cannot give is NaN, and `status` (a key of STATUS_NOTES) says why."""

    n: int
    linf: float
    k: float
    t0: float
    rss: float
    status: str
    se_linf: float
    se_k: float
    se_t0: float
    reference_age: float
    reference_length: float
    reference_slope: float

    def length(self, ages: ArrayLike) -> np.ndarray:
        return curve_of(
            self.reference_age, self.reference_length, self.reference_slope, self.k
        ).length(ages)[0]


def curve_of(reference_age: float, level: float, slope: float, k: float) -> Curves:
    values = (reference_age, level, slope, np.nan_to_num(k))
    return Curves(*(np.full((1, 1), float(value)) for value in values))


def fit_curves(
    ages: np.ndarray, counts: np.ndarray, totals: np.ndarray, youngest_spawning: np.ndarray
) -> Curves:
    """Fit many samples at once, from their counts and summed lengths [sample, age].

    A curve that at `youngest_spawning` [sample] falls under half of what growth in proportion to
    age would give is fitted again through length 0 at age 0, which has reference age 0.
    """
    means = totals / np.where(counts > 0, counts, 1)
    first_age = ages[(counts > 0).argmax(axis=1)][:, None].astype(float)
    years = np.maximum(ages - first_age, 0)
    weights = counts / counts.sum(axis=1, keepdims=True)
    overall = (weights * means).sum(axis=1, keepdims=True)

    def free(k: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        rise = _rise(k, years)
        centre = (weights * rise).sum(axis=1, keepdims=True)
        slope = np.maximum(_slope(rise - centre, means - overall, weights), 0)
        return overall - slope * centre, slope, rise

    k = _best_k(free, means, weights)
    k[(counts > 0).sum(axis=1) < 3] = 0
    level, slope, _ = free(k)
    curves = Curves(first_age, level, slope, k)
    spawning = np.minimum(youngest_spawning[:, None], first_age)
    redo = (
        (curves.length(spawning) < 0.5 * level * spawning / np.maximum(first_age, 1)) | (level <= 0)
    )[:, 0]
    redo &= np.isfinite(youngest_spawning)
    if redo.any():

        def anchored(k: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            rise = _rise(k, ages)
            return np.zeros_like(k), _slope(rise, means[redo], weights[redo]), rise

        k[redo] = _best_k(anchored, means[redo], weights[redo])
        level[redo], slope[redo], _ = anchored(k[redo])
        first_age[redo] = 0
    return Curves(first_age, level, slope, k)


def _slope(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> np.ndarray:
    spread = (weights * x * x).sum(axis=1, keepdims=True)
    return (weights * x * y).sum(axis=1, keepdims=True) / np.where(spread > 0, spread, 1)


def _best_k(
    line: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray, np.ndarray]],
    means: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    """The best point of a grid, refined by golden section between its neighbours."""

    def misfit(k: np.ndarray) -> np.ndarray:
        level, slope, rise = line(k)
        return (weights * (means - level - slope * rise) ** 2).sum(axis=1, keepdims=True)

    on_grid = np.hstack([misfit(np.full((len(means), 1), k)) for k in _K_GRID])
    best = on_grid.argmin(axis=1)[:, None]
    low, high = _K_GRID[np.maximum(best - 1, 0)], _K_GRID[np.minimum(best + 1, len(_K_GRID) - 1)]
    inner = low + _GOLDEN * (high - low)
    score = misfit(inner)
    for _ in range(_GOLDEN_STEPS):
        # The bracket runs from `low` to `high` in either direction, with `inner` nearer `high`.
        probe = high - _GOLDEN * (high - low)
        probed = misfit(probe)
        better = probed < score
        low, high = np.where(better, low, high), np.where(better, inner, probe)
        inner, score = np.where(better, probe, inner), np.minimum(probed, score)
    tied = score * (1 + 1e-10) + 1e-18
    return np.where(on_grid[:, :1] <= tied, 0, np.where(on_grid[:, -1:] <= tied, MAX_K, inner))


def fit_growth(ages: ArrayLike, lengths: ArrayLike, youngest_spawning: float = np.inf) -> GrowthFit:
    """Least squares on length at age. The curve is positive from `youngest_spawning` on."""
    age, length = np.asarray(ages, dtype=float), np.asarray(lengths, dtype=float)
    if age.shape != length.shape or not age.size or not np.isfinite(age + length).all():
        raise ValueError("ages and lengths must be finite, and as many of one as of the other")
    seen, index, counts = np.unique(age, return_inverse=True, return_counts=True)
    totals = np.bincount(index, length)
    curves = fit_curves(seen, counts[None], totals[None], np.array([youngest_spawning]))
    start, level, slope, k = (float(value[0, 0]) for value in vars(curves).values())
    rss = float(((length - curves.length(age)[0]) ** 2).sum())
    linf = t0 = np.nan
    errors = np.full(3, np.nan)
    if slope == 0:
        status, k = "one_age" if len(seen) == 1 else "no_growth", np.nan
    elif k == 0:
        status, t0 = "two_ages" if len(seen) == 2 else "straight_line", start - level / slope
    else:
        linf = level + slope / k
        t0 = start + np.log(slope / k / linf) / k
        errors = _standard_errors(age, linf, k, t0, rss)
        determined = 2 * errors[0] < linf and 2 * errors[1] < k
        status = "plateau" if k == MAX_K else "ok" if determined else "poorly_determined"
    if start != seen[0]:
        status, t0, errors = "anchored", 0.0, np.full(3, np.nan)
    se_linf, se_k, se_t0 = map(float, errors)
    return GrowthFit(len(age), linf, k, t0, rss, status, se_linf, se_k, se_t0, start, level, slope)


def _standard_errors(age: np.ndarray, linf: float, k: float, t0: float, rss: float) -> np.ndarray:
    if len(age) <= 3:
        return np.full(3, np.nan)
    decay = np.exp(-k * (age - t0))
    jacobian = np.column_stack([1 - decay, linf * (age - t0) * decay, -linf * k * decay])
    scale = np.linalg.norm(jacobian, axis=0)
    _, singular, directions = np.linalg.svd(jacobian / scale, full_matrices=False)
    variances = ((directions / np.maximum(singular, 1e-15)[:, None]) ** 2).sum(axis=0)
    return np.sqrt(rss / (len(age) - 3) * variances) / scale
