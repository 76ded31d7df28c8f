"""Densities, levels and survey effects, sampled as standard scores about where they should lie.

The model says x ~ Normal(expected, spread). Sampled as it stands, x makes a funnel with its
spread. Sampled as (x - expected) / spread, it is pinned tight by a good catch. So, given a rough
estimate of x from the catches and the precision (1 / variance) of that, NUTS samples z in

    total     = precision + 1 / spread²
    shrinkage = (1 / spread²) / total
    scale     = 1 / sqrt(total)
    x         = precision * estimate / total + shrinkage * expected + scale * z

If the estimate were exactly normal, z would be standard normal whatever the spread.

The posterior is unchanged, because this is only a change of variable. z has no prior of its own:
x gets the model's normal density, times the Jacobian dx/dz = scale. Each x is built from its own z
and from what was built before it (parameters, levels, years in order, then survey effects), so the
whole Jacobian is triangular and its determinant is the product of the scales. The catches are not
used twice: a poor estimate makes sampling slower, and does nothing else.
"""

from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import pandas as pd

from finnock.brown_trout.model.fast.lanes import Lanes
from finnock.brown_trout.model.fast.visits import Visits
from finnock.brown_trout.model.fast.year_loop import log_after
from finnock.brown_trout.model.life_cycle import Year


@dataclass(frozen=True)
class Evidence:
    """Rough estimates on the log scale. The precision is 0 where nothing was counted."""

    estimate: Any
    precision: Any


@dataclass(frozen=True)
class Centring:
    """The terms above for the log densities, each [stage, slot]."""

    catch_precision: Any
    shrinkage: Any
    scale: Any
    from_catches: Any  # precision * estimate / total

    def sample_offsets(self) -> Any:
        """All of x but shrinkage * expected, which must wait for the year before."""
        return self.from_catches + self.scale * sample_scores("states", self.scale.shape)


def sample_scores(site: str, shape: tuple[int, ...]) -> Any:
    """Numbers for NUTS to move, which add nothing to the log posterior by themselves."""
    return numpyro.sample(site, dist.ImproperUniform(dist.constraints.real, (), shape))


def add_normal_density(site: str, deviation: Any, spread: Any, scale: Any) -> None:
    """Add ln Normal(deviation | 0, spread) + ln scale, up to a constant, to the log posterior."""
    numpyro.factor(site, (jnp.log(scale / spread) - (deviation / spread) ** 2 / 2).sum())


def centre_states(population: Evidence, spread: Any, lanes: Lanes) -> Centring:
    """From evidence [stage, place], and the model's spread [stage, slot]."""
    precision = lanes.sum_by_slot(population.precision)
    weighted_estimate = lanes.sum_by_slot(population.precision * population.estimate)
    total = precision + spread**-2
    return Centring(
        catch_precision=precision,
        scale=jax.lax.rsqrt(total),
        shrinkage=spread**-2 / total,
        from_catches=weighted_estimate / total,
    )


def level_residuals(
    centring: Centring, year: Year, persistence: Any, visits: Visits, lanes: Lanes
) -> Evidence:
    """What each year [stage, slot] says of its reach's log level L.

    With g[t] = x[t] - f(x[t-1]), the model has g[t] - persistence * g[t-1] =
    (1 - persistence) L + noise. The densities are not yet built, so a guess stands in for x.
    """
    guess = centring.from_catches + centring.shrinkage * _reach_mean_log_catch(visits, lanes)
    gap = guess - log_after(year, lanes.year_before(guess, jnp))
    residual = (gap - persistence * lanes.year_before(gap, jnp)) / (1 - persistence)
    # A first year has no residual. For the others, precision * shrinkage is
    # 1 / (the catch's variance + the process variance).
    catch_precision = ~lanes.is_first_year * centring.catch_precision
    return Evidence(residual, catch_precision * centring.shrinkage * (1 - persistence) ** 2)


def sample_log_levels(residuals: Evidence, spread: Any, lanes: Lanes) -> Any:
    """L ~ Normal(0, spread) as [stage, reach], about the weighted mean of a reach's residuals."""
    # Stacked, because one sum by reach costs JAX less than two.
    stacked = jnp.vstack([residuals.precision, residuals.precision * residuals.estimate])
    by_reach = jax.ops.segment_sum(stacked.T, lanes.reach, lanes.reach_count).T
    precision, weighted_estimate = jnp.split(by_reach, 2)
    total = precision + spread**-2
    scale = jax.lax.rsqrt(total)
    log_levels = weighted_estimate / total + scale * sample_scores("levels", total.shape)
    add_normal_density("level_effects", log_levels, spread, scale)
    return log_levels


def sample_survey_effects(residuals: Evidence, spread: Any) -> Any:
    """u ~ Normal(0, spread) as [place], about its survey's residual."""
    total = residuals.precision + spread**-2
    scale = jax.lax.rsqrt(total)
    centre = residuals.precision * residuals.estimate / total
    effects = centre + scale * sample_scores("surveys", total.shape)
    add_normal_density("survey_effects", effects, spread, scale)
    return effects


def _reach_mean_log_catch(visits: Visits, lanes: Lanes) -> np.ndarray:
    """[stage, slot], of fish per 100 m²."""

    def reach_total(values: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(lanes.sum_by_slot(values).T).groupby(lanes.reach).transform("sum")

    counted = visits.seen().counted
    log_catch = counted * np.log((visits.caught + 0.5) / visits.area)
    return np.asarray(reach_total(log_catch) / np.maximum(reach_total(counted), 1)).T
