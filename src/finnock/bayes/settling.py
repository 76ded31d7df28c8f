"""Samples on, within a bound, until the shared verdict is met."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finnock.bayes.compiled import CompiledNuts, Sampled
from finnock.bayes.diagnostics import convergence, summary_table

MOST_RETRIES = 3
_SHORTER_STEPS = 0.6


@dataclass(frozen=True)
class Settled:
    chains: Sampled
    verdict: pd.DataFrame
    retries: int

    @property
    def converged(self) -> bool:
        return bool(self.verdict["converged"].iloc[0])


def flat(chains: Sampled) -> dict[str, np.ndarray]:
    return {name: site.reshape(-1, *site.shape[2:]) for name, site in chains.draws.items()}


def settle(
    nuts: CompiledNuts,
    chains: Sampled,
    data: Any,
    judged: Callable[[Sampled], Mapping[str, np.ndarray]],
    stream: np.random.Generator,
) -> Settled:
    """After divergences, draw afresh with shorter steps. Otherwise add as many draws again."""
    draws, retries = chains.statistics["diverging"].shape[1], 0
    while True:
        verdict = convergence(summary_table(judged(chains)), chains.divergences)
        settled = Settled(chains, verdict, retries)
        if settled.converged or retries == MOST_RETRIES:
            return settled
        retries += 1
        if chains.divergences:
            kept = chains.statistics["diverging"].shape[1]
            chains = nuts.resume(chains.with_shorter_steps(_SHORTER_STEPS), data, stream, 0, kept)
        else:
            chains = chains.followed_by(nuts.resume(chains, data, stream, 0, draws))
