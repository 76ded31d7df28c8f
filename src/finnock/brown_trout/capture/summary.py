"""What a calibration rests on and what it found, as a table and as notes."""

import numpy as np
import pandas as pd
from scipy.special import expit

from finnock.brown_trout.capture.fitting import (
    LOG_SPREAD,
    WARINESS,
    Calibration,
    shows_catchability,
)
from finnock.brown_trout.removal import NORMAL_95
from finnock.messages import Notes, counted

_FEWEST_SURVEYS = 3
_LEAST_CATCHABILITY = 0.2


def summarise(
    removals: pd.DataFrame, fitted: Calibration, catchability: float | None, notes: Notes
) -> pd.DataFrame:
    """One row. The first pass's catchability is the classes' mean, weighted by their catch."""
    basis = removals[removals["counts"].map(shows_catchability).astype(bool)]
    surveys = len(basis.drop_duplicates(["reach", "date"]))
    is_stated = bool((removals["method"] == "stated").any())
    row = {
        "surveys": surveys,
        "first_pass_catchability": catchability if is_stated else np.nan,
        "survey_spread": np.nan,
        "wariness": np.nan,
        "wariness_low": np.nan,
        "wariness_high": np.nan,
        "wary": False,
        "stated": is_stated,
    }
    _note_uncalibrated(removals, catchability, notes)
    if not surveys:
        return pd.DataFrame([row])

    by_class = pd.Series(expit(fitted.mean[:WARINESS]), fitted.classes)
    caught = basis.groupby("age_class")["caught"].sum()
    row["first_pass_catchability"] = (by_class * caught).sum() / caught.sum()
    row["survey_spread"] = np.exp(fitted.mean[LOG_SPREAD])
    _note_calibrated(removals, surveys, by_class, notes)
    _note_poor_depletion(basis, by_class, notes)
    if (basis["passes"] > 2).any():
        wariness = fitted.mean[WARINESS]
        margin = NORMAL_95 * fitted.sd[WARINESS]
        row["wariness"] = wariness
        row["wariness_low"] = wariness - margin
        row["wariness_high"] = wariness + margin
        row["wary"] = bool(wariness + margin < 0)
    else:
        notes.assume("fish were about as easy to catch in a second pass as in the first")
    return pd.DataFrame([row])


def _note_calibrated(
    removals: pd.DataFrame, surveys: int, catchabilities: pd.Series, notes: Notes
) -> None:
    basis = f"{counted(surveys, 'survey')} with several passes"
    shares = ", ".join(f"{share:.0%} ({name})" for name, share in catchabilities.items())
    notes.tell(f"The calibration rests on {basis}. A first pass typically caught {shares}.")
    if ((removals["passes"] == 1) & (removals["method"] == "calibrated")).any():
        notes.assume(f"surveys with one pass were fished like the {basis}")
        if surveys < _FEWEST_SURVEYS:
            notes.warn(
                f"Single passes are calibrated on only {basis}, so their limits lean on the "
                f"priors. Fish at least {_FEWEST_SURVEYS} sites with three passes."
            )


def _note_poor_depletion(basis: pd.DataFrame, catchabilities: pd.Series, notes: Notes) -> None:
    """The catches are looked at too, since in a small study the priors can hide that they rose."""
    falls = basis["counts"].map(lambda counts: counts[0] - counts[-1])
    is_poor = (falls.groupby(basis["age_class"]).sum() <= 0) | (
        catchabilities < _LEAST_CATCHABILITY
    )
    if is_poor.any():
        remark = notes.doubt if is_poor.all() else notes.warn
        remark(
            f"Catches of class {', '.join(is_poor.index[is_poor])} hardly fell from pass to pass, "
            "so their calibrated numbers may be far out. Check that the passes are in order, and "
            "that each was counted alone."
        )


def _note_uncalibrated(removals: pd.DataFrame, catchability: float | None, notes: Notes) -> None:
    classes = sorted(set(removals.loc[removals["method"] != "calibrated", "age_class"]))
    fish = "fish"
    if (removals["method"] == "calibrated").any():
        fish = f"fish of class {', '.join(classes)}"
    if classes and catchability is None:
        notes.warn(
            f"No survey with several passes caught {fish}, so their numbers cannot be estimated. "
            "Add such surveys, or give the share that a first pass catches as "
            "brown_trout.catchability."
        )
    elif classes:
        notes.assume(
            f"a first pass typically catches {catchability:.0%} of the {fish}, as "
            "brown_trout.catchability states"
        )
    elif catchability is not None:
        notes.warn(
            "brown_trout.catchability is not used: it is only for fish that were caught in single "
            "passes alone."
        )
