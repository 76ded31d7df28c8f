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
_PARAMETERS = 3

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
    """(1 - exp(-K years)) / K, and its limit at K = 0."""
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
        years = np.atleast_1d(ages) - self.reference_age
        rise = _rise(np.nan_to_num(np.array(self.k)), years)
        return self.reference_length + self.reference_slope * rise


@dataclass(frozen=True)
class _Line:
    """The best level and slope [sample, 1] for a given K, and the `_rise` [sample, age] at it."""

    level: np.ndarray
    slope: np.ndarray
    rise: np.ndarray


def fit_curves(
    ages: np.ndarray, counts: np.ndarray, totals: np.ndarray, youngest_spawning: np.ndarray
) -> Curves:
    """Fit many samples at once, from their counts and summed lengths [sample, age].

    Each curve minimises Σ count × (mean length - L(age))² over `ages` (years).

    A curve that at `youngest_spawning` [sample] falls under half of what growth in proportion to
    age would give is fitted again through length 0 at age 0, which has reference age 0.
    """
    mean_lengths = totals / np.where(counts > 0, counts, 1)
    weights = counts / counts.sum(axis=1, keepdims=True)
    first_age = ages[(counts > 0).argmax(axis=1)][:, None].astype(float)
    curves = _free_curves(ages, first_age, mean_lengths, weights)

    spawning_age = np.minimum(youngest_spawning[:, None], first_age)
    half_of_proportional = 0.5 * curves.level * spawning_age / np.maximum(first_age, 1)
    too_short = (curves.length(spawning_age) < half_of_proportional) | (curves.level <= 0)
    refit = too_short[:, 0] & np.isfinite(youngest_spawning)
    if refit.any():
        anchored = _anchored_curves(ages, mean_lengths[refit], weights[refit])
        curves.reference_age[refit] = anchored.reference_age
        curves.level[refit] = anchored.level
        curves.slope[refit] = anchored.slope
        curves.k[refit] = anchored.k
    return curves


def _free_curves(
    ages: np.ndarray, first_age: np.ndarray, mean_lengths: np.ndarray, weights: np.ndarray
) -> Curves:
    years = np.maximum(ages - first_age, 0)
    grand_mean = (weights * mean_lengths).sum(axis=1, keepdims=True)

    def line_at(k: np.ndarray) -> _Line:
        rise = _rise(k, years)
        mean_rise = (weights * rise).sum(axis=1, keepdims=True)
        slope = np.maximum(_slope(rise - mean_rise, mean_lengths - grand_mean, weights), 0)
        return _Line(grand_mean - slope * mean_rise, slope, rise)

    k = _best_k(line_at, mean_lengths, weights)
    ages_seen = (weights > 0).sum(axis=1)
    k[ages_seen < _PARAMETERS] = 0
    line = line_at(k)
    return Curves(first_age, line.level, line.slope, k)


def _anchored_curves(ages: np.ndarray, mean_lengths: np.ndarray, weights: np.ndarray) -> Curves:
    """Through length 0 at age 0."""

    def line_at(k: np.ndarray) -> _Line:
        rise = _rise(k, ages)
        return _Line(np.zeros_like(k), _slope(rise, mean_lengths, weights), rise)

    k = _best_k(line_at, mean_lengths, weights)
    line = line_at(k)
    return Curves(np.zeros_like(k), line.level, line.slope, k)


