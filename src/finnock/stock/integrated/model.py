"""The state-space model's density.

Broods run from the oldest age before the first year to the youngest age before the last.
A latent value that a record masks is given a harmless density of its own and touches nothing else.
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax.scipy.linalg import solve_triangular

from finnock.stock.curves.priors import curve_parameters, log_curve
from finnock.stock.integrated.record import Record
from finnock.stock.settings import Curve

EARLY_SPREAD, HARVEST_ERROR = 0.7, 0.15
_IDLE_SPREAD = 0.3
# The sampler learns these sites' correlations.
CORRELATED = ("log_alpha", "log_peak", "sigma", "half_phi", "walk_step", "count_error")


@jax.custom_jvp
def _log_normal_density(residuals: Any, covariance: Any) -> Any:
    return _with_slopes(residuals, covariance)[0]


def _with_slopes(residuals: Any, covariance: Any) -> tuple[Any, Any, Any]:
    root = jax.lax.linalg.cholesky(covariance, symmetrize_input=False)
    whitening = solve_triangular(root, jnp.eye(len(residuals)), lower=True)
    precision = whitening.T @ whitening
    pull = precision @ residuals
    density = -0.5 * residuals @ pull - jnp.log(jnp.diag(root)).sum()
    return density, -pull, 0.5 * (jnp.outer(pull, pull) - precision)


@_log_normal_density.defjvp
def _log_normal_slope(values: Any, changes: Any) -> tuple[Any, Any]:
    # The closed form is several times quicker than differentiating the factorisation.
    density, by_residual, by_covariance = _with_slopes(*values)
    return density, by_residual @ changes[0] + (by_covariance * changes[1]).sum()


def _normal(value: Any, centre: Any, spread: Any) -> Any:
    return -0.5 * ((value - centre) / spread) ** 2 - jnp.log(spread)


def _free(name: str, *shape: int) -> Any:
    """A site whose density is given by factors."""
    return numpyro.sample(name, dist.ImproperUniform(dist.constraints.real, (), shape))


def _maiden_shares(record: Record, broods: int) -> Any:
    seen = record.age_seen
    means = _free("age_means", len(seen))
    total = jnp.log((seen * jnp.exp(means)).sum())
    # A flat Dirichlet on the typical shares. Their sum says nothing, so it is pinned.
    flat = jnp.where(seen, means - total, _normal(means, -5.0, 1.0)).sum()
    numpyro.factor("age_prior", flat + _normal(total, 0.0, 0.1))
    tau = numpyro.sample("tau", dist.HalfNormal(0.5))
    z = numpyro.sample("age_z", dist.Normal().expand((broods, len(seen))))
    weights = seen * jnp.exp(means + tau * z)
    return weights / weights.sum(axis=1, keepdims=True)


def _harvest_rates(record: Record) -> Any:
    z = _free("rate_z", len(record.rate))
    latent = jax.nn.sigmoid(record.rate_centre + record.rate_spread * z)
    # A rate with a harvest to inform it is uniform; one without is like its neighbours.
    prior = jnp.where(record.harvest_seen, jnp.log(latent * (1 - latent)), -0.5 * z**2)
    numpyro.factor("rate_prior", prior.sum())
    return jnp.where(record.rate_stated, record.rate, latent)


def _kelt_survival(record: Record) -> Any:
    centre = numpyro.sample("logit_survival", dist.Normal(-1.5, 1.0))
    spread = numpyro.sample("survival_sd", dist.HalfNormal(0.5))
    z = numpyro.sample("kelt_z", dist.Normal().expand((len(record.rate),)))
    return record.has_repeats * jax.nn.sigmoid(centre + spread * z)


def _recruitment(record: Record, log_recruits: Any, spawners: Any, curve: Curve) -> None:
    log_alpha, log_peak, sigma = curve_parameters()
    phi = 2 * numpyro.sample("half_phi", dist.Beta(3.0, 2.0)) - 1
    step = numpyro.sample("walk_step", dist.HalfNormal(0.15))

    seen, broods = record.brood_seen, len(record.brood_seen)
    early, later = log_recruits[:-broods], log_recruits[-broods:]
    lags = np.arange(broods)
    powers = jnp.where(lags % 2, phi, 1.0) * (phi**2 + 1e-300) ** (lags // 2)
    autoregressive = (sigma**2 / (1 - phi**2) * powers)[abs(lags[:, None] - lags)]
    covariance = autoregressive + step**2 * record.walk
    residuals = later - log_curve(log_alpha, log_peak, spawners[:broods], curve)
    process = _log_normal_density(
        jnp.where(seen, residuals, later / _IDLE_SPREAD),
        jnp.where(seen[:, None] & seen, covariance, jnp.eye(broods)),
    )
    numpyro.factor("process", process + _normal(early, record.early_log_run, EARLY_SPREAD).sum())


def model(record: Record, ages: tuple[int, ...], curve: Curve) -> None:
    years = len(record.rate)
    broods = years + ages[-1] - ages[0]
    log_recruits = _free("log_recruits", broods)
    returning = jnp.exp(log_recruits)[:, None] * _maiden_shares(record, broods)
    maidens = jnp.stack(
        [returning[ages[-1] - age :, column][:years] for column, age in enumerate(ages)], axis=1
    )
    rate, survival = _harvest_rates(record), _kelt_survival(record)
    before = jnp.exp(
        numpyro.sample("log_first_kelts", dist.Normal(record.early_log_spawners, EARLY_SPREAD))
    )

    # S(t) = (1 - h) (maidens + s S(t - 1)) for all years at once.
    arriving = maidens.sum(axis=1) + (np.arange(years) == 0) * survival * before
    carried = jnp.eye(years) - jnp.eye(years, k=-1) * ((1 - rate) * survival)[:, None]
    spawners = solve_triangular(carried, (1 - rate) * arriving, lower=True, unit_diagonal=True)
    run = numpyro.deterministic("run", spawners / (1 - rate))
    numpyro.deterministic("spawners", spawners)
    _recruitment(record, log_recruits, spawners, curve)

    unstated = numpyro.sample("count_error", dist.LogNormal(np.log(0.15), 0.35))
    error = jnp.where(record.stated_error > 0, record.stated_error, unstated)
    counts = record.counted * _normal(record.log_count, jnp.log(spawners), error)
    killed = jnp.log(jnp.where(record.harvest_seen, rate * run, 1.0))
    harvests = record.harvest_seen * _normal(record.log_harvest, killed, HARVEST_ERROR)
    repeats = survival * jnp.concatenate([before[None], spawners[:-1]])
    shares = jnp.column_stack([maidens, repeats]) / run[:, None]
    scales = record.aged * jnp.log(jnp.where(record.aged > 0, shares, 1.0))
    numpyro.factor("observations", counts.sum() + harvests.sum() + scales.sum())


def starting_point(
    record: Record, ages: tuple[int, ...], stream: np.random.Generator
) -> dict[str, np.ndarray]:
    """Scattered about a steady river, on the unconstrained scale."""
    years, aged = len(record.rate), record.aged[:, :-1].sum(axis=0) + 0.5
    broods = years + ages[-1] - ages[0]
    centres: dict[str, Any] = {
        "log_alpha": 1.0,
        "log_peak": 0.0,
        "sigma": -1.0,
        "half_phi": 0.4,
        "walk_step": -2.5,
        "count_error": -1.7,
        "tau": -1.0,
        "logit_survival": -1.5,
        "survival_sd": -1.0,
        "log_first_kelts": record.early_log_spawners,
        "age_means": np.log(aged / aged.sum()),
        "age_z": np.zeros((broods, len(ages))),
        "log_recruits": np.zeros(broods),
        "rate_z": np.zeros(years),
        "kelt_z": np.zeros(years),
    }
    return {name: at + stream.uniform(-0.5, 0.5, np.shape(at)) for name, at in centres.items()}
