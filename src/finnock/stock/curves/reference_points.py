"""The curves, and their reference points where a share of the spawners returns."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import lambertw

from finnock.stock.settings import Curve


def recruits(alpha: ArrayLike, beta: ArrayLike, stock: ArrayLike, curve: Curve) -> np.ndarray:
    """Ricker: αS exp(-βS). Beverton-Holt: αS / (1 + βS)."""
    crowding = np.multiply(beta, stock)
    left = np.exp(-crowding) if curve == "ricker" else 1 / (1 + crowding)
    return np.asarray(np.multiply(alpha, stock) * left)


def reference_points(
    alpha: ArrayLike, beta: ArrayLike, survival: ArrayLike, curve: Curve
) -> dict[str, np.ndarray]:
    """`capacity`, `s_msy` and `h_msy` of the lasting yield R - (1 - survival) S.

    All three are 0 for a stock that cannot replace itself. Ricker's is Scheuerell's (2016) form.
    """
    lifetime = np.maximum(np.divide(alpha, np.subtract(1, survival)), 1)
    if curve == "ricker":
        capacity, best = np.log(lifetime), 1 - lambertw(np.e / lifetime).real
    else:
        capacity, best = lifetime - 1, np.sqrt(lifetime) - 1
    best = np.where(lifetime > 1, best, 0)
    run_per_spawner = recruits(alpha, best, 1, curve) + survival
    return {
        "capacity": capacity / beta,
        "s_msy": best / beta,
        "h_msy": np.where(lifetime > 1, 1 - 1 / run_per_spawner, 0),
    }
