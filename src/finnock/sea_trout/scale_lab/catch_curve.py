"""Survival from how numbers fall with age (Chapman and Robson 1960)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class CatchCurve:
    """Z is the instantaneous death rate. What the counts cannot give is NaN."""

    survival: float = np.nan
    survival_se: float = np.nan
    z: float = np.nan
    z_se: float = np.nan
    z_se_overdispersed: float = np.nan
    z_regression: float = np.nan


def catch_curve(counts: ArrayLike, degrees: int | None = None) -> CatchCurve:
    """From the fish at each age, beginning with the first that is fully caught.

    With n fish, whose ages counted from that one sum to T (Chapman and Robson 1960):

        S = T / (n + T − 1), with variance S (S − (T − 1) / (n + T − 2))
        Z = −ln S − (n − 1) (n − 2) / (n (T + 1) (n + T − 1))

    The misfit that widens `z_se_overdispersed` has one degree of freedom fewer than there are
    counts, unless `degrees` says otherwise. It never narrows it.
    """
    caught = np.asarray(counts, float)
    if not (caught >= 0).all():
        raise ValueError("counts must be 0 or more")
    ages = np.arange(len(caught))
    n = float(caught.sum())
    total = float(caught @ ages)
    if n < 3:
        return CatchCurve()
    survival = total / (n + total - 1)
    error = (survival * (survival - (total - 1) / (n + total - 2))) ** 0.5
    if not total or not caught[0]:
        return CatchCurve(survival, error)
    z = -np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
    z_se = float(-np.expm1(-z) / np.sqrt(n * np.exp(-z)))
    expected = caught[0] * survival**ages
    misfit = ((caught - expected) ** 2 / expected).sum() / (degrees or len(caught) - 1)
    slope = np.polyfit(ages[caught > 0], np.log(caught[caught > 0]), 1)[0]
    widened = z_se * max(float(misfit), 1) ** 0.5
    return CatchCurve(survival, error, float(z), z_se, widened, float(-slope))
