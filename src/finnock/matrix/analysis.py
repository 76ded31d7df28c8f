"""Eigen analysis of one model, after Caswell's Matrix Population Models (2001)."""

from dataclasses import dataclass

import numpy as np

from finnock.matrix.model import MatrixModel
from finnock.matrix.structure import block_eigenvalues, reachability, spectral_radius

TIE = 1e-9
DIES_OUT = "the population dies out in a finite number of steps"
SHARED_RATE = "separate parts of the population share the same growth rate"
# Nearer to λ = 1 than this, ln R0 / ln λ is mostly rounding error.
NEAR_ONE = 1e-7


@dataclass(frozen=True)
class Analysis:
    """With T survival, F fertility and A = T + F. What is NaN has its reason in `undefined`.

    growth_rate: λ, the largest eigenvalue of A.
    r0: the largest eigenvalue of F (I - T)⁻¹.
    generation_time: ln R0 / ln λ; at λ = 1 its limit, v·w / v·Fw.
    damping_ratio: λ over the next largest modulus. It is 1 for a periodic matrix, whose
        population cycles around the stable stages and never settles on them.
    stable_stages: the right eigenvector w, summing to 1.
    reproductive_values: the left eigenvector v; 1 for the first stage that has any.
    sensitivity: ∂λ/∂A[i, j] = v[i] w[j] / v·w.
    elasticity: sensitivity × A / λ, summing to 1.
    fundamental: (I - T)⁻¹, the steps that a fish now in stage j will spend in stage i.
    """

    growth_rate: float
    r0: float
    generation_time: float
    damping_ratio: float
    stable_stages: np.ndarray
    reproductive_values: np.ndarray
    sensitivity: np.ndarray
    elasticity: np.ndarray
    fundamental: np.ndarray
    undefined: dict[str, str]


def analyse(model: MatrixModel) -> Analysis:
    """Analyse any survival and fertility pair, periodic and reducible ones included."""
    matrix = model.projection
    undefined: dict[str, str] = {}
    blocks = block_eigenvalues(matrix)
    moduli = np.sort(np.abs(np.concatenate([values for _, values in blocks])))[::-1]
    rate = float(moduli[0])
    leading = [block for block, values in blocks if np.abs(values).max() >= rate * (1 - TIE)]
    if rate == 0 or len(leading) > 1:
        reason = DIES_OUT if rate == 0 else SHARED_RATE
        vectors = ("stable_stages", "reproductive_values", "sensitivity", "elasticity")
        undefined |= dict.fromkeys(vectors, reason)
        right = left = np.full(len(matrix), np.nan)
    else:
        right = _eigenvector(matrix, rate, leading[0])
        left = _eigenvector(matrix.T, rate, leading[0])
        right = right / right.sum()
        left = left / left[left > 0][0]
    sensitivity = np.outer(left, right) / (left @ right)
    r0 = _r0(model, undefined)
    damping = np.nan
    if len(moduli) > 1 and moduli[1] > rate * TIE:
        damping = rate / float(moduli[1])
    else:
        undefined["damping_ratio"] = "there is no second eigenvalue above zero"
    return Analysis(
        growth_rate=rate,
        r0=r0,
        generation_time=_generation_time(model, rate, r0, sensitivity, undefined),
        damping_ratio=damping,
        stable_stages=right,
        reproductive_values=left,
        sensitivity=sensitivity,
        elasticity=sensitivity * matrix / (rate or np.nan),
        fundamental=_fundamental(model.survival, undefined),
        undefined=undefined,
    )


def _eigenvector(matrix: np.ndarray, rate: float, block: np.ndarray) -> np.ndarray:
    """Fix one stage of the leading block at 1 and solve for the rest, so that zeros are exact."""
    anchor = block[0]
    fed = reachability(matrix)[:, anchor].copy()
    fed[anchor] = False
    vector = np.zeros(len(matrix))
    vector[anchor] = 1
    shifted = rate * np.eye(fed.sum()) - matrix[np.ix_(fed, fed)]
    vector[fed] = np.linalg.solve(shifted, matrix[fed, anchor])
    return np.maximum(vector, 0)


def _r0(model: MatrixModel, undefined: dict[str, str]) -> float:
    # Only stages on the way from birth to breeding count, so an endless old age does no harm.
    reach = reachability(model.survival)
    born = model.fertility.any(axis=1)
    breeding = model.fertility.any(axis=0)
    on_the_way = reach[:, born].any(axis=1) & reach[breeding].any(axis=0)
    part = np.ix_(on_the_way, on_the_way)
    survival = model.survival[part]
    if spectral_radius(survival) >= 1 - TIE:
        undefined["r0"] = "some fish breed for ever, so their offspring have no finite total"
        return np.nan
    lifetime = np.linalg.inv(np.eye(len(survival)) - survival) * reach[part]
    return spectral_radius(model.fertility[part] @ lifetime)


def _generation_time(
    model: MatrixModel, rate: float, r0: float, sensitivity: np.ndarray, undefined: dict[str, str]
) -> float:
    if not r0 > 0:
        reason = undefined.get("r0", "no newborn has a path to breeding")
    elif rate <= spectral_radius(model.survival) * (1 + TIE):
        reason = "λ is set by the survival of a stage outside the breeding cycle"
    elif abs(np.log(rate)) > NEAR_ONE:
        return float(np.log(r0) / np.log(rate))
    elif "sensitivity" in undefined:
        reason = undefined["sensitivity"]
    else:
        return float(rate / (sensitivity * model.fertility).sum())
    undefined["generation_time"] = reason
    return np.nan


def _fundamental(survival: np.ndarray, undefined: dict[str, str]) -> np.ndarray:
    """Only the time spent in stages that nobody leaves is undefined."""
    reach = reachability(survival)
    endless = np.zeros(len(survival), dtype=bool)
    for block, values in block_eigenvalues(survival):
        endless[block] = np.abs(values).max() >= 1 - TIE
    finite = np.ix_(~endless, ~endless)
    times = np.zeros_like(survival)
    times[finite] = np.linalg.inv(np.eye((~endless).sum()) - survival[finite]) * reach[finite]
    if endless.any():
        undefined["fundamental"] = "nobody leaves or dies in some stage, so time there is endless"
        times[reach & endless[:, None]] = np.nan
    return times
