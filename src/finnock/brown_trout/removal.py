"""Carle and Strub's (1978) estimate of numbers from removal catches, with Zippin's variance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

_NORMAL_95 = 1.959964
_SEARCH_BLOCK = 512


@dataclass(frozen=True)
class Removal:
    """`status` is ok, imprecise, no_decline, one_pass or no_fish."""

    estimate: float
    se: float
    capture_probability: float
    status: str


def carle_strub(catches: Sequence[int]) -> Removal:
    """With a Beta(1, 1) prior on the chance of capture."""
    passes, total = len(catches), sum(catches)
    if passes < 2:
        return Removal(np.nan, np.nan, np.nan, "one_pass")
    if total == 0:
        return Removal(0, np.nan, np.nan, "no_fish")
    remaining = np.arange(passes - 1, -1, -1)
    weighted = int(remaining @ catches)
    first, block = total, _SEARCH_BLOCK
    while True:
        numbers = np.arange(first, first + block, dtype=float)
        exposed = (passes * numbers - weighted)[:, None] + remaining
        ratios = (
            (numbers + 1)
            / (numbers - total + 1)
            * ((exposed - total + 1) / (exposed + 2)).prod(axis=1)
        )
        # A ratio of exactly 1 is a tie between two estimates, and must not fall below by rounding.
        if (below := ratios < 1 - 1e-13).any():
            break
        first, block = first + block, min(2 * block, 1_000_000)
    estimate = float(numbers[below.argmax()])
    chance = total / (passes * estimate - weighted)
    missed = (1 - chance) ** passes
    spread = (1 - missed) ** 2 - (passes * chance) ** 2 * (1 - chance) ** (passes - 1)
    se = float(np.sqrt(estimate * (1 - missed) * missed / spread)) if spread > 0 else np.nan
    declining = (remaining - remaining.mean()) @ catches > 0
    status = "no_decline" if not declining else "ok" if se <= estimate / 2 else "imprecise"
    return Removal(estimate, se, chance, status)


def estimate_densities(catches: pd.DataFrame) -> pd.DataFrame:
    """A row for each survey and age class. Catches that do not decline give only a lower limit."""
    rows = []
    by_survey = catches.groupby(["reach", "date", "age_class", "area_m2"], sort=False, dropna=False)
    for (reach, date, age_class, area), counts in by_survey["count"].agg(list).items():
        found, caught = carle_strub(counts), sum(counts)
        estimate, se = (
            (np.nan, np.nan) if found.status == "no_decline" else (found.estimate, found.se)
        )
        rows.append(
            {
                "reach": reach,
                "year": date.year,
                "age_class": age_class,
                "estimate": estimate,
                "se": se,
                "density": 100 * estimate / area,
                "status": found.status,
                "density_low": 100 * np.fmax(estimate - _NORMAL_95 * se, caught) / area,
                "density_high": 100 * (estimate + _NORMAL_95 * se) / area,
                "capture_probability": np.nan if np.isnan(estimate) else found.capture_probability,
                "date": date,
                "catches": " ".join(map(str, counts)),
                "caught": caught,
                "area_m2": area,
            }
        )
    return pd.DataFrame(rows)
