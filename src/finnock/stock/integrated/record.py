"""A river's tables as the model's arrays."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import logit

FEWEST_YEARS = 12
MOST_AGED = 100
LEAST_COUNT_ERROR = 0.05
NEARBY_YEARS = 5
# About the posterior spread of logit h in a year with a harvest, so the sampler sees unit scales.
_HARVEST_SPREAD = 0.25
_LEAST_RATE_SPREAD = 0.3
# These keep logit h finite.
_LEAST_RATE = 0.005
_MOST_RATE = 0.99


class Layout(NamedTuple):
    """The arrays' shape."""

    first_year: int
    years: int
    ages: tuple[int, ...]

    @property
    def last_year(self) -> int:
        return self.first_year + self.years - 1


class Record(NamedTuple):
    """Fish are in units of `scale`. Years and ages out of use are masked, never dropped."""

    scale: np.ndarray
    early_log_run: np.ndarray
    early_log_spawners: np.ndarray
    has_repeats: np.ndarray
    # By year.
    counted: np.ndarray
    log_count: np.ndarray
    stated_error: np.ndarray  # 0 where none is stated
    rate_stated: np.ndarray
    rate: np.ndarray
    harvest_seen: np.ndarray
    log_harvest: np.ndarray
    rate_centre: np.ndarray
    rate_spread: np.ndarray
    aged: np.ndarray  # [year, the maiden ages and then the repeat class]
    # By age, and by brood from the first year on.
    age_seen: np.ndarray
    brood_seen: np.ndarray
    walk: np.ndarray


def layout_of(abundance: pd.DataFrame, age_counts: pd.DataFrame) -> Layout:
    years = abundance["year"][abundance["spawners"].notna()]
    first = int(years.min())
    last = int(years.max())
    maidens = age_counts[~age_counts["spawned_before"].astype(bool) & (age_counts["count"] > 0)]
    return Layout(first, last - first + 1, tuple(sorted({int(age) for age in maidens["age"]})))


def observed_runs(abundance: pd.DataFrame) -> pd.Series:
    """By year, for the years that have one."""
    rows = abundance.set_index("year").sort_index()
    runs = (rows["spawners"] + rows["harvest"]).fillna(rows["run"])
    return runs[rows["spawners"].notna()].dropna().astype(float)


def killed_shares(rows: pd.DataFrame) -> np.ndarray:
    # A rod fishery's exploitation counts released fish, so the harvest comes first.
    killed = rows["harvest"] / (rows["spawners"] + rows["harvest"])
    share = killed.fillna(rows["exploitation"]).mask(rows["harvest"] == 0, 0.0)
    return np.minimum(share.to_numpy(float), _MOST_RATE)


def usable_ages(age_counts: pd.DataFrame) -> pd.DataFrame:
    """Where repeat spawners are known, samples that hide them among the maidens are left out."""
    fish = age_counts[age_counts["count"] > 0]
    return fish[fish["repeats_recorded"].astype(bool)] if fish["spawned_before"].any() else fish


def centred_walk(broods: int, seen: np.ndarray) -> np.ndarray:
    """[brood, brood]: the covariance of a walk of unit steps, less its mean over the broods seen.

    A plain walk has covariance min(i, j). Centring it makes α the period's average.
    """
    weights = np.pad(seen / seen.sum(), (0, broods - len(seen)))
    centring = np.eye(broods) - weights
    steps = np.arange(broods)
    return np.asarray(centring @ np.minimum.outer(steps, steps) @ centring.T)


def rate_prior(rates: np.ndarray, year: int) -> tuple[float, float]:
    """The mean and spread of logit h in the nearest years that have a rate."""
    rated_years = np.flatnonzero(np.isfinite(rates))
    by_distance = np.argsort(abs(rated_years - year), kind="stable")
    nearest = rated_years[by_distance[:NEARBY_YEARS]]
    logits = logit(np.maximum(rates[nearest], _LEAST_RATE))
    return float(logits.mean()), max(float(logits.std()), _LEAST_RATE_SPREAD)


