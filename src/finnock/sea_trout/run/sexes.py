"""Whose eggs count in a river: those of all its fish, or of its females."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from finnock.sea_trout.settings import EggWeights

_SIGNIFICANCE = 0.01
_OLDEST_CLASS = 3
_FEWEST_IN_A_CLASS = 5


def female_share_differs(sex: np.ndarray, sea_age: np.ndarray) -> bool:
    """Pearson's χ² test of sex by sea age, with the oldest fish pooled and thin ages left out."""
    age_class = np.minimum(sea_age, _OLDEST_CLASS)
    counts = np.array(
        [np.bincount(age_class[sex == code], minlength=_OLDEST_CLASS + 1) for code in "FM"]
    )
    counts = counts[:, counts.sum(axis=0) >= _FEWEST_IN_A_CLASS]
    classes = counts.shape[1]
    if classes < 2 or not counts.sum(axis=1).all():
        return False
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    chi_square = ((counts - expected) ** 2 / expected).sum()
    return bool(chdtrc(classes - 1, chi_square) < _SIGNIFICANCE)


def counts_only_females(sex: np.ndarray, sea_age: np.ndarray, settings: EggWeights) -> bool:
    """For the fish of one river."""
    if settings.egg_weights == "auto":
        return female_share_differs(sex, sea_age)
    return settings.egg_weights == "females"


def rivers_counting_females(fish: pd.DataFrame, settings: EggWeights) -> list[str]:
    return [
        str(river)
        for river, rows in fish.groupby("river")
        if counts_only_females(rows["sex"].to_numpy(), rows["sea_age"].to_numpy(int), settings)
    ]
