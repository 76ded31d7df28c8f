"""Intervals from resampling whole fish, with growth fitted again each time."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch
from finnock.sea_trout.settings import FishResampling
from finnock.sea_trout.stage_matrix.eigen import GROUPS, group_of
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import percentile_limits
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import Sample, river_samples

QUANTITIES = ("lambda", "r0", "generation_time", *(f"e_{g}" for g in GROUPS), "e_min_life_history")
_MOST_JACKKNIFE_GROUPS = 500
_NORMAL = NormalDist()


def statistics(batch: MatrixBatch, stages: tuple[str, ...]) -> np.ndarray:
    """[quantity, variant], in the order of QUANTITIES."""
    rates = batch.growth_rates()
    cells = [
        *zip(batch.origins, batch.targets, strict=True),
        *((stage, 0) for stage in range(len(stages))),
    ]
    # A fertility of FW would count as "freshwater", but FW has none.
    groups = np.array([group_of(stages[origin], stages[target]) for origin, target in cells])
    shares = (groups == np.array(GROUPS)[:, None]) @ np.vstack(batch.elasticities(rates))
    shortest = shares[[GROUPS.index(g) for g in ("freshwater", "whitling", "first_spawn")]].sum(
        axis=0
    )
    return np.vstack([rates, batch.r0(), batch.generation_times(rates), shares, shortest])


def jackknife_weights(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A sample's `weights` less one fish at a time, or one group in a large sample; and how many
    of the sample's fish each row stands for."""
    present = np.flatnonzero(weights)
    groups = min(len(present), _MOST_JACKKNIFE_GROUPS)
    rows = np.tile(weights, (groups, 1))
    rows[np.arange(len(present)) % groups, present] -= 1
    return rows, weights[present] if groups == len(present) else np.ones(groups)


def bca_limits(
    estimate: float, draws: np.ndarray, left_out: np.ndarray, repeats: np.ndarray, level: float
) -> np.ndarray:
    """Efron's bias-corrected and accelerated limits, from draws and jackknife values."""
    draws, known = draws[np.isfinite(draws)], np.isfinite(left_out)
    if not len(draws) or not known.any() or not np.isfinite(estimate):
        return np.full(2, np.nan)
    tied = np.isclose(draws, estimate, rtol=1e-9, atol=1e-12)
    below = ((draws < estimate) & ~tied).mean() + tied.mean() / 2
    bias = _NORMAL.inv_cdf(float(np.clip(below, 0.5 / len(draws), 1 - 0.5 / len(draws))))
    influence = np.average(left_out[known], weights=repeats[known]) - left_out[known]
    spread = repeats[known] @ influence**2
    acceleration = repeats[known] @ influence**3 / (6 * spread**1.5) if spread > 1e-24 else 0
    scores = bias + np.array([-1, 1]) * _NORMAL.inv_cdf((1 + level) / 2)
    return np.quantile(
        draws, [_NORMAL.cdf(bias + z / max(1 - acceleration * z, 0.01)) for z in scores]
    )


def resampled_statistics(sample: Sample, seed: int, replicates: int) -> np.ndarray:
    blocks = sample.resamples(seed, replicates)
    return np.hstack([statistics(sample.batch(weights), sample.cycle.stages) for weights in blocks])


def bootstrap_fish(
    tables: Mapping[str, pd.DataFrame], settings: FishResampling, seed: int
) -> pd.DataFrame:
    """For each river and quantity: BCa limits as low and high, and the plain percentile ones."""
    rows, options = [], settings.bootstrap
    for sample in river_samples(tables, settings):
        stages = sample.cycle.stages
        estimates = statistics(sample.batch(sample.whole()), stages)[:, 0]
        draws = resampled_statistics(sample, seed, options.replicates)
        weights, repeats = jackknife_weights(sample.whole()[0])
        left_out = statistics(sample.batch(weights if len(sample) > 1 else sample.whole()), stages)
        for quantity, estimate, own, jackknife in zip(
            QUANTITIES, estimates, draws, left_out, strict=True
        ):
            limits = bca_limits(estimate, own, jackknife, repeats, options.level)
            known = own[np.isfinite(own)]
            plain = percentile_limits(known, options.level) if len(known) else (np.nan, np.nan)
            rows.append((sample.river, quantity, estimate, *limits, *plain, len(known)))
    columns = [
        "river",
        "quantity",
        "estimate",
        "low",
        "high",
        "percentile_low",
        "percentile_high",
        "replicates",
    ]
    return pd.DataFrame(rows, columns=columns)
