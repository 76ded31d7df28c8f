"""The negative binomial's log probability, arranged for single precision.

For a count y with mean m and size k,

    ln P = ln Γ(y + k) - ln Γ(k) - ln y! + k ln k + y ln m - (y + k) ln(m + k)

These terms are large and nearly cancel, and their rounding would disturb the sampler. With
R(x) = ln Γ(x) - x ln x + x, the same sum is

    y ln(m / y) - (y + k) ln(1 + (m - y) / (y + k))     the mean terms, 0 where m = y
    + R(y + k) - R(k)                                   the size terms
    + y ln y - y - ln y!                                a constant, which is left out

The size terms hold no m, so each distinct count needs them only once.
"""

from typing import Any

import jax.numpy as jnp
import numpy as np
from jax.scipy.special import gammaln

# From here on Stirling's series is within 3e-8 of R.
_SERIES_FROM = 8


def mean_terms(counts: np.ndarray, mean: Any, size: Any) -> Any:
    excess = (counts + size) * jnp.log1p((mean - counts) / (counts + size))
    return counts * jnp.log(mean / np.maximum(counts, 1)) - excess


def size_terms(counts: np.ndarray, size: Any) -> Any:
    return _stirling_rest(counts + size) - _stirling_rest(size)


def _stirling_rest(x: Any) -> Any:
    """R(x), by its series where the three terms would cancel."""
    small = jnp.minimum(x, _SERIES_FROM)
    large = jnp.maximum(x, _SERIES_FROM)
    series = jnp.log(2 * np.pi / large) / 2 + 1 / (12 * large) - large**-3 / 360
    return jnp.where(x < _SERIES_FROM, gammaln(small) - small * jnp.log(small) + small, series)
