"""How many fish a survey's water held, from its catch and a calibration.

Draw the parameters, then the survey's effect given its own passes, then the fish that were missed:
negative binomial, with size (catch + 0.5) and chance Σq.

For speed, all surveys share the draws of the parameters. Each has a grid of effects, shifted at
random so that together they leave no gaps, and a survey picks from it by its likelihood. A random
stream is named by the catch, so equal catches get equal estimates and are worked out once.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from finnock.brown_trout.capture.fitting import (
    LOG_SPREAD,
    WARINESS,
    WIDEST_EFFECT,
    Calibration,
    Catch,
)
from finnock.brown_trout.capture.likelihood import chance_of_capture, log_shares, pass_logits
from finnock.study.seeds import random_stream

_PARAMETER_DRAWS = 256
_EFFECTS_PER_DRAW = 8
_GRID_POINTS = 48
_DRAWS = _PARAMETER_DRAWS * _EFFECTS_PER_DRAW
_RANKS = (np.array([0.5, 0.025, 0.975]) * _DRAWS).astype(int)
# With less, a draw of the missed fish could overflow.
_LEAST_CHANCE = 1e-9

# The median, and the lower and upper 95% limits.
Estimate = tuple[float, float, float]


@dataclass(frozen=True)
class _Grid:
    """By draw of the parameters and effect. `log_shares` has the passes as a last axis."""

    log_prior: np.ndarray
    log_shares: np.ndarray
    chance: np.ndarray


def estimate_numbers(
    catches: Iterable[Catch], calibration: Calibration, seed: int
) -> dict[Catch, Estimate]:
    """For each catch of a class that the calibration covers."""
    alike = defaultdict(list)
    for age_class, counts in set(catches):
        if age_class in calibration.classes:
            alike[age_class, len(counts)].append(counts)
    estimates = {}
    for (age_class, passes), rows in alike.items():
        grid = _grid(calibration, age_class, passes, seed)
        for counts in rows:
            stream = random_stream(seed, "missed fish", age_class, *map(str, counts))
            estimates[age_class, counts] = _estimate(counts, grid, stream)
    return estimates


def _grid(calibration: Calibration, age_class: str, passes: int, seed: int) -> _Grid:
    stream = random_stream(seed, "calibration", age_class)
    used = [calibration.classes.index(age_class), WARINESS, LOG_SPREAD]
    # Sobol points cover the distribution more evenly than as many independent draws.
    normal = qmc.MultivariateNormalQMC(
        calibration.mean[used], calibration.covariance[np.ix_(used, used)], seed=stream
    )
    constant, wariness, log_spread = normal.random(_PARAMETER_DRAWS).T[:, :, None]
    points, step = np.linspace(
        -WIDEST_EFFECT, WIDEST_EFFECT, _GRID_POINTS, endpoint=False, retstep=True
    )
    effects = points + step * stream.random((_PARAMETER_DRAWS, 1))
    logits = pass_logits(constant + np.exp(log_spread) * effects, wariness, passes)
    return _Grid(
        log_prior=-(effects**2) / 2,
        log_shares=np.stack(list(log_shares(logits)), axis=-1),
        chance=np.maximum(chance_of_capture(logits), _LEAST_CHANCE),
    )


def _estimate(counts: tuple[int, ...], grid: _Grid, stream: np.random.Generator) -> Estimate:
    log_weights = grid.log_prior + grid.log_shares @ np.array(counts, dtype=float)
    weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
    weights /= weights.sum(axis=1, keepdims=True)

    # Each row adds 1 to the running sum, so one search makes evenly spaced picks in every row.
    offsets = stream.random((_PARAMETER_DRAWS, 1)).repeat(_EFFECTS_PER_DRAW)
    targets = (np.arange(_DRAWS) + offsets) / _EFFECTS_PER_DRAW
    picks = np.searchsorted(np.cumsum(weights), targets)
    caught = sum(counts)
    missed = stream.negative_binomial(caught + 0.5, grid.chance.take(picks, mode="clip"))
    median, low, high = caught + np.sort(missed)[_RANKS]
    return float(median), float(low), float(high)
