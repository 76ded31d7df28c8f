"""The calibration's recovery and coverage against known truths: `make verify-grayling`.

The counts come from tests/plain/grayling.py, which shares no code with finnock.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.append(str(Path(__file__).parent.parent / "tests"))

import numpy as np
import pandas as pd
from simulated_counts import counts_of, fit_to

LEAST_COVERAGE = 0.92
# The share of the error that a survey's counts have in common, and the share of the samples.
DESIGNS = {
    "shift 1.5, share 0.25": (0, 1),
    "any shift and share": (0, 1),
    "the same, with survey effects": (0.5, 1),
    "with the crowding limit": (0, 0.25),
}


def one_sample(design: str, number: int) -> pd.DataFrame:
    stream = np.random.default_rng([list(DESIGNS).index(design), number])
    truth = {"heat_shift": 1.5, "count_share": 0.25}
    if not design.startswith("shift"):
        truth = {"heat_shift": stream.uniform(-0.5, 2), "count_share": stream.uniform(0.1, 0.8)}
    if "crowding" in design:
        truth["crowding_limit"] = stream.lognormal(np.log(1000), 0.5)
    fit = fit_to(counts_of(truth, stream, shared=DESIGNS[design][0]), truth)[0]["calibration"]
    true = fit["parameter"].map(truth)
    error = (fit["estimate"] - true) / true.where(fit["parameter"] != "heat_shift", 1)
    identified = fit["status"] == "ok"
    found = {"error": error.where(identified), "held": true.between(fit["low"], fit["high"])}
    return fit.assign(design=design, identified=identified, **found)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=200)
    samples, parts = parser.parse_args().samples, []
    with ProcessPoolExecutor() as pool:
        for design, (_, share) in DESIGNS.items():
            parts += pool.map(one_sample, repeat(design), range(int(samples * share)))
    scores = (
        pd.concat(parts)
        .groupby(["design", "parameter"], sort=False)
        .agg(
            samples=("held", "size"),
            identified=("identified", "mean"),
            bias=("error", "mean"),
            rmse=("error", lambda errors: np.sqrt((errors**2).mean())),
            held=("held", "mean"),
        )
    )
    print(
        scores.round(3).to_string(), "Errors are in °C for the shift, and else relative.", sep="\n"
    )
    return int(scores["held"].min() < LEAST_COVERAGE)


if __name__ == "__main__":
    sys.exit(main())
