"""The source report's two bootstraps, which resample transitions and hold eggs at their means."""

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.settings import Rates, Resampling
from finnock.sea_trout.stage_matrix.transitions import LifeCycle, life_cycles, stacked
from finnock.study.seeds import random_stream

_FEWEST_GOOD_REPLICATES = 200
FULL, SMALL = "all_transitions", "small_sample"


def resampled_growth_rates(
    cycle: LifeCycle, rates: Rates, size: int, replicates: int, stream: np.random.Generator
) -> np.ndarray:
    """λ of resamples of `size` transitions. A stage that a resample misses lays no eggs."""
    draws = stream.multinomial(size, cycle.counts / cycle.counts.sum(), replicates)
    counts = draws.T.astype(float, order="C")
    eggs = np.where(cycle.stage_totals(counts) > 0, cycle.eggs[:, None], 0)
    return cycle.batch(cycle.proportions(counts), eggs, rates).growth_rates()


def warn_of_few_replicates(settings: Resampling, notes: Notes) -> None:
    if settings.bootstrap.replicates < _FEWEST_GOOD_REPLICATES:
        notes.warn(
            f"With sea_trout.bootstrap.replicates at {settings.bootstrap.replicates}, all limits "
            "are rough and too narrow. Use 1000 or more for results that you will publish."
        )


def percentile_limits(draws: np.ndarray, level: float) -> np.ndarray:
    """Lower and upper limits along the last axis."""
    return np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=-1)


def bootstrap_transitions(
    transitions: pd.DataFrame, settings: Resampling, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A summary of each river's two bootstraps, and all their draws."""
    options = settings.bootstrap
    rows = []
    draws = []
    for river, cycle in life_cycles(transitions).items():
        rates = {}
        for method, size in ((FULL, int(cycle.counts.sum())), (SMALL, options.small_sample)):
            stream = random_stream(seed, method, river)
            rates[method] = resampled_growth_rates(
                cycle, settings.rates_of(river), size, options.replicates, stream
            )
            limits = percentile_limits(rates[method], options.level)
            rows.append((river, method, size, rates[method].mean(), *limits))
        draws.append(pd.DataFrame({"river": river, **rates}))
    columns = ["river", "method", "transitions", "mean", "low", "high"]
    return pd.DataFrame(rows, columns=columns), stacked(draws, ["river", FULL, SMALL])


def with_limits(eigen: pd.DataFrame, bootstrap: pd.DataFrame) -> pd.DataFrame:
    """The summary table: each river's statistics, with the limits of the full-size bootstrap."""
    limits = bootstrap[bootstrap["method"] == FULL].set_index("river")[["low", "high"]]
    return eigen.join(limits.add_prefix("lambda_"), on="river")