def _slope(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Of the weighted least-squares line through the origin: Σ w x y / Σ w x²."""
    spread = (weights * x * x).sum(axis=1, keepdims=True)
    return (weights * x * y).sum(axis=1, keepdims=True) / np.where(spread > 0, spread, 1)


def _best_k(
    line_at: Callable[[np.ndarray], _Line], mean_lengths: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """[sample, 1]: the best point of a grid, refined by golden section between its neighbours."""

    def misfit(k: np.ndarray) -> np.ndarray:
        line = line_at(k)
        residuals = mean_lengths - line.level - line.slope * line.rise
        return (weights * residuals**2).sum(axis=1, keepdims=True)

    grid_misfits = np.hstack([misfit(np.full((len(weights), 1), k)) for k in _K_GRID])
    best_on_grid = grid_misfits.argmin(axis=1)[:, None]
    # All samples are searched at once, which SciPy's minimisers cannot do. Four points lie in the
    # order far, probe, best_k, near, upwards or downwards. A better probe drops the stretch from
    # best_k to near. A worse one drops that from far to probe, and the order turns round.
    far = _K_GRID[np.maximum(best_on_grid - 1, 0)]
    near = _K_GRID[np.minimum(best_on_grid + 1, len(_K_GRID) - 1)]
    best_k = far + _GOLDEN * (near - far)
    best_misfit = misfit(best_k)
    for _ in range(_GOLDEN_STEPS):
        probe = near - _GOLDEN * (near - far)
        probe_misfit = misfit(probe)
        is_better = probe_misfit < best_misfit
        far = np.where(is_better, far, near)
        near = np.where(is_better, best_k, probe)
        best_k = np.where(is_better, probe, best_k)
        best_misfit = np.minimum(probe_misfit, best_misfit)

    # An end of the grid that fits as well, but for rounding, is taken exactly.
    as_good = best_misfit * (1 + 1e-10) + 1e-18
    best_k = np.where(grid_misfits[:, -1:] <= as_good, MAX_K, best_k)
    return np.where(grid_misfits[:, :1] <= as_good, 0, best_k)


def fit_growth(ages: ArrayLike, lengths: ArrayLike, youngest_spawning: float = np.inf) -> GrowthFit:
    """Least squares for L(t) = L∞ (1 - exp(-K (t - t0))), from each fish's age and length.

    Ages and t0 are in years, K is per year, and L∞ has the unit of the lengths. The curve is
    positive from the age `youngest_spawning` on.
    """
    age = np.asarray(ages, dtype=float)
    length = np.asarray(lengths, dtype=float)
    if age.shape != length.shape or not age.size or not np.isfinite(age + length).all():
        raise ValueError("ages and lengths must be finite, and as many of one as of the other")
    ages_seen, age_index, counts = np.unique(age, return_inverse=True, return_counts=True)
    totals = np.bincount(age_index, length)
    curve = fit_curves(ages_seen, counts[None], totals[None], np.array([youngest_spawning]))
    reference_age = float(curve.reference_age.item())
    level = float(curve.level.item())
    slope = float(curve.slope.item())
    k = float(curve.k.item())
    rss = float(((length - curve.length(age)[0]) ** 2).sum())

    linf = np.nan
    t0 = np.nan
    errors = np.full(_PARAMETERS, np.nan)
    if slope == 0:
        status = "one_age" if len(ages_seen) == 1 else "no_growth"
        k = np.nan
    elif k == 0:
        status = "two_ages" if len(ages_seen) == 2 else "straight_line"
        t0 = reference_age - level / slope
    else:
        linf = level + slope / k
        t0 = reference_age + np.log(slope / k / linf) / k
        errors = _standard_errors(age, linf, k, t0, rss)
        status = _status_of_curve(linf, k, errors)
    passes_through_origin = reference_age == 0 and level == 0
    if passes_through_origin:
        status = "anchored"
        t0 = 0.0
        errors = np.full(_PARAMETERS, np.nan)
    se_linf, se_k, se_t0 = map(float, errors)
    return GrowthFit(
        len(age), linf, k, t0, rss, status, se_linf, se_k, se_t0, reference_age, level, slope
    )


def _status_of_curve(linf: float, k: float, errors: np.ndarray) -> str:
    se_linf, se_k, _ = errors
    if k == MAX_K:
        return "plateau"
    if 2 * se_linf < linf and 2 * se_k < k:
        return "ok"
    return "poorly_determined"


def _standard_errors(age: np.ndarray, linf: float, k: float, t0: float, rss: float) -> np.ndarray:
    """Of L∞, K and t0: the root of the diagonal of RSS / (n - 3) × (JᵀJ)⁻¹, with J the Jacobian.

    J's columns can be nearly parallel, so they are scaled and it is inverted by singular values.
    """
    if len(age) <= _PARAMETERS:
        return np.full(_PARAMETERS, np.nan)
    decay = np.exp(-k * (age - t0))
    jacobian = np.column_stack([1 - decay, linf * (age - t0) * decay, -linf * k * decay])
    scale = np.linalg.norm(jacobian, axis=0)
    _, singular, directions = np.linalg.svd(jacobian / scale, full_matrices=False)
    variances = ((directions / np.maximum(singular, 1e-15)[:, None]) ** 2).sum(axis=0)
    return np.sqrt(rss / (len(age) - _PARAMETERS) * variances) / scale
