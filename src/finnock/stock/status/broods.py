"""A river's runs and ages to the recruits of each brood."""

import numpy as np
import pandas as pd

from finnock.stock.integrated.record import usable_ages

COLUMNS = ["year", "stock", "recruits", "complete", "coverage"]
POOLED_FISH = 10
LEAST_COVERAGE = 0.95
FEWEST_BROODS = 5  # to fit a curve


def maiden_shares(age_counts: pd.DataFrame) -> pd.Series:
    """By age, pooled over years, as shares of all fish aged."""
    fish = usable_ages(age_counts)
    maidens = fish[~fish["spawned_before"].astype(bool)]
    return maidens.groupby("age")["count"].sum() / fish["count"].sum()


def yearly_shares(age_counts: pd.DataFrame, years: pd.Index) -> pd.DataFrame:
    """[year, age]: (maidens of that age + 10 × their pooled share) / (fish aged + 10).

    The ten fish steady small samples, and fill years that have none.
    """
    fish = usable_ages(age_counts)
    pooled_shares = maiden_shares(age_counts)
    sample_sizes = fish.groupby("year")["count"].sum().reindex(years, fill_value=0)
    maidens = fish[~fish["spawned_before"].astype(bool)]
    counts = maidens.groupby(["year", "age"])["count"].sum().unstack()
    counts = counts.reindex(index=years, columns=pooled_shares.index).fillna(0)
    return (counts + POOLED_FISH * pooled_shares).div(sample_sizes + POOLED_FISH, axis=0)


def brood_table(abundance: pd.DataFrame, age_counts: pd.DataFrame) -> pd.DataFrame:
    """Recruits of brood y = Σₐ run(y + a) × maiden share(y + a, a), in fish before harvest.

    `coverage` is the pooled share of the ages a whose run was counted. A brood is complete when
    that is 95% and its stock is known.
    """
    by_year = abundance.set_index("year")
    pooled_shares = maiden_shares(age_counts)
    run = by_year["run"].dropna()
    if run.empty or pooled_shares.empty:
        return pd.DataFrame(columns=COLUMNS)
    maidens = yearly_shares(age_counts, run.index).mul(run, axis=0)  # [year, age]
    oldest_age = pooled_shares.index.max()
    broods = np.arange(by_year.index.min() - oldest_age, by_year.index.max() + 1)
    returns = pd.DataFrame({age: maidens[age].reindex(broods + age).to_numpy() for age in maidens})
    is_counted = returns.notna().to_numpy()  # [brood, age]
    table = pd.DataFrame(
        {
            "year": broods,
            "stock": by_year["spawners"].reindex(broods).to_numpy(),
            "recruits": returns.sum(axis=1, min_count=1),
            "coverage": is_counted @ pooled_shares.to_numpy() / pooled_shares.sum(),
        }
    )
    table["complete"] = (table["coverage"] >= LEAST_COVERAGE - 1e-12) & table["stock"].notna()
    return table.dropna(subset=["stock", "recruits"], how="all")[COLUMNS]


def kelt_survival(abundance: pd.DataFrame, age_counts: pd.DataFrame) -> float:
    """s = Σ repeat spawners in the run of year t / Σ spawners of year t - 1."""
    by_year = abundance.set_index("year")
    spawners_before = by_year["spawners"].reindex(by_year.index - 1).set_axis(by_year.index)
    years = by_year.index[by_year["run"].notna() & spawners_before.notna()]
    kelts = spawners_before[years].sum()
    if not age_counts["spawned_before"].any() or not kelts:
        return 0.0
    repeat_share = 1 - yearly_shares(age_counts, years).sum(axis=1)
    repeats = repeat_share * by_year["run"][years]
    return float(repeats.sum() / kelts)
