"""The forecast and the advice on the last ten years of real stocks: `make verify-stock`.

Needs real_runs/pacific_runs.csv and norway_rod_catches.csv under FINNOCK_FIELD_DATA. Norway's rod
catches stand in for runs, and their size classes for ages. These stocks come with no limits, so
half the median of the earlier runs stands in for one.
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.stock.forecast.advice import harvest_allowed
from finnock.stock.forecast.blend import Forecaster
from finnock.stock.forecast.history import history_of
from finnock.stock.forecast.results import hindcast_rows

FILES = {"Pacific": "pacific_runs.csv", "Norway": "norway_rod_catches.csv"}
YEARS = 10
ASSURANCE = 0.75
MOST_ERROR_RATIO = 0.88
LIMITS_HELD = (0.92, 0.97)
ADVICE_HELD = (0.70, 0.80)


def past_years(fish: pd.DataFrame) -> pd.DataFrame:
    """One stock's hindcast, with whether the kill advised would have left the limit."""
    runs = fish.groupby("year")["count"].sum().reset_index(name="run")
    forecaster = Forecaster(history_of(runs, fish, "run"))
    rows = []
    for row in hindcast_rows(forecaster, YEARS):
        limit = runs["run"][runs["year"] < row["year"]].median() / 2
        allowed = harvest_allowed(forecaster.predict(row["year"]), np.array([limit]), ASSURANCE)
        rows.append({**row, "advised": allowed > 0, "made": row["observed"] - allowed >= limit})
    return pd.DataFrame(rows)


def scores(past: pd.DataFrame) -> dict[str, float]:
    with_fish = past[(past["observed"] > 0) & (past["naive"] > 0)]
    log_errors = np.log(with_fish[["predicted", "naive"]].div(with_fish["observed"], axis=0)).abs()
    mean_errors = log_errors.groupby("river").mean()
    ratios = mean_errors["predicted"] / mean_errors["naive"]
    advised = past[past["advised"]]
    by_year = advised.groupby("year")["made"].agg(["mean", "size"]).query("size >= 20")["mean"]
    return {
        "stocks": len(ratios),
        "error_ratio": ratios.median(),
        "stocks_won": (ratios < 1).mean(),
        "limits_held": past["observed"].between(past["low"], past["high"]).mean(),
        "kills_advised": len(advised),
        "advice_held": advised["made"].mean(),
        "worst_year": by_year.idxmin(),
        "held_then": by_year.min(),
    }


def main() -> int:
    field = os.environ.get("FINNOCK_FIELD_DATA")
    if not field:
        sys.exit("Set FINNOCK_FIELD_DATA to the folder that holds real_runs.")
    rows = {}
    for name, file in FILES.items():
        fish = pd.read_csv(Path(field, "real_runs", file)).rename(columns={"size_class": "age"})
        rows[name] = scores(fish.groupby("river").apply(past_years, include_groups=False))
    results = pd.DataFrame.from_dict(rows, orient="index")
    print(results.round(3).to_string())
    targets = {
        f"error at most {MOST_ERROR_RATIO} of last year's": results["error_ratio"]
        <= MOST_ERROR_RATIO,
        f"95% limits held in {LIMITS_HELD}": results["limits_held"].between(*LIMITS_HELD),
        f"advice held in {ADVICE_HELD}": results["advice_held"].between(*ADVICE_HELD),
    }
    for target, met in targets.items():
        print(f"{target}: {'met' if met.all() else 'MISSED'}")
    return 0 if all(met.all() for met in targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
