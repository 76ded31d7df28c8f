"""Each method's s_msy against simulated stocks: `make verify-stock`.

The stocks are those of tests/plain/stock.py, which shares no code with finnock.
"""

import argparse
import os
import sys
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.append(str(Path(__file__).parent.parent / "tests"))

import numpy as np
import pandas as pd
from plain.stock import random_stock
from stock_tables import assessed

from finnock.messages import Notes
from finnock.stock.curves.alone import fit_alone
from finnock.stock.curves.pooled import fit_pooled
from finnock.stock.integrated.fitting import fit_river
from finnock.stock.settings import Fitting

YEARS, IN_A_POOL, COUNT_ERROR = 30, 6, 0.25
SETTINGS = Fitting()


def one_pool(number: int) -> list[dict[str, object]]:
    stream = np.random.default_rng([1, number])
    stocks = {f"{number}-{index}": random_stock(stream) for index in range(IN_A_POOL)}
    records = [stock.records(name, YEARS, stream, COUNT_ERROR) for name, stock in stocks.items()]
    runs, ages = map(pd.concat, zip(*records, strict=True))
    tables, _ = assessed({"replicates": 100}, runs=runs, ages=ages)
    fits = fit_pooled(tables["fitted_pairs"], SETTINGS, 1, Notes())[0]
    for river in stocks:
        own = {name: table[table["river"] == river] for name, table in tables.items()}
        fits.append(fit_alone(own["fitted_pairs"], SETTINGS.curve, 1))
        fits.append(fit_river(own["abundance"], own["age_counts"], SETTINGS, 1, Notes())[0])
    rows = []
    for fit in fits:
        true = stocks[fit.river].s_msy()
        low, middle, high = np.quantile(fit.points()["s_msy"], [0.025, 0.5, 0.975]) / true
        found = {"error": middle - 1, "held": low <= 1 <= high, "converged": fit.converged}
        rows.append({"method": fit.method} | found)
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pools", type=int, default=10, help=f"of {IN_A_POOL} rivers each")
    found = pd.DataFrame([row for n in range(parser.parse_args().pools) for row in one_pool(n)])
    scores = found.groupby("method").agg(
        rivers=("error", "size"),
        median_bias=("error", "median"),
        median_error=("error", lambda errors: errors.abs().median()),
        limits_held=("held", "mean"),
        converged=("converged", "mean"),
    )
    print(f"== s_msy, from {YEARS} years ==\n{scores.round(3).to_string()}")


if __name__ == "__main__":
    main()
