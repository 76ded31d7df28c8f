"""The age-length key: fish that were only measured take the ages of aged fish of their length."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


def length_classes(lengths: ArrayLike, width: float) -> np.ndarray:
    """Each class's lower edge. A length that a change of unit left a hair short still counts."""
    return np.floor(np.asarray(lengths, float) / width + 1e-9) * width


def key_weights(lengths: ArrayLike, aged: ArrayLike, length_class: float = 20) -> pd.DataFrame:
    """For each fish: its `length_class`, and how many measured fish it stands for (0 if unaged).

    A class without aged fish joins the nearest that has some, the shorter of two as near.
    """
    classes = length_classes(lengths, length_class)
    is_aged = np.asarray(aged, bool)
    if classes.shape != is_aged.shape or not np.isfinite(classes).all() or not is_aged.any():
        raise ValueError("every fish needs a length, and at least one an age")
    edges = np.unique(classes[is_aged])
    midpoints = (edges[1:] + edges[:-1]) / 2
    index = np.searchsorted(midpoints, classes)
    weights = np.bincount(index) / np.bincount(index[is_aged])
    return pd.DataFrame({"length_class": edges[index], "key_weight": weights[index] * is_aged})


def age_composition(lengths: ArrayLike, ages: ArrayLike, length_class: float = 20) -> pd.DataFrame:
    """age, n (fish aged), share and se. An age of NaN is a fish that was only measured.

    With l a length class's share of all N fish, and q an age's share of the n aged in it:

        p = Σ l q
        se² = Σ l² q (1 − q) / (n − 1) + Σ l (q − p)² / N    (Quinn and Deriso 1999)

    Where every fish is aged, the errors are binomial.
    """
    age = np.asarray(ages, float)
    is_aged = np.isfinite(age)
    key = key_weights(lengths, is_aged, length_class)
    _, class_index = np.unique(key["length_class"], return_inverse=True)
    ages_seen, age_index = np.unique(age[is_aged], return_inverse=True)
    counts = np.zeros((class_index.max() + 1, len(ages_seen)))
    np.add.at(counts, (class_index[is_aged], age_index), 1)

    class_share = np.bincount(class_index) / len(age)
    aged_in_class = counts.sum(axis=1, keepdims=True)
    q = counts / aged_in_class
    share = class_share @ q
    if is_aged.all():
        variance = share * (1 - share) / len(age)
    else:
        variance = class_share**2 @ (q * (1 - q) / np.maximum(aged_in_class - 1, 1))
        variance += class_share @ (q - share) ** 2 / len(age)
    n = counts.sum(axis=0).astype(int)
    se = np.sqrt(np.maximum(variance, 0))
    return pd.DataFrame({"age": ages_seen, "n": n, "share": share, "se": se})