def fish_aged(age_counts: pd.DataFrame, layout: Layout) -> np.ndarray:
    """Fish aged, [year, the maiden ages and then repeats], scaled down to 100 a year at most."""
    fish = usable_ages(age_counts[age_counts["year"].between(layout.first_year, layout.last_year)])
    aged = np.zeros((layout.years, len(layout.ages) + 1))
    for year, age, count, repeat in fish[["year", "age", "count", "spawned_before"]].to_numpy():
        column = -1 if repeat else layout.ages.index(int(age))
        aged[int(year) - layout.first_year, column] += count
    sample_sizes = aged.sum(axis=1, keepdims=True)
    return np.asarray(aged * MOST_AGED / np.maximum(sample_sizes, MOST_AGED))


def can_be_fitted(abundance: pd.DataFrame, age_counts: pd.DataFrame) -> bool:
    if (abundance["spawners"] > 0).sum() < FEWEST_YEARS or age_counts.empty:
        return False
    if observed_runs(abundance).empty:
        return False
    layout = layout_of(abundance, age_counts)
    maidens = fish_aged(age_counts, layout)[:, :-1]
    ages_seen = np.array(layout.ages)[maidens.any(axis=0)]
    # The first brood counted must have had time to return.
    return bool(len(ages_seen) and ages_seen.min() < layout.years)


def record_of(abundance: pd.DataFrame, age_counts: pd.DataFrame, layout: Layout) -> Record:
    years = layout.first_year + np.arange(layout.years)
    columns = ["spawners", "harvest", "exploitation", "exploitation_stated", "cv"]
    rows = abundance.set_index("year")[columns].astype(float).reindex(years)
    aged = fish_aged(age_counts, layout)
    age_seen = aged[:, :-1].sum(axis=0) > 0

    count = rows["spawners"].to_numpy()
    harvest = rows["harvest"].to_numpy()
    counted = np.isfinite(count)
    count = np.maximum(count, count[count > 0].min() / 2)  # a log-normal count cannot be 0
    rates = killed_shares(rows)
    stated = np.isfinite(rates) & ((rows["exploitation_stated"] == 1).to_numpy() | (rates == 0))
    harvest_seen = ~stated & (harvest > 0)
    centre, spread = np.array([rate_prior(rates, year) for year in range(layout.years)]).T
    paired = harvest_seen & np.isfinite(rates)
    centre[paired] = logit(rates[paired])
    spread[paired] = _HARVEST_SPREAD

    likely_rates = np.where(stated, rates, 1 / (1 + np.exp(-centre)))
    runs = (count / (1 - likely_rates))[counted]
    scale = np.median(runs)
    error = np.maximum(np.sqrt(np.log1p(rows["cv"].to_numpy() ** 2)), LEAST_COUNT_ERROR)
    brood_years = years[: -layout.ages[0]]
    youngest_seen = np.array(layout.ages)[age_seen].min()
    brood_seen = brood_years + youngest_seen <= layout.last_year
    return Record(
        scale=scale,
        early_log_run=np.log(runs[:NEARBY_YEARS] / scale).mean(),
        early_log_spawners=np.log(count[counted][:NEARBY_YEARS] / scale).mean(),
        has_repeats=np.asarray(aged[:, -1].any()),
        counted=counted,
        log_count=np.nan_to_num(np.log(count / scale)),
        stated_error=np.nan_to_num(error),
        rate_stated=stated,
        rate=np.nan_to_num(rates),
        harvest_seen=harvest_seen,
        log_harvest=np.log(np.where(harvest_seen, harvest, scale) / scale),
        rate_centre=centre,
        rate_spread=spread,
        aged=aged,
        age_seen=age_seen,
        brood_seen=brood_seen,
        walk=centred_walk(len(brood_seen), brood_seen),
    )
