"""What each catch says by itself of its density. It only steers the sampler (recentring.py).

For C fish caught in n passes, with catchability p:

    log density = ln((C + 0.5) / area) - ln(1 - (1 - p)^n)
    variance    = 1 / (C + 0.5) + catch_noise² / n
"""

from dataclasses import dataclass
from typing import Any

import jax.numpy as jnp
import numpy as np

from finnock.brown_trout.model.fast.recentring import Evidence
from finnock.brown_trout.model.fast.visits import Seen, Visits

# A count of 1+ and adults together says this little of either, as a variance of its logarithm.
_POOLED_VARIANCE = 1.0


@dataclass(frozen=True)
class CatchEstimate:
    """Of the fish that were there to be caught, as [stage, place]."""

    log_density: Any
    variance: Any
    is_young: np.ndarray

    def of_population(self, seen: Seen, date_effect: Any, survey_spread: Any) -> Evidence:
        """Of all the fish [stage, place]. For 0+, availability shifts and blurs the estimate."""
        precision = seen.counted / (self.variance + self.is_young * survey_spread**2)
        return Evidence(self.log_density - self.is_young * date_effect, precision)

    def of_survey_effects(self, seen: Seen, date_effect: Any, density: Any) -> Evidence:
        """[place]: what the density [stage, place] and the date leave unexplained of 0+."""
        residual = self.log_density[0] - date_effect - jnp.log(density[0])
        return Evidence(residual, seen.counted[0] / self.variance[0])


def estimate_from_catches(visits: Visits, catchability: Any, catch_noise: Any) -> CatchEstimate:
    fished = visits.seen().fished
    passes = np.maximum(visits.members.T @ fished.sum(axis=1), 1)
    is_pooled = visits.members.sum(axis=1) > 1
    pooling_variance = _POOLED_VARIANCE * (visits.members[is_pooled].T @ fished[is_pooled, 0])

    share_caught = -jnp.expm1(jnp.log1p(-catchability)[:, None] * passes)
    log_density = np.log((visits.caught + 0.5) / visits.area) - jnp.log(share_caught)
    variance = 1 / (visits.caught + 0.5) + pooling_variance + catch_noise**2 / passes
    return CatchEstimate(log_density, variance, visits.is_young)
