"""The catches as arrays, their likelihood, and what each says by itself of its density."""

from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax.scipy.special import gammaln

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.lanes import Lanes

# A count of 1+ and adults together says this little of either, as a variance of its logarithm.
_POOLED_VARIANCE = 1.0


class Seen(NamedTuple):
    """Which catches a fit may use. Holding some out changes no shape, so nothing compiles again.

    `fished` is [class, pass, visit], `frequency` counts each distinct catch, and `counted` is
    [stage, visit].
    """

    fished: Any
    frequency: Any
    counted: Any


def _stirling_rest(x: Any) -> Any:
    """ln Γ(x) - x ln x + x, by its series where the three terms would cancel."""
    small, large = jnp.minimum(x, 8), jnp.maximum(x, 8)
    series = jnp.log(2 * np.pi / large) / 2 + 1 / (12 * large) - large**-3 / 360
    return jnp.where(x < 8, gammaln(small) - small * jnp.log(small) + small, series)


class Observations:
    """Visits lie in rounds of slots: a year's first survey in the first round, and so on. Gaps
    are masked, since JAX gathers slowly. `visit` gives the place of each of the design's visits.
    """

    def __init__(self, design: Design, lanes: Lanes) -> None:
        catches, visits, slots = design.catches, design.visits, len(lanes.cells)
        rounds = visits.groupby("cell").cumcount().to_numpy()
        self.visit, self.rounds = rounds * slots + lanes.slot[visits["cell"]], rounds.max() + 1
        self.kind, kinds = pd.factorize(catches["age_class"])
        self.members = design.members(pd.Series(kinds)).T.astype(float)
        self.place = self.kind, catches["pass"].to_numpy() - 1, self.visit[catches["visit"]]
        self.counts = np.zeros((len(kinds), catches["pass"].max(), self.rounds * slots))
        self.counts[self.place] = catches["count"]
        self.distinct, self.distinct_of = np.unique(catches["count"], return_inverse=True)
        self.area = np.ones(self.rounds * slots)
        self.months = np.tile(np.array(lanes.cells["months"], float), self.rounds)
        self.area[self.visit], self.months[self.visit] = visits["area_m2"] / 100, visits["months"]
        shares = self.members / self.members.sum(axis=1, keepdims=True)
        self.caught = shares.T @ self.counts.sum(axis=1)
        self.passes = np.maximum(self.members.T @ self.seen().fished.sum(axis=1), 1)
        pooled = self.members.sum(axis=1) > 1
        self.unsure = _POOLED_VARIANCE * (self.members[pooled].T @ self.seen().fished[pooled, 0])

    def seen(self, used: pd.Series | None = None) -> Seen:
        """From a mark on each row of the catches; all of them by default."""
        marks = np.ones(len(self.kind)) if used is None else used.to_numpy(float)
        fished = np.zeros_like(self.counts)
        fished[self.place] = marks
        counted = np.minimum(self.members.T @ fished.sum(axis=1), 1)
        return Seen(fished, np.bincount(self.distinct_of, marks), counted)

    def own_estimates(self, catchability: Any, catch_noise: Any) -> tuple[Any, Any]:
        """Each visit's log density from its catch alone, and its variance: [stage, visit]."""
        share_caught = -jnp.expm1(jnp.log1p(-catchability)[:, None] * self.passes)
        estimate = np.log((self.caught + 0.5) / self.area) - jnp.log(share_caught)
        return estimate, 1 / (self.caught + 0.5) + self.unsure + catch_noise**2 / self.passes

    def log_likelihood(
        self, seen: Seen, available: Any, catchability: Any, catch_noise: Any
    ) -> Any:
        """Negative binomial counts in each pass, up to a constant, from densities [stage, visit].

        Each term is arranged to be near 0 at a good fit, so that little precision is lost.
        """
        size, counts = 1 / catch_noise**2, self.counts
        chance = catchability[:, None] * (1 - catchability[:, None]) ** np.arange(counts.shape[1])
        by_stage = (available * self.area)[:, None] * chance[..., None]
        mean = jnp.stack([sum(by_stage[s] for s in np.flatnonzero(own)) for own in self.members])
        gap = (counts + size) * jnp.log1p((mean - counts) / (counts + size))
        terms = counts * jnp.log(mean / np.maximum(counts, 1)) - gap
        shapes = _stirling_rest(self.distinct + size) - _stirling_rest(size)
        return (seen.fished * terms).sum() + seen.frequency @ shapes
