"""A river's runs and ages to the recruits of each brood."""

import numpy as np
import pandas as pd

from finnock.stock.integrated.record import usable_ages

COLUMNS = ["year", "stock", "recruits", "complete", "coverage"]
POOLED_FISH, LEAST_COVERAGE = 10, 0.95


def maiden_shares(age_counts: pd.DataFrame) -> pd.Series:
    """By age, pooled over years, as shares of all fish aged."""
    fish = usable_ages(age_counts)
    maidens = fish[~fish["spawned_before"].astype(bool)]
    return maidens.groupby("age")["count"].sum() / fish["count"].sum()


def yearly_shares(age_counts: pd.DataFrame, years: pd.Index) -> pd.DataFrame:
    """[year, age]. A few fish at the pooled shares steady small samples and fill missing ones."""
    fish, pooled = usable_ages(age_counts), maiden_shares(age_counts)
    aged = fish.groupby("year")["count"].sum().reindex(years, fill_value=0)
    maidens = fish[~fish["spawned_before"].astype(bool)].groupby(["year", "age"])["count"].sum()
    counts = maidens.unstack().reindex(index=years, columns=pooled.index).fillna(0)
    return (counts + POOLED_FISH * pooled).div(aged + POOLED_FISH, axis=0)


def brood_table(abundance: pd.DataFrame, age_counts: pd.DataFrame) -> pd.DataFrame:
    by_year, pooled = abundance.set_index("year"), maiden_shares(age_counts)
    run = by_year["run"].dropna()
    if run.empty or pooled.empty:
        return pd.DataFrame(columns=COLUMNS)
    maidens = yearly_shares(age_counts, run.index).mul(run, axis=0)
    broods = np.arange(by_year.index.min() - pooled.index.max(), by_year.index.max() + 1)
    back = pd.DataFrame({age: maidens[age].reindex(broods + age).to_numpy() for age in maidens})
    table = pd.DataFrame(
        {
            "year": broods,
            "stock": by_year["spawners"].reindex(broods).to_numpy(),
            "recruits": back.sum(axis=1, min_count=1),
            "coverage": back.notna().to_numpy() @ pooled.to_numpy() / pooled.sum(),
        }
    )
    table["complete"] = (table["coverage"] >= LEAST_COVERAGE - 1e-12) & table["stock"].notna()
    return table.dropna(subset=["stock", "recruits"], how="all")[COLUMNS]


def kelt_survival(abundance: pd.DataFrame, age_counts: pd.DataFrame) -> float:
    """Repeat spawners over the spawners of the years before them."""
    by_year = abundance.set_index("year")
    before = by_year["spawners"].reindex(by_year.index - 1).set_axis(by_year.index)
    known = by_year.index[by_year["run"].notna() & before.notna()]
    if not age_counts["spawned_before"].any() or not before[known].sum():
        return 0.0
    repeats = (1 - yearly_shares(age_counts, known).sum(axis=1)) * by_year["run"][known]
    return float(repeats.sum() / before[known].sum())
