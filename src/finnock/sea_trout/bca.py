"""Efron's bias-corrected and accelerated (BCa) limits, for both bootstraps of whole fish.

A BCa limit is a quantile of the bootstrap's draws, taken at the level

    Φ(z0 + (z0 ± z) / (1 − a (z0 ± z)))

z is the critical value, such as 1.96. The bias z0 is Φ⁻¹ of the share of draws below the estimate.
The acceleration is a = Σ u³ / (6 (Σ u²)^1.5), where a fish's influence u is the mean of the
jackknife's estimates less the estimate without that fish.
"""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

# Differences this small are rounding.
_ROUNDING = 1e-12
# Keeps a large acceleration from turning the sign of the denominator.
_SMALLEST_DENOMINATOR = 0.01


@dataclass(frozen=True)
class Influence:
    """What the jackknife says of each quantity's skew and tails. Each field is [quantity].

    `fourth_moment` is Σ u⁴ / (Σ u²)². `groups` counts the jackknife's defined estimates.
    """

    acceleration: np.ndarray
    fourth_moment: np.ndarray
    groups: np.ndarray


def jackknife_influence(left_out: np.ndarray, repeats: np.ndarray) -> Influence:
    """From the estimates [quantity, group] with each group of fish left out in turn.

    `repeats` [group] says how many identical groups each one stands for.
    """
    is_defined = np.isfinite(left_out)
    weights = np.where(is_defined, repeats, 0)
    groups = np.maximum(weights.sum(axis=1), 1)
    mean = (weights * np.where(is_defined, left_out, 0)).sum(axis=1) / groups
    influence = np.where(is_defined, mean[:, None] - left_out, 0)
    sum_of_squares = np.vecdot(weights, influence**2)
    # Where no fish has any influence, both ratios are 0.
    sum_of_squares[sum_of_squares <= _ROUNDING**2] = np.inf
    return Influence(
        acceleration=np.vecdot(weights, influence**3) / (6 * np.float_power(sum_of_squares, 1.5)),
        fourth_moment=np.vecdot(weights, influence**4) / sum_of_squares**2,
        groups=groups,
    )


def bca_levels(
    estimates: np.ndarray,
    draws: np.ndarray,
    acceleration: np.ndarray,
    critical_value: np.ndarray | float,
    relative_tie: float = 0,
) -> np.ndarray:
    """[quantity, (low, high)]: the levels, from 0 to 1, at which to take quantiles of the draws.

    `draws` is [quantity, resample], and the other arrays are [quantity]. An undefined draw does
    not count. One that ties with the estimate, to within `relative_tie` of it, is half below it.
    """
    defined_draws = np.maximum(np.isfinite(draws).sum(axis=1), 1)
    gaps = draws - estimates[:, None]
    tolerance = _ROUNDING + relative_tie * np.abs(estimates[:, None])
    below = (gaps < -tolerance).sum(axis=1)
    tied = (np.abs(gaps) <= tolerance).sum(axis=1)
    share_below = below / defined_draws + tied / defined_draws / 2
    half_a_draw = 0.5 / defined_draws
    normal = NormalDist()
    bias = np.vectorize(normal.inv_cdf)(np.clip(share_below, half_a_draw, 1 - half_a_draw))[:, None]

    scores = bias + np.array([-1, 1]) * np.reshape(critical_value, (-1, 1))
    denominator = np.maximum(1 - acceleration[:, None] * scores, _SMALLEST_DENOMINATOR)
    return np.asarray(np.vectorize(normal.cdf)(bias + scores / denominator))
