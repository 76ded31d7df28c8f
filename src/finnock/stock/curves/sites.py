"""A curve inside a NumPyro model. Productivity and peak recruits mix far better than α and β."""

from typing import Any

import jax.numpy as jnp
import numpyro
import numpyro.distributions as dist

from finnock.stock.curves.priors import LOG_ALPHA, LOG_PEAK, LOG_SIGMA, log_beta
from finnock.stock.settings import Curve


def log_curve(log_alpha: Any, log_peak: Any, stock: Any, curve: Curve) -> Any:
    """ln R = ln α + ln S - βS (Ricker), or ln α + ln S - ln(1 + βS) (Beverton-Holt).

    The stock S and the peak are in one unit.
    """
    crowding = jnp.exp(log_beta(log_alpha, log_peak, curve)) * stock
    log_uncrowded = log_alpha + jnp.log(stock)
    if curve == "ricker":
        return log_uncrowded - crowding
    return log_uncrowded - jnp.log1p(crowding)


def recruitment_error() -> Any:
    return numpyro.sample("sigma", dist.LogNormal(*LOG_SIGMA))


def curve_parameters() -> tuple[Any, Any, Any]:
    """ln α, ln of peak recruits in units of the usual run, and σ."""
    log_alpha = numpyro.sample("log_alpha", dist.Normal(*LOG_ALPHA))
    log_peak = numpyro.sample("log_peak", dist.Normal(*LOG_PEAK))
    sigma = recruitment_error()
    return log_alpha, log_peak, sigma
