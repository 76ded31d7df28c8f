"""Carries each draw on past the years fitted. Years with no data need no sampler."""

from collections.abc import Mapping

import numpy as np
from scipy.special import expit

from finnock.stock.curves.priors import log_curve
from finnock.stock.integrated.record import Record, centred_walk, rate_prior
from finnock.stock.settings import Curve

Draws = Mapping[str, np.ndarray]
_AT_ONCE = 250


def _later_residuals(
    draws: Draws, residuals: np.ndarray, ahead: int, stream: np.random.Generator
) -> np.ndarray:
    """The next broods' departures from the curve, given those so far."""
    count, seen = residuals.shape
    lags = np.arange(seen + ahead)
    walk = centred_walk(seen + ahead, np.ones(seen))
    later = stream.normal(size=(count, ahead, 1))
    for start in range(0, count, _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        phi, sigma = 2 * draws["half_phi"][part, None] - 1, draws["sigma"][part, None]
        by_lag = sigma**2 / (1 - phi**2) * phi**lags
        drift = draws["walk_step"][part, None, None] ** 2 * walk
        root = np.linalg.cholesky(by_lag[:, abs(lags[:, None] - lags)] + drift)
        shocks = np.linalg.solve(root[:, :seen, :seen], residuals[part, :, None])
        later[part] = root[:, seen:] @ np.concatenate([shocks, later[part]], axis=1)
    return later[..., 0]


def later_runs(
    draws: Draws,
    record: Record,
    ages: tuple[int, ...],
    curve: Curve,
    fitted: int,
    ahead: int,
    stream: np.random.Generator,
) -> np.ndarray:
    """Runs in fish, [draw, year], of the `ahead` years after the first `fitted`."""
    count, seen, oldest = len(draws["sigma"]), int(record.brood_seen.sum()), ages[-1]
    alpha, peak = draws["log_alpha"][:, None], draws["log_peak"][:, None]
    spawners = np.pad(draws["spawners"][:, :fitted], ((0, 0), (0, ahead)))
    log_recruits = np.pad(draws["log_recruits"][:, : oldest + seen], ((0, 0), (0, ahead)))
    expected = log_curve(alpha, peak, spawners[:, :seen], curve, np)
    later = _later_residuals(draws, log_recruits[:, oldest:][:, :seen] - expected, ahead, stream)

    new_z = stream.normal(size=(count, ahead, len(ages)))
    z = np.concatenate([draws["age_z"][:, : oldest + seen], new_z], axis=1)
    shares = record.age_seen * np.exp(draws["age_means"][:, None] + draws["tau"][:, None, None] * z)
    shares /= shares.sum(axis=2, keepdims=True)
    columns = np.flatnonzero(record.age_seen)
    rates = np.where(record.harvest_seen, expit(record.rate_centre), np.nan)
    recent_rate = rate_prior(np.where(record.rate_stated, record.rate, rates), fitted)

    runs = np.empty((count, ahead))
    for step in range(ahead):
        year, brood = fitted + step, seen + step
        on_curve = log_curve(alpha, peak, spawners[:, [brood]], curve, np)[:, 0]
        log_recruits[:, oldest + brood] = on_curve + later[:, step]
        broods = oldest + year - np.array(ages)[columns]
        maidens = (np.exp(log_recruits[:, broods]) * shares[:, broods, columns]).sum(axis=1)
        survival = expit(stream.normal(draws["logit_survival"], draws["survival_sd"]))
        runs[:, step] = maidens + record.has_repeats * survival * spawners[:, year - 1]
        spawners[:, year] = runs[:, step] * expit(-stream.normal(*recent_rate, count))
    return np.asarray(runs * record.scale)


def as_counted(
    runs: np.ndarray, draws: Draws, record: Record, stream: np.random.Generator
) -> np.ndarray:
    """With the error of the last count fitted."""
    error = record.stated_error[record.counted][-1] or draws["count_error"]
    return np.asarray(runs * np.exp(error * stream.normal(size=len(runs))))
