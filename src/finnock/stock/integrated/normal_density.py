"""The multivariate normal's log density, with its gradient in closed form.

For residuals r with covariance K, and leaving out the constant:

    ln p = -½ rᵀK⁻¹r - ½ ln |K|
    ∂ ln p / ∂r = -K⁻¹r
    ∂ ln p / ∂K = ½ (K⁻¹r rᵀK⁻¹ - K⁻¹)

These are several times quicker than letting JAX differentiate the Cholesky factorisation.
"""

from typing import Any

import jax
import jax.numpy as jnp
from jax.scipy.linalg import solve_triangular


def _density_and_gradients(residuals: Any, covariance: Any) -> tuple[Any, Any, Any]:
    cholesky = jax.lax.linalg.cholesky(covariance, symmetrize_input=False)
    whitening = solve_triangular(cholesky, jnp.eye(len(residuals)), lower=True)
    precision = whitening.T @ whitening
    weighted = precision @ residuals
    density = -0.5 * residuals @ weighted - jnp.log(jnp.diag(cholesky)).sum()
    by_residual = -weighted
    by_covariance = 0.5 * (jnp.outer(weighted, weighted) - precision)
    return density, by_residual, by_covariance


@jax.custom_jvp
def log_normal_density(residuals: Any, covariance: Any) -> Any:
    """`residuals` is [n], and `covariance` [n, n]."""
    return _density_and_gradients(residuals, covariance)[0]


@log_normal_density.defjvp
def _density_and_change(values: Any, changes: Any) -> tuple[Any, Any]:
    density, by_residual, by_covariance = _density_and_gradients(*values)
    residual_change, covariance_change = changes
    return density, by_residual @ residual_change + (by_covariance * covariance_change).sum()
