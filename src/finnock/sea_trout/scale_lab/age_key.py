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
    own, is_aged = length_classes(lengths, length_class), np.asarray(aged, bool)
    if own.shape != is_aged.shape or not np.isfinite(own).all() or not is_aged.any():
        raise ValueError("every fish needs a length, and at least one an age")
    edges = np.unique(own[is_aged])
    index = np.searchsorted((edges[1:] + edges[:-1]) / 2, own)
    weights = np.bincount(index) / np.bincount(index[is_aged])
    return pd.DataFrame({"length_class": edges[index], "key_weight": weights[index] * is_aged})


def age_composition(lengths: ArrayLike, ages: ArrayLike, length_class: float = 20) -> pd.DataFrame:
    """age, n (fish aged), share and se. An age of NaN is a fish that was only measured.

    The errors are Quinn and Deriso's (1999), or binomial where every fish is aged.
    """
    age = np.asarray(ages, float)
    aged = np.isfinite(age)
    _, classes = np.unique(
        key_weights(lengths, aged, length_class)["length_class"], return_inverse=True
    )
    values, index = np.unique(age[aged], return_inverse=True)
    counts = np.zeros((classes.max() + 1, len(values)))
    np.add.at(counts, (classes[aged], index), 1)
    of_all, read = np.bincount(classes) / len(age), counts.sum(axis=1, keepdims=True)
    within = counts / read
    share = of_all @ within
    if aged.all():
        variance = share * (1 - share) / len(age)
    else:
        variance = of_all**2 @ (within * (1 - within) / np.maximum(read - 1, 1))
        variance += of_all @ (within - share) ** 2 / len(age)
    n, se = counts.sum(axis=0).astype(int), np.sqrt(np.maximum(variance, 0))
    return pd.DataFrame({"age": values, "n": n, "share": share, "se": se})
