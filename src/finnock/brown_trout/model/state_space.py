"""The state-space model for NumPyro. docs/brown-trout.md has its equations.

A log density that is sampled as it stands makes a funnel with the process noise, and one sampled as
its noise alone is pinned tight by a good catch. So each is sampled as a standard score around a
weighted mean of what its catch and the life cycle say. The posterior is the same either way.
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import pandas as pd

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.lanes import Lanes
from finnock.brown_trout.model.life_cycle import LifeCycle, Year
from finnock.brown_trout.model.observations import Observations, Seen
from finnock.brown_trout.model.parameters import levels as levels_of
from finnock.brown_trout.model.top_level import TopLevel
from finnock.brown_trout.settings import Priors


def _scores(name: str, shape: tuple[int, ...]) -> Any:
    return numpyro.sample(name, dist.ImproperUniform(dist.constraints.real, (), shape))


def _add_normal(name: str, gap: Any, spread: Any, scale: Any) -> None:
    """The density of a normal `gap`, with the Jacobian of its being built as scale × score."""
    numpyro.factor(name, (jnp.log(scale / spread) - (gap / spread) ** 2 / 2).sum())


def _log_after(year: Year, logs: Any) -> Any:
    return jnp.log(jnp.stack(year.after(list(jnp.exp(logs)))))


class StateSpaceModel:
    def __init__(self, design: Design, priors: Priors) -> None:
        self.design, self.first_density = design, priors.first_density
        self.top, self.lanes = TopLevel(design, priors), Lanes(design.cells)
        self.cells = self.lanes.cells
        self.observations = Observations(design, self.lanes)
        self.first = self.cells["first"].to_numpy()
        self.lateness = self.observations.months - design.usual_months
        self.reach = self.cells["reach"].to_numpy()
        self.shape = (len(design.stages), len(self.cells))

    def __call__(self, seen: Seen) -> None:
        design = self.design
        values, by_reach = self.top.sample()
        in_cells = jnp.stack(list(by_reach.values()))[:, self.reach]
        rates = values | dict(zip(by_reach, in_cells, strict=True))
        catchability, noise = (
            jnp.stack([values[f"{stage}_{kind}"] for stage in design.stages])
            for kind in ("catchability", "process_noise")
        )
        estimate, variance = self.observations.own_estimates(catchability, values["catch_noise"])
        young = (np.arange(len(design.stages)) == 0)[:, None]
        by_date = values.get("availability_slope", 0) * self.lateness
        spread = values.get("availability_spread", 0)
        precision = seen.counted / (variance + young * spread**2)
        density = self._densities(rates, noise, estimate - young * by_date, precision)
        available = self._at_visits(density, rates)
        if design.full:
            surprise = estimate[0] - by_date - jnp.log(available[0])
            by_survey = self._survey_effects(surprise, seen.counted[0] / variance[0], spread)
            availability = jnp.exp(by_date + by_survey)
            numpyro.deterministic("availability", availability[self.observations.visit])
            available *= jnp.where(young, availability, 1)
        numpyro.factor(
            "catches",
            self.observations.log_likelihood(seen, available, catchability, values["catch_noise"]),
        )

    def _densities(self, rates: dict[str, Any], noise: Any, estimate: Any, precision: Any) -> Any:
        """[stage, slot], given each visit's own estimate of its log and the precision of that."""
        design, first, months = self.design, self.first, self.cells["months"].to_numpy()
        cycle = LifeCycle(rates, design.emergence_months, design.pooled, jnp)
        year = cycle.year(self._before(months, np), months, self.cells["velocity"].to_numpy())
        spread = jnp.where(first, self.first_density.spread, noise[:, None])
        known, weighted = self._by_slot(precision), self._by_slot(precision * estimate)
        total = known + spread**-2
        scale, weight, from_catches = jax.lax.rsqrt(total), spread**-2 / total, weighted / total
        lasting, drift = rates.get("persistence", 0.0), jnp.zeros(self.shape)
        if design.full:
            guess = from_catches + weight * self._rough()
            departure = guess - _log_after(year, self._before(guess, jnp))
            surprise = (departure - lasting * self._before(departure, jnp)) / (1 - lasting)
            worth = ~first * known * weight * (1 - lasting) ** 2
            drift = (1 - lasting) * self._levels(rates, surprise, worth)
        own = from_catches + scale * _scores("states", self.shape)
        logs, expected = self._year_by_year(year, own, weight, drift, lasting)
        _add_normal("process", logs - expected, spread, scale)
        density = jnp.exp(logs)
        numpyro.deterministic("density", density[:, self.lanes.slot])
        return density

    def _before(self, values: Any, xp: Any) -> Any:
        """Each slot's year before. A reach's first year stands in for its own."""
        return xp.where(self.first, values, xp.roll(values, self.lanes.width, axis=-1))

    def _year_by_year(self, year: Year, own: Any, weight: Any, drift: Any, lasting: Any) -> Any:
        """The log densities, own + weight × expected, and what was expected: [stage, slot] each."""
        stages, usual = self.shape[0], np.log(self.first_density.median)
        parts, structure = jax.tree.flatten(year)
        varying = [index for index, part in enumerate(parts) if jnp.ndim(part)]
        rows = jnp.vstack([own, weight, drift, self.first, *(parts[index] for index in varying)])

        def step(last: Any, row: Any) -> Any:
            own, weight, drift = row[: 3 * stages].reshape(3, stages, -1)
            first, now = row[3 * stages] > 0, dict(zip(varying, row[3 * stages + 1 :], strict=True))
            this_year = jax.tree.unflatten(structure, [now.get(*part) for part in enumerate(parts)])
            start = own + weight * usual
            by_cycle = _log_after(this_year, jnp.where(first, start, last[0]))
            expected = jnp.where(first, usual, by_cycle + lasting * last[1] + drift)
            logs = own + weight * expected
            return jnp.stack([logs, logs - by_cycle]), jnp.stack([logs, expected])

        by_step = rows.reshape(len(rows), self.lanes.steps, -1).transpose(1, 0, 2)
        found = jax.lax.scan(
            jax.checkpoint(step, prevent_cse=False),
            jnp.zeros((2, stages, self.lanes.width)),
            by_step,
        )[1]
        return found.transpose(1, 2, 0, 3).reshape(2, *self.shape)

    def _levels(self, rates: dict[str, Any], surprise: Any, worth: Any) -> Any:
        """Log levels [stage, slot], around what a reach's weighted mean surprise says of them."""
        names = levels_of(self.design)
        spread = jnp.stack([rates[f"{name}_spread"] for name in names])[:, None]
        known, weighted = jnp.split(self._by_reach(jnp.vstack([worth, worth * surprise])), 2)
        total = known + spread**-2
        scale = jax.lax.rsqrt(total)
        logs = weighted / total + scale * _scores("levels", total.shape)
        _add_normal("level_effects", logs, spread, scale)
        for name, own in zip(names, logs, strict=True):
            numpyro.deterministic(f"reach_{name}", jnp.exp(own))
        return logs[:, self.reach]

    def _survey_effects(self, surprise: Any, precision: Any, spread: Any) -> Any:
        total = precision + spread**-2
        scale = jax.lax.rsqrt(total)
        effects = precision * surprise / total + scale * _scores("surveys", self.lateness.shape)
        _add_normal("survey_effects", effects, spread, scale)
        return effects

    def _by_slot(self, values: Any) -> Any:
        return values.reshape(self.shape[0], -1, self.shape[1]).sum(axis=1)

    def _by_reach(self, values: Any) -> Any:
        return jax.ops.segment_sum(values.T, self.reach, len(self.design.reaches)).T

    def _rough(self) -> np.ndarray:
        """Each reach's mean log catch, as [stage, slot]."""
        counted = self.observations.seen().counted
        logs = counted * np.log((self.observations.caught + 0.5) / self.observations.area)
        total, visits = (
            pd.DataFrame(self._by_slot(part).T).groupby(self.reach).transform("sum")
            for part in (logs, counted)
        )
        return np.asarray(total / np.maximum(visits, 1)).T

    def _at_visits(self, density: Any, rates: dict[str, Any]) -> Any:
        """[stage, visit]. Only a later visit in one year needs the model to move on."""
        if self.observations.rounds == 1:
            return density
        cycle = LifeCycle(rates, self.design.emergence_months, self.design.pooled, jnp)
        ends = self.observations.months.reshape(self.observations.rounds, -1)[1:]
        later = jnp.stack(cycle.later(list(density), self.cells["months"].to_numpy(), ends))
        return jnp.hstack([density, later.reshape(len(density), -1)])

    def starting_point(self, stream: np.random.Generator) -> dict[str, np.ndarray]:
        """States near the catches, and parameters scattered so that chains start apart."""
        point = self.top.starting_point(stream) | {"states": stream.normal(0, 0.3, self.shape)}
        if self.design.full:
            point["surveys"] = stream.normal(0, 0.3, self.lateness.shape)
            point["levels"] = stream.normal(0, 0.3, (self.shape[0], len(self.design.reaches)))
        return point
