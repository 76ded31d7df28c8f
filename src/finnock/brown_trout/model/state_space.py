"""The state-space model for NumPyro. docs/brown-trout.md has its equations."""

from typing import Any

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax.scipy.special import gammaln

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.life_cycle import LifeCycle
from finnock.brown_trout.model.parameters import expected_log_rate, model_parameters, varying_rates
from finnock.brown_trout.settings import Priors


def _stirling_rest(x: Any) -> Any:
    """ln Γ(x) - x ln x + x, by its series where the three terms would cancel."""
    small, large = jnp.minimum(x, 8), jnp.maximum(x, 8)
    series = jnp.log(2 * np.pi / large) / 2 + 1 / (12 * large) - large**-3 / 360
    return jnp.where(x < 8, gammaln(small) - small * jnp.log(small) + small, series)


class StateSpaceModel:
    """What is sampled is chosen to be nearly uncorrelated: standard scores of the top-level
    parameters, and log densities times the chance of being caught, which the catches pin down."""

    def __init__(self, design: Design, priors: Priors) -> None:
        self.design, self.first_density = design, priors.first_density
        self.parameters = model_parameters(design, priors)
        self.free = [parameter for parameter in self.parameters if parameter.spread]
        catches, cells = design.catches, design.cells
        self.in_reach = np.eye(len(design.reaches))[cells["reach"]]
        self.usual_passes = catches.groupby(["cell", "date"])["pass"].max().median()
        visits = catches.groupby(["cell", "date"])
        self.visits, self.visit = visits[["cell", "months", "area_m2"]].first(), visits.ngroup()
        self.counts, self.count_frequency = np.unique(catches["count"], return_counts=True)
        self.rough = self._rough_log_catches()
        predictors = np.column_stack(
            [np.ones(len(design.reaches)), design.covariates.to_numpy(float)]
        )
        self.rotation = np.linalg.qr(predictors, "complete").Q
        sizes = {
            "reach_trends": min(predictors.shape),
            "reach_rest": len(predictors) - min(predictors.shape),
        }
        self.reach_sites = {
            name: (len(varying_rates(design)), size) for name, size in sizes.items() if size
        }

    def __call__(self) -> None:
        design, cells = self.design, self.design.cells
        scores = self._top_level_scores()
        values = self._values(scores)
        by_reach = self._reach_rates(values)
        rates = values | dict(
            zip(by_reach, jnp.stack(list(by_reach.values())) @ self.in_reach.T, strict=True)
        )
        catchability = jnp.stack([values[f"{stage}_catchability"] for stage in design.stages])
        shape = (len(design.stages), len(cells))
        catchable = numpyro.sample(
            "catchable", dist.ImproperUniform(dist.constraints.real, (), shape)
        )
        log_density = catchable - jnp.log1p(-((1 - catchability) ** self.usual_passes))[:, None]
        density = numpyro.deterministic("density", jnp.exp(log_density))

        months, first = cells["months"].to_numpy(), cells["first"].to_numpy()
        cycle = LifeCycle(rates, design.emergence_months, design.pooled, jnp)
        before = jnp.roll(density, 1, axis=1)
        expected = cycle.next_year(
            list(before), np.roll(months, 1), months, cells["velocity"].to_numpy()
        )
        noise = jnp.stack([values[f"{stage}_process_noise"] for stage in design.stages])[:, None]
        centre = jnp.where(first, np.log(self.first_density.median), jnp.log(jnp.stack(expected)))
        spread = jnp.where(first, self.first_density.spread, noise)
        numpyro.factor("process", dist.Normal(centre, spread).log_prob(log_density).sum())
        at_visits = self._at_visits(density, rates)
        numpyro.factor(
            "catches", self._log_likelihood(at_visits, catchability, values["catch_noise"])
        )

    def _top_level_scores(self) -> Any:
        """Catches fix the most fry that emergence can leave, δ / (γ (exp(δt) - 1)), far better
        than δ or γ. Shifting ln γ by a function of δ straightens that ridge, with a Jacobian of 1.
        """
        scores = numpyro.sample(
            "top", dist.ImproperUniform(dist.constraints.real, (), (len(self.free),))
        )
        place = {parameter.name: index for index, parameter in enumerate(self.free)}
        if "emergence_mortality" in place and "emergence_crowding" in place:
            mortality, crowding = place["emergence_mortality"], place["emergence_crowding"]
            deaths = (
                self.free[mortality].value(scores[mortality], jnp) * self.design.emergence_months
            )
            scores = scores.at[crowding].add(
                -jnp.log(jnp.expm1(deaths) / deaths) / self.free[crowding].spread
            )
        numpyro.factor("priors", -scores @ scores / 2)
        return numpyro.deterministic("scores", scores)

    def _values(self, scores: Any) -> dict[str, Any]:
        """Transformed as one vector, since a small operation costs JAX as much as a large one."""
        centre, spread = np.array([(p.centre, p.spread) for p in self.free]).T
        scale, scaled = np.array([p.scale for p in self.free]), centre + spread * scores
        odds = jnp.exp(scaled)
        free = jnp.where(scale == "plain", scaled, odds / (1 + (scale == "logit") * odds))
        fixed = {parameter.name: parameter.value(0.0) for parameter in self.parameters}
        return fixed | dict(zip((p.name for p in self.free), jnp.unstack(free), strict=True))

    def _reach_rates(self, values: dict[str, Any]) -> dict[str, Any]:
        """As standard scores, since a reach's catches say little about any one of its rates.

        The scores are rotated so that the few which mimic the covariates come first, and can share
        the top-level parameters' dense mass matrix.
        """
        design, rates = self.design, varying_rates(self.design)
        parts = [
            numpyro.sample(name, dist.Normal().expand(shape).to_event(2))
            for name, shape in self.reach_sites.items()
        ]
        scores = jnp.hstack(parts) @ self.rotation.T
        by_reach = {}
        for rate, score in zip(rates, scores, strict=True):
            expected = expected_log_rate(values, rate, design.covariates, jnp)
            own = jnp.exp(expected + values[f"{rate}_spread"] * score)
            by_reach[rate] = numpyro.deterministic(f"reach_{rate}", own)
        return by_reach

    def _at_visits(self, density: Any, rates: dict[str, Any]) -> Any:
        """[stage, visit]. Only a second visit in one year needs the model to move on."""
        cell = self.visits["cell"].to_numpy()
        start, end = self.design.cells["months"].to_numpy()[cell], self.visits["months"].to_numpy()
        if (start == end).all():
            return density[:, cell]
        there = {name: value[cell] if jnp.ndim(value) else value for name, value in rates.items()}
        cycle = LifeCycle(there, self.design.emergence_months, self.design.pooled, jnp)
        return jnp.stack(cycle.later(list(density[:, cell]), start, end))

    def _log_likelihood(self, density: Any, catchability: Any, catch_noise: Any) -> Any:
        """Negative binomial counts in each pass, up to a constant.

        Each term is arranged to be near 0 at a good fit, so that single precision is enough.
        """
        catches, size = self.design.catches, 1 / catch_noise**2
        passes = np.arange(catches["pass"].max())
        chance = catchability[:, None] * (1 - catchability[:, None]) ** passes
        expected = (density * self.visits["area_m2"].to_numpy() / 100)[:, None] * chance[..., None]
        total = self.count_frequency @ (_stirling_rest(self.counts + size) - _stirling_rest(size))
        for _, rows in catches.groupby("age_class"):
            stages = np.flatnonzero(self.design.members(rows["age_class"][:1]))
            mean = sum(expected[stage] for stage in stages)
            counts, fished = np.zeros((2, len(passes), len(self.visits)))
            place = rows["pass"] - 1, self.visit[rows.index]
            counts[place], fished[place] = rows["count"], 1
            gap = (counts + size) * jnp.log1p((mean - counts) / (counts + size))
            total += (counts * jnp.log(mean / np.maximum(counts, 1)) - fished * gap).sum()
        return total

    def _rough_log_catches(self) -> np.ndarray:
        """[stage, cell], per 100 m². A year with no survey gets its reach's mean."""
        design, catches = self.design, self.design.catches
        rough = np.empty((len(design.stages), len(design.cells)))
        for stage, members in enumerate(design.members(catches["age_class"])):
            visits = (
                catches[members].groupby(["cell", "date"]).agg({"count": "sum", "area_m2": "first"})
            )
            logs = np.log(100 * (visits["count"] + 0.5) / visits["area_m2"]).groupby("cell").mean()
            logs = logs.reindex(design.cells.index)
            rough[stage] = logs.fillna(
                logs.groupby(design.cells["reach"]).transform("mean")
            ).fillna(1)
        return rough

    def starting_point(self, stream: np.random.Generator) -> dict[str, np.ndarray]:
        """States near the catches, and parameters scattered so that chains start apart."""
        return {
            "top": stream.normal(0, 0.5, len(self.free)),
            "catchable": self.rough + stream.normal(0, 0.1, self.rough.shape),
            **{name: stream.normal(0, 0.2, shape) for name, shape in self.reach_sites.items()},
        }
