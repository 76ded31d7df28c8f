"""Carle and Strub's (1978) estimate of numbers from removal catches, with Zippin's variance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

NORMAL_95 = 1.959964
# Candidates for N are tried in blocks, which double in size.
_FIRST_BLOCK = 512
_LARGEST_BLOCK = 1_000_000
# A ratio of exactly 1 is a tie between two estimates, and must not fall below by rounding.
_TIE_MARGIN = 1e-13
_ESTIMATE_COLUMNS = ["estimate", "se", "capture_probability", "status", "catches", "caught"]
_DENSITY_COLUMNS = [
    "reach",
    "year",
    "age_class",
    "estimate",
    "se",
    "density",
    "status",
    "density_low",
    "density_high",
    "capture_probability",
    "date",
    "catches",
    "caught",
    "area_m2",
]


@dataclass(frozen=True)
class Removal:
    """`status` is ok, imprecise, no_decline, one_pass or no_fish."""

    estimate: float
    se: float
    capture_probability: float
    status: str


def carle_strub(catches: Sequence[int]) -> Removal:
    """The number of fish N, from the fish caught in each of k passes, in order.

    With T the total catch, X = Σ (k - i) × the catch of pass i, and a Beta(1, 1) prior on the
    chance of capture p, the estimate is the least whole N ≥ T for which

        (N + 1) / (N - T + 1) × Π (kN - X - T + 1 + k - i) / (kN - X + 2 + k - i) < 1

    where i runs from 1 to k. Then p = T / (kN - X).
    """
    passes = len(catches)
    total = sum(catches)
    if passes < 2:
        return Removal(np.nan, np.nan, np.nan, "one_pass")
    if total == 0:
        return Removal(0, np.nan, np.nan, "no_fish")
    passes_left = np.arange(passes - 1, -1, -1)
    weighted_catch = int(passes_left @ catches)
    estimate = _likeliest_number(total, weighted_catch, passes_left)
    capture_probability = total / (passes * estimate - weighted_catch)
    se = _zippin_se(estimate, capture_probability, passes)

    is_declining = (passes_left - passes_left.mean()) @ catches > 0
    if not is_declining:
        status = "no_decline"
    elif se <= estimate / 2:
        status = "ok"
    else:
        status = "imprecise"
    return Removal(estimate, se, capture_probability, status)


def _likeliest_number(total: int, weighted_catch: int, passes_left: np.ndarray) -> float:
    first = total
    block = _FIRST_BLOCK
    while True:
        numbers = np.arange(first, first + block, dtype=float)
        exposed = (len(passes_left) * numbers - weighted_catch)[:, None] + passes_left
        product = ((exposed - total + 1) / (exposed + 2)).prod(axis=1)
        ratios = (numbers + 1) / (numbers - total + 1) * product
        past_the_peak = ratios < 1 - _TIE_MARGIN
        if past_the_peak.any():
            return float(numbers[past_the_peak.argmax()])
        first += block
        block = min(2 * block, _LARGEST_BLOCK)


def _zippin_se(estimate: float, p: float, passes: int) -> float:
    """The root of N (1 - q^k) q^k / ((1 - q^k)² - (kp)² q^(k - 1)), where q = 1 - p."""
    missed = (1 - p) ** passes
    denominator = (1 - missed) ** 2 - (passes * p) ** 2 * (1 - p) ** (passes - 1)
    if denominator <= 0:
        return np.nan
    return float(np.sqrt(estimate * (1 - missed) * missed / denominator))


def estimate_densities(catches: pd.DataFrame) -> pd.DataFrame:
    """A row for each survey and age class. Catches that do not decline give only a lower limit."""
    keys = ["reach", "date", "age_class", "area_m2"]
    group = catches.groupby(keys, sort=False, dropna=False).ngroup()
    passes: list[list[int]] = [[] for _ in range(group.nunique())]
    for number, count in zip(group.tolist(), catches["count"].tolist(), strict=True):
        passes[number].append(count)

    # Small catches recur, so each sequence is worked out once.
    sequence_of, sequences = pd.Series(map(tuple, passes), dtype=object).factorize()
    estimates = pd.DataFrame(map(_estimate_row, sequences), columns=_ESTIMATE_COLUMNS)
    surveys = catches.loc[~group.duplicated(), keys].reset_index(drop=True)
    return with_densities(surveys.join(estimates.iloc[sequence_of].reset_index(drop=True)))


def _estimate_row(counts: tuple[int, ...]) -> tuple[float, float, float, str, str, int]:
    removal = carle_strub(counts)
    if removal.status == "no_decline":
        removal = Removal(np.nan, np.nan, np.nan, removal.status)
    written = " ".join(map(str, counts))
    return (
        removal.estimate,
        removal.se,
        removal.capture_probability,
        removal.status,
        written,
        sum(counts),
    )


def with_densities(estimates: pd.DataFrame) -> pd.DataFrame:
    """Numbers of fish as densities per 100 m², with 95% limits that never fall below the catch."""
    estimate = estimates["estimate"].astype(float)
    margin = NORMAL_95 * estimates["se"].astype(float)
    area = estimates["area_m2"]
    densities = estimates.assign(
        year=estimates["date"].dt.year,
        density=100 * estimate / area,
        density_low=100 * np.fmax(estimate - margin, estimates["caught"].astype(float)) / area,
        density_high=100 * (estimate + margin) / area,
    )
    return densities[_DENSITY_COLUMNS]
