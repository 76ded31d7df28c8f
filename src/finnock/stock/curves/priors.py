"""The priors of a curve, which is set by its productivity and its peak recruits."""

from typing import Any, NamedTuple

import numpy as np

from finnock.stock.settings import Curve


class Normal(NamedTuple):
    mean: float
    sd: float


LOG_ALPHA = Normal(1.5, 1.0)
LOG_PEAK = Normal(0.0, 1.0)  # in units of the usual run
LOG_SIGMA = Normal(float(np.log(0.35)), 0.5)


def log_beta(log_alpha: Any, log_peak: Any, curve: Curve) -> Any:
    """Ricker's recruits peak at α / (e β), and Beverton-Holt's level off at α / β."""
    log_divisor = 1 if curve == "ricker" else 0
    return log_alpha - log_peak - log_divisor
