"""A curve by its productivity and its peak recruits, which mix far better than α and β."""

from typing import Any

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist

from finnock.stock.settings import Curve


def log_beta(log_alpha: Any, log_peak: Any, curve: Curve) -> Any:
    """Ricker's recruits peak at α / (e β), and Beverton-Holt's level off at α / β."""
    log_divisor = 1 if curve == "ricker" else 0
    return log_alpha - log_peak - log_divisor


def log_curve(log_alpha: Any, log_peak: Any, stock: Any, curve: Curve, xp: Any = jnp) -> Any:
    """ln R = ln α + ln S - βS (Ricker), or ln α + ln S - ln(1 + βS) (Beverton-Holt).

    The stock S and the peak are in one unit. `xp` is jax.numpy in a model, and numpy outside.
    """
    crowding = xp.exp(log_beta(log_alpha, log_peak, curve)) * stock
    log_uncrowded = log_alpha + xp.log(stock)
    if curve == "ricker":
        return log_uncrowded - crowding
    return log_uncrowded - xp.log1p(crowding)


def recruitment_error() -> Any:
    return numpyro.sample("sigma", dist.LogNormal(np.log(0.35), 0.5))


def curve_parameters() -> tuple[Any, Any, Any]:
    """ln α, ln of peak recruits in units of the usual run, and σ."""
    log_alpha = numpyro.sample("log_alpha", dist.Normal(1.5, 1.0))
    log_peak = numpyro.sample("log_peak", dist.Normal(0.0, 1.0))
    sigma = recruitment_error()
    return log_alpha, log_peak, sigma
