"""One river's smolts, runs and sea ages to each smolt year's adults and return rate."""

import numpy as np
import pandas as pd

from finnock.stock.integrated.record import usable_ages
from finnock.stock.status.broods import LEAST_COVERAGE, POOLED_FISH
from finnock.stock.uncertain import from_limits, shuffled_quantiles, spread, with_limits

COLUMNS = ["year", *with_limits("smolts", "adults", "return_rate"), "complete", "coverage"]
_REPEATS = -1  # stands for the sea age of repeat spawners, which no cohort counts again


def fish_by_sea_age(sea_ages: pd.DataFrame) -> pd.DataFrame:
    """[year, sea age] fish aged. Empty if none is a maiden."""
    fish = usable_ages(sea_ages)
    classes = fish["sea_age"].mask(fish["spawned_before"].astype(bool), _REPEATS)
    if (classes == _REPEATS).all():
        return pd.DataFrame()
    return fish.groupby(["year", classes.astype(int)])["count"].sum().unstack(fill_value=0)


def _run_by_sea_age(
    run: float, aged: np.ndarray, pooled: np.ndarray, replicates: int, stream: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The shares of one year's run, as an estimate [sea age] and as draws [replicate, sea age].

    The fish that were aged are known. The rest have the sample's shares, steadied by 10 fish at the
    pooled ones, and drawn from the Dirichlet distribution of those counts.
    """
    steadied = aged + POOLED_FISH * pooled
    known = aged / max(run, aged.sum(), 1)
    unaged = 1 - known.sum()
    estimate = known + unaged * steadied / steadied.sum()
    return estimate, known + unaged * stream.dirichlet(steadied, replicates)


def cohorts(
    smolts: pd.DataFrame,
    runs: pd.Series,
    run_draws: dict[int, np.ndarray],
    aged: pd.DataFrame,
    replicates: int,
    stream: np.random.Generator,
) -> pd.DataFrame:
    """Adults of smolt year y = Σₛ run(y + s) × maiden share(y + s, s), over sea ages s.

    `runs` are by year, before harvest, and `aged` is from `fish_by_sea_age`. `coverage` is the
    pooled share of the sea ages whose run was counted. A cohort is complete when that is 95%.
    """
    pooled = aged.sum() / aged.to_numpy().sum()
    maiden_shares = pooled.drop(_REPEATS, errors="ignore")
    by_year = smolts.set_index("year")
    adults = dict.fromkeys(by_year.index, 0.0)
    coverage = dict.fromkeys(by_year.index, 0.0)
    adult_draws = {year: np.zeros(replicates) for year in by_year.index}
    for year, run in runs.items() if len(aged) else ():
        sample = aged.reindex([year], fill_value=0).to_numpy(float)[0]
        shares, share_draws = _run_by_sea_age(run, sample, pooled.to_numpy(), replicates, stream)
        for position, sea_age in enumerate(aged.columns):
            smolt_year = year - sea_age
            if sea_age != _REPEATS and smolt_year in adults:
                adults[smolt_year] += run * shares[position]
                adult_draws[smolt_year] += run_draws[year] * share_draws[:, position]
                coverage[smolt_year] += maiden_shares[sea_age] / maiden_shares.sum()

    rows = []
    for year, (count, low, high) in by_year[with_limits("smolts")].iterrows():
        row = {"year": year, "smolts": count, "smolts_low": low, "smolts_high": high}
        row["coverage"] = coverage[year]
        row["complete"] = coverage[year] >= LEAST_COVERAGE - 1e-12
        if coverage[year]:
            row |= _with_limits("adults", adults[year], adult_draws[year])
        if coverage[year] and count > 0:
            smolt_draws = from_limits(count, low, high, shuffled_quantiles(replicates, stream))
            rate_draws = adult_draws[year] / np.maximum(smolt_draws, min(count, 1))
            row |= _with_limits("return_rate", adults[year] / count, rate_draws)
        rows.append(row)
    return pd.DataFrame(rows, columns=COLUMNS)


def _with_limits(name: str, estimate: float, draws: np.ndarray) -> dict[str, float]:
    _, low, high = spread(name, draws).values()
    values = (estimate, min(float(low), estimate), max(float(high), estimate))
    return dict(zip(with_limits(name), values, strict=True))
