"""How many fish can be killed next year, with a stated chance of still making the limit."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from finnock.stock.forecast.blend import Prediction
from finnock.stock.uncertain import from_limits

_LIMIT_QUANTILES = 200


def limit_quantiles(limit: float, low: float, high: float) -> np.ndarray:
    """Equally likely values of a limit with this median and these 95% limits."""
    return from_limits(limit, low, high, (np.arange(_LIMIT_QUANTILES) + 0.5) / _LIMIT_QUANTILES)


def chance_of_limit(run: Prediction, limits: np.ndarray, killed: ArrayLike) -> np.ndarray:
    """P(run - killed ≥ limit) for each number killed. `limits` are equally likely, in spawners."""
    needed = np.add.outer(killed, limits)
    return np.asarray(run.chance_of_at_least(needed).mean(axis=-1))


def harvest_allowed(run: Prediction, limits: np.ndarray, assurance: float) -> int:
    """The most whole fish whose killing leaves that chance, or 0 if even none falls short."""
    if chance_of_limit(run, limits, 0) <= assurance:
        return 0
    too_many = 2 * float(run.quantile(1 - assurance))
    return int(brentq(lambda killed: chance_of_limit(run, limits, killed) - assurance, 0, too_many))
