"""Both sea trout methods against simulated rivers with a known life cycle: `make verify-sea-trout`.

The rivers are those of tests/plain/population.py, which shares no code with finnock.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.append(str(Path(__file__).parent.parent / "tests"))

import numpy as np
import pandas as pd
from plain.population import random_river
from simulated_surveys import (
    AGED_A_CLASS,
    DESIGNS,
    advice_errors,
    key_errors,
    matrix_errors,
    risk_error,
    run_errors,
    scores,
)

RIVERS = 40


def one_river(number: int, surveys: int) -> dict[str, list[dict[str, object]]]:
    stream = np.random.default_rng([1, number])
    river = random_river(stream)
    rows: dict[str, list[dict[str, object]]] = {"run": [], "matrix": [], "advice": []}
    for design, (options, settings) in DESIGNS.items():
        for survey in range(surveys):
            fish = river.survey(stream, **options)
            errors, tables = run_errors(river, fish, survey, **settings)
            found = {"run": errors, "advice": advice_errors(river, tables)}
            if design == "300 fish" and survey < max(surveys // 5, 1):
                found["matrix"] = matrix_errors(river, fish, survey)
            for name, own in found.items():
                rows[name] += [{"river": number, "design": design} | row for row in own]
    rows["risk"] = risk_error(river, stream)
    rows["key"] = [
        row
        for survey in range(max(surveys // 2, 1))
        for row in key_errors(river, stream, AGED_A_CLASS, survey)
    ]
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surveys", type=int, default=4, help="of each river and design")
    surveys = parser.parse_args().surveys
    with ProcessPoolExecutor() as pool:
        rivers = list(pool.map(one_river, range(RIVERS), [surveys] * RIVERS))
    found = {name: pd.DataFrame([row for r in rivers for row in r[name]]) for name in rivers[0]}
    for method in ("run", "key", "matrix"):
        print(f"\n== {method} ==\n{scores(found[method]).round(3).to_string()}")
    rates = found["matrix"].query("quantity == 'lambda' and design == '300 fish'")
    by_river = rates.groupby("river")[["estimate", "truth"]].mean()
    print(f"\nThe matrix's λ and the true one:\n{by_river.mean().round(2).to_string()}")
    print(f"rank correlation {by_river.corr('spearman').iloc[0, 1]:.2f}")
    advice = found["advice"].groupby(["design", "measure"], sort=False)
    print("\n== the advised size limit, for half the catch ==")
    summary = advice.agg(
        eggs_forgone=("eggs_forgone", "mean"),
        at_worst_in_20=("eggs_forgone", lambda lost: lost.quantile(0.95)),
        true_catch_share=("catch_share", "mean"),
        limits_held=("held", "mean"),
        worse_was_better=("wrongly_worse", "mean"),
    )
    print(summary.round(3).to_string())
    print(f"\n== risk ==\n{scores(found['risk'].assign(design='300 fish')).round(3).to_string()}")


if __name__ == "__main__":
    main()
