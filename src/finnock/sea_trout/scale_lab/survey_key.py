"""Each river's age-length key, as result tables."""

import numpy as np
import pandas as pd

from finnock.messages import Notes, counted
from finnock.sea_trout.scale_lab.age_key import age_composition, key_weights, length_classes
from finnock.sea_trout.settings import AgeKey

# As shares of the mean length, and of the measured fish.
_NOTABLE_GAP = 0.02
_NOTABLE_SHARE = 0.1
_COMPOSITION = ["river", "total_age", "n", "measured", "share", "se"]


def _remark(
    river: str, aged: pd.DataFrame, unaged: pd.DataFrame, width: float, notes: Notes
) -> None:
    both = pd.concat([aged["length"], unaged["length"]])
    gap = aged["length"].mean() - both.mean()
    standard_error = both.std() * np.sqrt(1 / len(aged) - 1 / len(both))
    if abs(gap) > max(3 * standard_error, _NOTABLE_GAP * both.mean()):
        notes.warn(
            f"{river}: the aged fish average {aged['length'].mean():.0f} mm, but all measured fish "
            f"{both.mean():.0f} mm. The life cycle from the run is weighted for that. The source "
            "report's matrix is not, and is biased by it.",
            river,
        )
    joined = ~np.isin(
        length_classes(unaged["length"], width), length_classes(aged["length"], width)
    )
    if joined.any():
        report = notes.warn if joined.sum() > _NOTABLE_SHARE * len(both) else notes.tell
        report(
            f"{river}: {counted(joined.sum(), 'measured fish', 'measured fish')} lay in length "
            "classes with no aged fish, and joined the nearest class that has some.",
            river,
        )
    from_other_years = (~unaged["year"].isin(aged["year"])).sum()
    if from_other_years > _NOTABLE_SHARE * len(both):
        notes.warn(
            f"{river}: {from_other_years:,} measured fish are from years with no aged fish, and "
            "took the ages of other years. If those differed in growth, choose years with "
            "sea_trout.where.",
            river,
        )


def build_keys(
    fish: pd.DataFrame, unaged: pd.DataFrame, settings: AgeKey, notes: Notes
) -> dict[str, pd.DataFrame]:
    """`key_weights` has the rows of `fish`, in their order."""
    if fish.empty:
        return {
            "key_weights": pd.DataFrame(columns=["id", "river", "length_class", "key_weight"]),
            "age_composition": pd.DataFrame(columns=_COMPOSITION),
        }
    width = settings.length_class
    weights = []
    compositions = []
    for river, aged in fish.groupby("river"):
        others = unaged[unaged["river"] == river]
        lengths = np.concatenate([aged["length"], others["length"].to_numpy(float)])
        ages = np.concatenate([aged["total_age"], np.full(len(others), np.nan)])
        key = key_weights(lengths, np.isfinite(ages), width)
        weights.append(key[: len(aged)].set_axis(aged.index))
        age_shares = age_composition(lengths, ages, width).astype({"age": int})
        compositions.append(age_shares.assign(river=river, measured=len(lengths)))
        if len(others):
            _remark(river, aged, others, width, notes)
    composition = pd.concat(compositions).rename(columns={"age": "total_age"})
    return {
        "key_weights": fish[["id", "river"]].join(pd.concat(weights)),
        "age_composition": composition[_COMPOSITION],
    }


def with_key(fish: pd.DataFrame, weights: pd.DataFrame) -> pd.DataFrame:
    return fish.join(weights[["length_class", "key_weight"]])
