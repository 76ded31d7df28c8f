"""Intervals from resampling whole fish, with growth fitted again each time."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch
from finnock.sea_trout.bca import bca_levels, jackknife_influence
from finnock.sea_trout.settings import Bootstrap, FishResampling
from finnock.sea_trout.stage_matrix.eigen import GROUPS, group_of
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import percentile_limits
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import Sample, river_samples

QUANTITIES = ("lambda", "r0", "generation_time", *(f"e_{g}" for g in GROUPS), "e_min_life_history")
_MOST_JACKKNIFE_GROUPS = 500
# λ is found by iteration, so a draw this near to the estimate, relative to it, ties with it.
_RELATIVE_TIE = 1e-9
_SHORTEST_LIFE = ("freshwater", "whitling", "first_spawn")
_COLUMNS = [
    "river",
    "quantity",
    "estimate",
    "low",
    "high",
    "percentile_low",
    "percentile_high",
    "replicates",
]


def statistics(batch: MatrixBatch, stages: tuple[str, ...]) -> np.ndarray:
    """[quantity, variant], in the order of QUANTITIES."""
    growth_rates = batch.growth_rates()
    move_groups = [
        group_of(stages[origin], stages[target])
        for origin, target in zip(batch.origins, batch.targets, strict=True)
    ]
    # A fertility of FW would count as "freshwater", but FW has none.
    fertility_groups = [group_of(stage, stages[0]) for stage in stages]
    in_group = np.array(move_groups + fertility_groups) == np.array(GROUPS)[:, None]
    elasticities = in_group @ np.vstack(batch.elasticities(growth_rates))
    shortest_life = elasticities[[GROUPS.index(group) for group in _SHORTEST_LIFE]].sum(axis=0)
    generation_times = batch.generation_times(growth_rates)
    return np.vstack([growth_rates, batch.r0(), generation_times, elasticities, shortest_life])


def jackknife_weights(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A sample's `weights` [fish] less one fish at a time, or one group in a large sample.

    Returns the weightings [group, fish], and how many identical groups each stands for [group].
    """
    present = np.flatnonzero(weights)
    groups = min(len(present), _MOST_JACKKNIFE_GROUPS)
    weightings = np.tile(weights, (groups, 1))
    weightings[np.arange(len(present)) % groups, present] -= 1
    if groups == len(present):
        return weightings, weights[present]
    return weightings, np.ones(groups)


def normal_limits(
    estimate: float, draws: np.ndarray, left_out: np.ndarray, repeats: np.ndarray, level: float
) -> np.ndarray:
    """Low and high: the quantiles of one quantity's `draws` at bca.py's levels for a normal z.

    `left_out` [group] are its estimates under the `jackknife_weights`, which also give `repeats`.
    """
    draws = draws[np.isfinite(draws)]
    if not len(draws) or not np.isfinite(left_out).any() or not np.isfinite(estimate):
        return np.full(2, np.nan)
    acceleration = jackknife_influence(left_out[None], repeats).acceleration
    z = NormalDist().inv_cdf((1 + level) / 2)
    levels = bca_levels(np.array([estimate]), draws[None], acceleration, z, _RELATIVE_TIE)
    return np.asarray(np.quantile(draws, levels[0]))


def resampled_statistics(sample: Sample, seed: int, replicates: int) -> np.ndarray:
    """[quantity, resample]."""
    blocks = sample.resamples(seed, replicates)
    return np.hstack([statistics(sample.batch(weights), sample.cycle.stages) for weights in blocks])


def _interval_rows(sample: Sample, options: Bootstrap, seed: int) -> list[dict[str, object]]:
    stages = sample.cycle.stages
    estimates = statistics(sample.batch(sample.whole()), stages)[:, 0]
    draws = resampled_statistics(sample, seed, options.replicates)
    jackknife, repeats = jackknife_weights(sample.whole()[0])
    if len(sample) == 1:
        jackknife = sample.whole()
    left_out = statistics(sample.batch(jackknife), stages)

    rows = []
    for index, quantity in enumerate(QUANTITIES):
        defined_draws = draws[index][np.isfinite(draws[index])]
        row = {
            "river": sample.river,
            "quantity": quantity,
            "estimate": estimates[index],
            "replicates": len(defined_draws),
        }
        row["low"], row["high"] = normal_limits(
            estimates[index], defined_draws, left_out[index], repeats, options.level
        )
        if len(defined_draws):
            percentiles = percentile_limits(defined_draws, options.level)
            row["percentile_low"], row["percentile_high"] = percentiles
        rows.append(row)
    return rows


def bootstrap_fish(
    tables: Mapping[str, pd.DataFrame], settings: FishResampling, seed: int
) -> pd.DataFrame:
    """For each river and quantity: BCa limits as low and high, and the plain percentile ones."""
    rows = []
    for sample in river_samples(tables, settings):
        rows += _interval_rows(sample, settings.bootstrap, seed)
    return pd.DataFrame(rows, columns=_COLUMNS)
