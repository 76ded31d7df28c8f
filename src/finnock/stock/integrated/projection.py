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
    """[draw, ahead]: the next broods' departures from the curve, given [draw, brood] so far.

    All departures are L e, with L the Cholesky factor of their covariance and e standard normal.
    Those seen fix the first part of e, and the rest is drawn afresh.
    """
    draw_count, seen = residuals.shape
    lags = np.arange(seen + ahead)
    unit_walk = centred_walk(seen + ahead, np.ones(seen))
    new_shocks = stream.normal(size=(draw_count, ahead, 1))
    later = np.empty_like(new_shocks)
    for start in range(0, draw_count, _AT_ONCE):
        batch = slice(start, start + _AT_ONCE)
        phi = 2 * draws["half_phi"][batch, None] - 1
        sigma = draws["sigma"][batch, None]
        by_lag = sigma**2 / (1 - phi**2) * phi**lags
        drift = draws["walk_step"][batch, None, None] ** 2 * unit_walk
        cholesky = np.linalg.cholesky(by_lag[:, abs(lags[:, None] - lags)] + drift)
        past_shocks = np.linalg.solve(cholesky[:, :seen, :seen], residuals[batch, :, None])
        later[batch] = cholesky[:, seen:] @ np.concatenate([past_shocks, new_shocks[batch]], axis=1)
    return later[..., 0]


def _age_shares(
    draws: Draws, record: Record, fitted_broods: int, ahead: int, stream: np.random.Generator
) -> np.ndarray:
    """[draw, brood, age], for the broods fitted and then the new ones."""
    new_z = stream.normal(size=(len(draws["tau"]), ahead, len(record.age_seen)))
    z = np.concatenate([draws["age_z"][:, :fitted_broods], new_z], axis=1)
    log_weights = draws["age_means"][:, None] + draws["tau"][:, None, None] * z
    weights = record.age_seen * np.exp(log_weights)
    return np.asarray(weights / weights.sum(axis=2, keepdims=True))


def later_runs(
    draws: Draws,
    record: Record,
    ages: tuple[int, ...],
    curve: Curve,
    fitted: int,
    ahead: int,
    stream: np.random.Generator,
) -> np.ndarray:
    """Runs in fish, [draw, year], of the `ahead` years after the first `fitted`.

    They follow the equations in model.py, at harvest rates like those of the last years.
    """
    draw_count = len(draws["sigma"])
    broods_seen = int(record.brood_seen.sum())
    oldest = ages[-1]  # also the number of broods from before the first year
    log_alpha = draws["log_alpha"][:, None]
    log_peak = draws["log_peak"][:, None]
    room_ahead = ((0, 0), (0, ahead))
    spawners = np.pad(draws["spawners"][:, :fitted], room_ahead)
    log_recruits = np.pad(draws["log_recruits"][:, : oldest + broods_seen], room_ahead)

    expected = log_curve(log_alpha, log_peak, spawners[:, :broods_seen], curve, np)
    residuals = log_recruits[:, oldest : oldest + broods_seen] - expected
    later_residuals = _later_residuals(draws, residuals, ahead, stream)
    shares = _age_shares(draws, record, oldest + broods_seen, ahead, stream)
    age_columns = np.flatnonzero(record.age_seen)
    rates_from_harvest = np.where(record.harvest_seen, expit(record.rate_centre), np.nan)
    rates = np.where(record.rate_stated, record.rate, rates_from_harvest)
    logit_rate_mean, logit_rate_sd = rate_prior(rates, fitted)

    runs = np.empty((draw_count, ahead))
    for step in range(ahead):
        year = fitted + step
        new_brood = broods_seen + step
        on_curve = log_curve(log_alpha, log_peak, spawners[:, [new_brood]], curve, np)[:, 0]
        log_recruits[:, oldest + new_brood] = on_curve + later_residuals[:, step]
        broods = oldest + year - np.array(ages)[age_columns]
        maidens = (np.exp(log_recruits[:, broods]) * shares[:, broods, age_columns]).sum(axis=1)
        survival = expit(stream.normal(draws["logit_survival"], draws["survival_sd"]))
        runs[:, step] = maidens + record.has_repeats * survival * spawners[:, year - 1]
        escaping = expit(-stream.normal(logit_rate_mean, logit_rate_sd, draw_count))
        spawners[:, year] = runs[:, step] * escaping
    return np.asarray(runs * record.scale)


def as_counted(
    runs: np.ndarray, draws: Draws, record: Record, stream: np.random.Generator
) -> np.ndarray:
    """With the error of the last count fitted."""
    error = record.stated_error[record.counted][-1] or draws["count_error"]
    return np.asarray(runs * np.exp(error * stream.normal(size=len(runs))))
