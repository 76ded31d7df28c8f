"""The limits of return rates: for a steady run, and allowing for its growth rate being unknown."""

import numpy as np
from scipy.special import ndtri

from finnock.sea_trout.run.lives import Lives

# An assumption, not an estimate: 19 runs in 20 have a λ from 0.82 to 1.22.
_GROWTH_RATE_LOG_SD = 0.1


def unknown_growth_rate(level: float) -> np.ndarray:
    """The (low, high) limits of λ for a run whose trend is not known."""
    return np.exp(ndtri((1 + level) / 2) * _GROWTH_RATE_LOG_SD * np.array([-1, 1]))


def return_limits(
    lives: Lives, rates: dict[str, np.ndarray], level: float, growth_unknown: bool
) -> dict[str, object]:
    """Result columns, from each rate's (estimate, low, high) at λ = 1.

    No resample holds a return that the sample lacks, so the binomial gives that upper limit. With
    no return among n spawners, it is the p of (1 − p)ⁿ = (1 − level) / 2.

    The true rate is r λ, so an unknown λ adds r Δλ in squares to each side.
    """
    spawning = lives.spawning[lives.marks_recorded]
    spawners = {
        "return_first": (spawning == 1).sum(),
        "return_later": (spawning > 1).sum(),
        "return_all": len(spawning),
    }
    slowest, fastest = unknown_growth_rate(level)
    columns: dict[str, object] = {}
    for name, count in spawners.items():
        rate, low, high = rates[name]
        if rate == 0:
            high = 1 - ((1 - level) / 2) ** (1 / count)
        columns[f"steady_{name}_low"] = low
        columns[f"steady_{name}_high"] = high
        if growth_unknown:
            low = np.maximum(rate - np.hypot(rate - low, rate * (1 - slowest)), 0)
            high = np.minimum(rate + np.hypot(high - rate, rate * (fastest - 1)), max(high, 1))
        columns[f"{name}_low"] = low
        columns[f"{name}_high"] = high
    return columns
