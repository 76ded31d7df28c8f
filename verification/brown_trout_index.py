"""The yearly index against a known truth, on surveys that move from rich reaches to poor ones."""

import numpy as np
import pandas as pd

from finnock.brown_trout.yearly_index import yearly_index
from finnock.messages import Notes

STUDIES = 200
YEARS = np.arange(10)
# Reaches, the median reach's fish, and the true change a year.
DESIGNS = [(10, 30, 0), (60, 30, 0), (60, 1, 0), (60, 30, -0.1), (500, 30, 0)]


def simulate(
    stream: np.random.Generator, reaches: int, fish: float, change: float
) -> tuple[pd.DataFrame, np.ndarray]:
    """Each reach is fished in most of five years running, and the richer ones earlier."""
    levels = np.log(fish) + stream.normal(size=reaches)
    order = np.argsort(np.argsort(-levels + stream.normal(0, 0.5, reaches)))
    middle = YEARS[-1] * order / (reaches - 1)
    effects = np.log1p(change) * YEARS + stream.normal(0, 0.15, len(YEARS))
    fished = (abs(YEARS - middle[:, None]) <= 2.5) & (stream.random((reaches, len(YEARS))) < 0.8)
    reach, year = np.nonzero(fished)
    counts = stream.poisson(
        np.exp(levels[reach] + effects[year] + stream.normal(0, 0.4, len(year)))
    )
    surveys = pd.DataFrame({"reach": reach, "year": year, "date": year, "age_class": "all"})
    numbers = dict.fromkeys(["caught", "estimate", "estimate_low", "estimate_high"], counts)
    return surveys.assign(**numbers, area_m2=100.0), effects


def score(surveys: pd.DataFrame, effects: np.ndarray, change: float) -> dict[str, float]:
    index, trends = yearly_index(surveys, Notes())
    trend = trends.iloc[0]
    seen = index[(index["index"] > 0) & index["index_high"].notna()]
    truth = np.exp(effects[seen["year"]])
    truth *= np.exp(np.log(seen["index"] / truth).mean())
    means = surveys.groupby("year")["estimate"].mean()
    return {
        "plain mean's change": np.expm1(np.polyfit(means.index, np.log(means + 0.01), 1)[0]),
        "index's change": trend["yearly_change"],
        "years held": ((seen["index_low"] <= truth) & (truth <= seen["index_high"])).mean(),
        "trend held": trend["yearly_change_low"] <= change <= trend["yearly_change_high"],
        "called falling": trend["verdict"] == "falling",
        "called rising": trend["verdict"] == "rising",
    }


def main() -> None:
    stream = np.random.default_rng(1)
    for design in DESIGNS:
        scores = [score(*simulate(stream, *design), design[-1]) for _ in range(STUDIES)]
        means = pd.DataFrame(scores).mean()
        print(design, ", ".join(f"{name} {value:.1%}" for name, value in means.items()))


if __name__ == "__main__":
    main()
