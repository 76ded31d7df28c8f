"""The years after a lost year class, and the chance of few spawners."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch, MatrixModel, analyse
from finnock.sea_trout.settings import Projections
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import river_samples
from finnock.sea_trout.stage_matrix.transitions import stacked
from finnock.study.seeds import random_stream

# Far above any threshold, and keeps a growing population within whole numbers.
_MOST_FISH = 10**12
_YEARS = [
    *("river", "year", "spawners_after_loss", "growth_after_loss"),
    *("chance_below", "spawners_median", "spawners_low", "spawners_high"),
]
_SUMMARY = ["river", "worst_year", "worst_shortfall", "lasting_shortfall", "chance_below"]


def spawning_stages(stages: tuple[str, ...]) -> np.ndarray:
    return np.array([stage.startswith("SM") for stage in stages])


def lost_year_class(model: MatrixModel, years: int) -> tuple[np.ndarray, float]:
    """Spawners in years 0 to `years` when year 0's eggs all fail, as a share of those without that
    loss; and the share that is left in the long run."""
    result, spawning = analyse(model), spawning_stages(model.stages)
    stable, rate = result.stable_stages, result.growth_rate
    survivors = model.survival @ stable
    path = np.vstack([stable, model.project(survivors, years - 1)])[:, spawning].sum(axis=1)
    values = result.reproductive_values
    return path / (path[0] * rate ** np.arange(years + 1)), values @ survivors / (
        rate * values @ stable
    )


def chance_step(batch: MatrixBatch, numbers: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    """Whole fish [stage, variant], one year on: Poisson young, and one fate for each fish."""
    following, undecided, unspent = np.zeros_like(numbers), numbers.copy(), np.ones(numbers.shape)
    following[0] = stream.poisson((batch.fertility * numbers).sum(axis=0))
    for origin, target, chance in zip(batch.origins, batch.targets, batch.survival, strict=True):
        moved = stream.binomial(
            undecided[origin], np.clip(chance / np.maximum(unspent[origin], 1e-300), 0, 1)
        )
        following[target] += moved
        undecided[origin] -= moved
        unspent[origin] -= chance
    return np.minimum(following, _MOST_FISH)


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


def project_rivers(
    tables: Mapping[str, pd.DataFrame], settings: Projections, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both projections year by year, and a summary for each river."""
    options, by_year, summary = settings.projection, [], []
    for sample in river_samples(tables, settings):
        model = sample.cycle.model(sample.rates)
        result, spawning = analyse(model), spawning_stages(model.stages)
        left, lasting = lost_year_class(model, options.years)
        with np.errstate(divide="ignore", invalid="ignore"):
            growth = np.where(left[:-1] > 0, result.growth_rate * left[1:] / left[:-1], np.nan)
        start = np.rint(
            options.spawners * result.stable_stages / result.stable_stages[spawning].sum()
        ).astype(np.int64)
        stream = random_stream(seed, "futures", sample.river)
        blocks = sample.resamples(seed, settings.bootstrap.replicates)
        spawners = np.hstack(
            [
                chance_futures(sample.batch(w), start, spawning, options.years, stream)
                for w in blocks
            ]
        )
        chance = (np.minimum.accumulate(spawners) < options.threshold).mean(axis=1)
        columns = (
            sample.river,
            range(options.years + 1),
            left,
            [np.nan, *growth],
            chance,
            *np.quantile(spawners, [0.5, 0.05, 0.95], axis=1),
        )
        by_year.append(pd.DataFrame(dict(zip(_YEARS, columns, strict=True))))
        summary.append(
            (sample.river, int(left.round(12).argmin()), 1 - left.min(), 1 - lasting, chance[-1])
        )
    return stacked(by_year, _YEARS), pd.DataFrame(summary, columns=_SUMMARY)
