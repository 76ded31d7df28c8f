"""Samples on, within a bound, until the shared verdict is met."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finnock.bayes.chains import Sampled
from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.diagnostics import convergence, has_many_divergences, summary_table
from finnock.messages import counted

MOST_RETRIES = 3
_SHORTER_STEPS = 0.6


@dataclass(frozen=True)
class Settled:
    """The last draws, their row from `convergence`, and what each retry did, in words."""

    chains: Sampled
    verdict: pd.DataFrame
    remedies: tuple[str, ...]

    @property
    def retries(self) -> int:
        return len(self.remedies)

    def in_words(self, most: int = MOST_RETRIES) -> str:
        return f"{', then '.join(self.remedies)} (it does so {most} times at most)"

    @property
    def converged(self) -> bool:
        return bool(self.verdict["converged"].iloc[0])


def flat(chains: Sampled) -> dict[str, np.ndarray]:
    """Each site as [draw, ...], with the chains end to end."""
    return {name: site.reshape(-1, *site.shape[2:]) for name, site in chains.draws.items()}


def settle(
    nuts: CompiledNuts,
    chains: Sampled,
    data: Any,
    judged: Callable[[Sampled], Mapping[str, np.ndarray]],
    stream: np.random.Generator,
    most: int = MOST_RETRIES,
) -> Settled:
    """After many divergences, draw afresh with shorter steps. Otherwise add as many draws again.

    chains: what `nuts` has drawn from `data` so far.
    judged: gives the quantities that must converge, each [chain, draw, ...].
    most: how many times to try again. The last verdict is returned, good or bad.
    """
    first_draws = chains.draws_per_chain
    remedies: list[str] = []
    while True:
        verdict = convergence(summary_table(judged(chains)), chains.statistics)
        settled = Settled(chains, verdict, tuple(remedies))
        if settled.converged or settled.retries == most:
            return settled
        if has_many_divergences(chains.statistics):
            remedies.append(f"shorter steps after {counted(chains.divergences, 'divergence')}")
            shortened = chains.with_shorter_steps(_SHORTER_STEPS)
            chains = nuts.resume(shortened, data, stream, discard=0, draws=chains.draws_per_chain)
        else:
            remedies.append(f"{first_draws:,} more draws a chain")
            more = nuts.resume(chains, data, stream, discard=0, draws=first_draws)
            chains = chains.followed_by(more)
