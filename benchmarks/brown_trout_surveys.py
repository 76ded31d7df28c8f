"""A nation's electrofishing, simulated, from its file to calibrated.csv."""

import os
import resource
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import peak_megabytes, show
from whole_runs import timed_run

YEARS = 10
TYPICAL_FISH = {"0+": 40, "1+": 15, "adult": 5}
SHARE_WITH_THREE_PASSES = 0.3


def simulate(surveys: int) -> pd.DataFrame:
    """A row for each survey, class and pass."""
    rng = np.random.default_rng(1)
    site, year = np.divmod(np.arange(surveys), YEARS)
    visits = pd.DataFrame({"reach": [f"Site {number}" for number in site]})
    visits["date"] = [f"{2010 + number}-08-15" for number in year]
    visits["area_m2"] = 100 + site % 200
    has_three = rng.random(surveys) < SHARE_WITH_THREE_PASSES
    parts = []
    for age_class, typical in TYPICAL_FISH.items():
        left = rng.poisson(rng.lognormal(np.log(typical), 1, surveys))
        chance = rng.beta(12, 8, surveys)
        for number in (1, 2, 3):
            caught = rng.binomial(left, chance)
            left -= caught
            rows = visits.assign(**{"age_class": age_class, "pass": number, "count": caught})
            parts.append(rows if number == 1 else rows[has_three])
    return pd.concat(parts)


def time_of(surveys: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch)
        simulate(surveys).to_csv(study / "catches.csv", index=False)
        (study / "config").mkdir()
        (study / "config/config.yaml").write_text("brown_trout: {catches: catches.csv}")
        return timed_run(study, "calibrate_catches")


def main() -> None:
    tenth = time_of(10_000)
    show("brown trout: 10,000 surveys, from the file to calibrated.csv", tenth, "s")
    whole = time_of(100_000)
    show("brown trout: 100,000 surveys", whole, "s", most=60)
    show("brown trout: that over 10,000", whole / tenth, "times", most=12)
    show("brown trout: its largest job", peak_megabytes(resource.RUSAGE_CHILDREN), "MB", most=1000)
    show("brown trout: the machine's load", os.getloadavg()[0], "")


if __name__ == "__main__":
    main()
