"""The top-level parameters and each reach's own, as the sampler sees them."""

from typing import Any

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import (
    expected_log_rate,
    model_parameters,
    varying_rates,
)
from finnock.brown_trout.settings import Priors


class TopLevel:
    """All are sampled as standard scores, which are nearly uncorrelated."""

    def __init__(self, design: Design, priors: Priors) -> None:
        self.design, self.parameters = design, model_parameters(design, priors)
        self.free = [parameter for parameter in self.parameters if parameter.spread]
        self.by_reach = varying_rates(design)
        predictors = np.column_stack(
            [np.ones(len(design.reaches)), design.covariates.to_numpy(float)]
        )
        self.rotation = np.linalg.qr(predictors, "complete").Q
        sizes = {
            "reach_trends": min(predictors.shape),
            "reach_rest": len(predictors) - min(predictors.shape),
        }
        self.reach_sites = {
            name: (len(self.by_reach), size) for name, size in sizes.items() if size
        }

    def sample(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Values by name; and [reach] of those that differ between reaches."""
        values = self._values(self._top_level_scores())
        return values, self._reach_values(values)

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

    def _reach_values(self, values: dict[str, Any]) -> dict[str, Any]:
        """The scores are rotated so that the few which mimic the covariates come first, and can
        share the top-level parameters' dense mass matrix."""
        parts = [
            numpyro.sample(name, dist.Normal().expand(shape).to_event(2))
            for name, shape in self.reach_sites.items()
        ]
        by_reach = {}
        for name, score in zip(self.by_reach, jnp.hstack(parts) @ self.rotation.T, strict=True):
            expected = expected_log_rate(values, name, self.design.covariates, jnp)
            own = jnp.exp(expected + values[f"{name}_spread"] * score)
            by_reach[name] = numpyro.deterministic(f"reach_{name}", own)
        return by_reach

    def starting_point(self, stream: np.random.Generator) -> dict[str, np.ndarray]:
        return {
            "top": stream.normal(0, 0.5, len(self.free)),
            **{name: stream.normal(0, 0.2, shape) for name, shape in self.reach_sites.items()},
        }
