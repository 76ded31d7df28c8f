"""The years after a lost year class, and the chance of few spawners."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch, MatrixModel, analyse
from finnock.sea_trout.settings import Projections
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import Sample, river_samples
from finnock.sea_trout.stage_matrix.transitions import stacked
from finnock.study.seeds import random_stream

# Far above any threshold, and keeps a growing population within whole numbers.
_MOST_FISH = 10**12
_YEARS = [
    "river",
    "year",
    "spawners_after_loss",
    "growth_after_loss",
    "chance_below",
    "spawners_median",
    "spawners_low",
    "spawners_high",
]
_SUMMARY = ["river", "worst_year", "worst_shortfall", "lasting_shortfall", "chance_below"]


def spawning_stages(stages: tuple[str, ...]) -> np.ndarray:
    return np.array([stage.startswith("SM") for stage in stages])


def lost_year_class(model: MatrixModel, years: int) -> tuple[np.ndarray, float]:
    """Spawners in years 0 to `years` when year 0's eggs all fail, as a share of those without that
    loss; and the share that is left in the long run.

    That is v·Tw / (λ v·w), with T survival, w the stable stages and v the reproductive values.
    """
    result = analyse(model)
    stable = result.stable_stages
    survivors = model.survival @ stable
    numbers = np.vstack([stable, model.project(survivors, years - 1)])
    spawners = numbers[:, spawning_stages(model.stages)].sum(axis=1)
    without_loss = spawners[0] * result.growth_rate ** np.arange(years + 1)
    values = result.reproductive_values
    lasting_share = values @ survivors / (result.growth_rate * values @ stable)
    return spawners / without_loss, lasting_share


def chance_step(batch: MatrixBatch, numbers: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    """Whole fish [stage, variant], one year on: Poisson young, and one fate for each fish.

    The multinomial of fates is drawn a move at a time, among the fish that made no earlier move.
    """
    next_year = np.zeros_like(numbers)
    next_year[0] = stream.poisson((batch.fertility * numbers).sum(axis=0))
    unmoved = numbers.copy()
    chance_left = np.ones(numbers.shape)
    for origin, target, chance in zip(batch.origins, batch.targets, batch.survival, strict=True):
        conditional_chance = np.clip(chance / np.maximum(chance_left[origin], 1e-300), 0, 1)
        moved = stream.binomial(unmoved[origin], conditional_chance)
        next_year[target] += moved
        unmoved[origin] -= moved
        chance_left[origin] -= chance
    return np.minimum(next_year, _MOST_FISH)


def chance_futures(
    batch: MatrixBatch,
    start: np.ndarray,
    spawning: np.ndarray,
    years: int,
    stream: np.random.Generator,
) -> np.ndarray:
    """Spawners [year, variant], each variant keeping its own matrix throughout."""
    numbers = np.repeat(start[:, None], batch.fertility.shape[1], axis=1)
    spawners = [numbers[spawning].sum(axis=0)]
    for _ in range(years):
        numbers = chance_step(batch, numbers, stream)
        spawners.append(numbers[spawning].sum(axis=0))
    return np.array(spawners)


def _simulated_spawners(
    sample: Sample, stable_stages: np.ndarray, settings: Projections, seed: int
) -> np.ndarray:
    """[year, resample]: one future for each resample of the fish, from the stable stages."""
    options = settings.projection
    spawning = spawning_stages(sample.cycle.stages)
    expected_start = options.spawners * stable_stages / stable_stages[spawning].sum()
    start = np.rint(expected_start).astype(np.int64)
    stream = random_stream(seed, "futures", sample.river)
    futures = []
    for weights in sample.resamples(seed, settings.bootstrap.replicates):
        batch = sample.batch(weights)
        futures.append(chance_futures(batch, start, spawning, options.years, stream))
    return np.hstack(futures)


def project_rivers(
    tables: Mapping[str, pd.DataFrame], settings: Projections, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both projections year by year, and a summary for each river."""
    options = settings.projection
    by_year = []
    summaries = []
    for sample in river_samples(tables, settings):
        model = sample.cycle.model(sample.rates)
        result = analyse(model)
        left, lasting_share = lost_year_class(model, options.years)
        with np.errstate(divide="ignore", invalid="ignore"):
            growth = np.where(left[:-1] > 0, result.growth_rate * left[1:] / left[:-1], np.nan)
        spawners = _simulated_spawners(sample, result.stable_stages, settings, seed)
        chance_below = (np.minimum.accumulate(spawners) < options.threshold).mean(axis=1)
        median, low, high = np.quantile(spawners, [0.5, 0.05, 0.95], axis=1)
        columns = {
            "river": sample.river,
            "year": range(options.years + 1),
            "spawners_after_loss": left,
            "growth_after_loss": [np.nan, *growth],
            "chance_below": chance_below,
            "spawners_median": median,
            "spawners_low": low,
            "spawners_high": high,
        }
        by_year.append(pd.DataFrame(columns))
        summaries.append(
            {
                "river": sample.river,
                "worst_year": int(left.round(12).argmin()),
                "worst_shortfall": 1 - left.min(),
                "lasting_shortfall": 1 - lasting_share,
                "chance_below": chance_below[-1],
            }
        )
    return stacked(by_year, _YEARS), pd.DataFrame(summaries, columns=_SUMMARY)
