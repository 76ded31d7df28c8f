"""What the sampler returns: draws, its statistics, and where it stopped."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

# ArviZ's name for each of the sampler's statistics, and NumPyro's.
STATISTICS = {"diverging": "diverging", "energy": "energy", "n_steps": "num_steps"}
# NUTS doubles a trajectory at most this often, which makes 2**10 - 1 leapfrog steps.
MOST_TREE_DEPTH = 10


class State(NamedTuple):
    """Where the chains stand, with their tuning. Each array begins with the chain.

    z: each latent site's position, on the unconstrained scale.
    inverse_mass: for each group of sites, [chain, size] or, if dense, [chain, size, size].
    log_step: [chain], the natural log of the leapfrog step size.
    """

    z: Any
    inverse_mass: Any
    log_step: Any


@dataclass(frozen=True)
class Sampled:
    """A run of the sampler.

    draws: [chain, draw, ...] for each of the model's latent and deterministic sites.
    statistics: [chain, draw] for each of `STATISTICS`.
    state: where the chains stopped.
    """

    draws: dict[str, np.ndarray]
    statistics: dict[str, np.ndarray]
    state: State

    @property
    def draws_per_chain(self) -> int:
        return int(self.statistics["diverging"].shape[1])

    @property
    def divergences(self) -> int:
        return int(self.statistics["diverging"].sum())

    def with_shorter_steps(self, factor: float) -> "Sampled":
        """To resume from after divergences, with the step size multiplied by `factor`."""
        log_step = self.state.log_step + float(np.log(factor))
        return replace(self, state=self.state._replace(log_step=log_step))

    def followed_by(self, later: "Sampled") -> "Sampled":
        return Sampled(
            _end_to_end(self.draws, later.draws),
            _end_to_end(self.statistics, later.statistics),
            later.state,
        )


def _end_to_end(
    first: dict[str, np.ndarray], second: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    return {name: np.concatenate([first[name], second[name]], axis=1) for name in first}
