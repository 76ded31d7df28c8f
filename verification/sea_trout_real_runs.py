"""The run's limits on samples from the yearly ages of real stocks: `make verify-sea-trout`.

Needs real_runs and washington_steelhead under FINNOCK_FIELD_DATA. They have no lengths, so the
estimate is mean age. The truth is the mean of a stock's yearly mean ages, over the 20 recorded
years around the sample. Norway's three size classes stand in for ages.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd

from finnock.sea_trout.run import year_classes
from finnock.sea_trout.run.limits import simple_resampler, widened
from finnock.study.seeds import random_stream

FISH = 300
YEARS_SAMPLED = (1, 3, 10)
YEARS_OF_TRUTH = 20
FEWEST_FISH_A_YEAR = 20
SAMPLES_A_GROUP = 150
REPLICATES = 400
LEVEL = 0.95
LEAST_HELD = 0.85


def yearly_ages(field: Path) -> pd.DataFrame:
    """species, river, year, age and count."""
    pacific = pd.read_csv(field / "real_runs/pacific_runs.csv")
    norway = pd.read_csv(field / "real_runs/norway_rod_catches.csv")
    norway = norway.assign(species="Norwegian salmon", age=norway["size_class"])
    wide = pd.read_csv(field / "washington_steelhead/IPM_fish_dat_all.csv")
    age_columns = list(wide.filter(like="n_age"))
    steelhead = wide.melt(["pop", "year"], age_columns, "column", "count")
    steelhead = steelhead.assign(
        species="Steelhead",
        river=steelhead["pop"],
        age=steelhead["column"].str.extract(r"(\d)", expand=False).astype(int),
    )
    return pd.concat([steelhead, pacific, norway])[["species", "river", "year", "age", "count"]]


def shares_by_stock(ages: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Shares [year, age] of each stock with enough years."""
    stocks = {}
    for river, rows in ages.groupby("river"):
        counts = rows.groupby(["year", "age"])["count"].sum().unstack(fill_value=0)
        counts = counts[counts.sum(axis=1) >= FEWEST_FISH_A_YEAR]
        if len(counts) >= YEARS_OF_TRUTH:
            stocks[river] = counts.div(counts.sum(axis=1), axis=0)
    return stocks


def one_sample(stock: pd.DataFrame, years: int, stream: np.random.Generator) -> dict[str, float]:
    first = stream.integers(len(stock) - YEARS_OF_TRUTH + 1)
    period = stock.iloc[first : first + YEARS_OF_TRUTH]
    truth = (period.to_numpy() @ period.columns.to_numpy()).mean()
    sampled = period.iloc[(YEARS_OF_TRUTH - years) // 2 :].iloc[:years]
    ages = np.concatenate(
        [stream.choice(stock.columns, FISH // years, p=shares) for shares in sampled.to_numpy()]
    )

    def mean_age(weights: np.ndarray) -> np.ndarray:
        return (weights @ ages / weights.sum(axis=1))[None]

    of_fish = simple_resampler(FISH, REPLICATES, stream).with_limits(mean_age, LEVEL)
    table = year_classes.AgeTable.of(np.repeat(sampled.index, FISH // years), ages, np.ones(FISH))
    spread = year_classes.estimate_spread(table, None, stream)
    draws = np.hstack([mean_age(w) for w in year_classes.lucky_weights(table, spread, stream)])
    _, low, high = widened(of_fish, draws, LEVEL)[0]
    _, fish_low, fish_high = of_fish[0]
    return {
        "fish_alone_held": fish_low <= truth <= fish_high,
        "held": low <= truth <= high,
        "width": high - low,
    }


def one_group(species: str, ages: pd.DataFrame) -> list[dict[str, object]]:
    """Every stock gives as many samples, and together they give SAMPLES_A_GROUP or more."""
    stocks = shares_by_stock(ages)
    rows = []
    for river, stock in stocks.items():
        stream = random_stream(1, river)
        for years in YEARS_SAMPLED:
            for _ in range(-(-SAMPLES_A_GROUP // len(stocks))):
                case = {"species": species, "river": river, "years": years}
                rows.append(case | one_sample(stock, years, stream))
    return rows


def main() -> None:
    if not (field := os.environ.get("FINNOCK_FIELD_DATA")):
        sys.exit("For real stocks, set FINNOCK_FIELD_DATA to the folder that holds real_runs.")
    species, ages = zip(*yearly_ages(Path(field)).groupby("species"), strict=True)
    with ProcessPoolExecutor() as pool:
        samples = pd.DataFrame([row for rows in pool.map(one_group, species, ages) for row in rows])
    measures = ["fish_alone_held", "held", "width"]
    by_stock = samples.groupby(["years", "species", "river"])[measures].mean()
    by_species = by_stock.groupby(["years", "species"])
    print(by_species.mean().assign(stocks=by_species.size()).round(3).to_string())
    overall = by_stock.groupby("years").mean()
    print(f"\nAll stocks, each counted once:\n{overall.round(3).to_string()}")
    verdict = "met" if (overall["held"] >= LEAST_HELD).all() else "MISSED"
    print(f"At least {LEAST_HELD:.0%} held: {verdict}")


if __name__ == "__main__":
    main()
