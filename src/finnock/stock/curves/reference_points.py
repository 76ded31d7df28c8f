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
    """`capacity`, `s_msy` and `h_msy` of the lasting yield R - (1 - s) S.

    α is recruits a spawner, β is per unit of stock, and `survival` s is the share of spawners that
    return next year. Each is a number or [draw]. With A = α / (1 - s) and Lambert's W:

                        capacity       s_msy
        Ricker          ln(A) / β      (1 - W(e / A)) / β    (Scheuerell 2016)
        Beverton-Holt   (A - 1) / β    (√A - 1) / β

    h_msy = 1 - S / (R + sS) at s_msy. All three are 0 where A ≤ 1: the stock cannot replace itself.
    """
    lifetime_alpha = np.maximum(np.divide(alpha, np.subtract(1, survival)), 1)
    replaces_itself = lifetime_alpha > 1
    # Crowding is βS.
    if curve == "ricker":
        crowding_unfished = np.log(lifetime_alpha)
        crowding_at_msy = 1 - lambertw(np.e / lifetime_alpha).real
    else:
        crowding_unfished = lifetime_alpha - 1
        crowding_at_msy = np.sqrt(lifetime_alpha) - 1
    crowding_at_msy = np.where(replaces_itself, crowding_at_msy, 0)
    # R / S depends on βS alone, so it is the recruits of one spawner at that crowding.
    run_per_spawner = recruits(alpha, crowding_at_msy, 1, curve) + survival
    return {
        "capacity": crowding_unfished / beta,
        "s_msy": crowding_at_msy / beta,
        "h_msy": np.where(replaces_itself, 1 - 1 / run_per_spawner, 0),
    }
