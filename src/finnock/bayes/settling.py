"""Samples on, within a bound, until the shared verdict is met."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finnock.bayes.compiled import CompiledNuts, Sampled
from finnock.bayes.diagnostics import convergence, summary_table
from finnock.messages import counted

MOST_RETRIES = 3
_SHORTER_STEPS = 0.6


@dataclass(frozen=True)
class Settled:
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
    return {name: site.reshape(-1, *site.shape[2:]) for name, site in chains.draws.items()}


def settle(
    nuts: CompiledNuts,
    chains: Sampled,
    data: Any,
    judged: Callable[[Sampled], Mapping[str, np.ndarray]],
    stream: np.random.Generator,
    most: int = MOST_RETRIES,
    divergent_share: float = 0,
) -> Settled:
    """After divergences, draw afresh with shorter steps. Otherwise add as many draws again.

    Up to `divergent_share` of divergent draws are let pass.
    """
    draws, remedies = chains.statistics["diverging"].shape[1], list[str]()
    while True:
        divergent = chains.statistics["diverging"].mean() > divergent_share
        verdict = convergence(summary_table(judged(chains)), chains.divergences * divergent)
        settled = Settled(chains, verdict, tuple(remedies))
        if settled.converged or settled.retries == most:
            return settled
        if divergent:
            remedies.append(f"shorter steps after {counted(chains.divergences, 'divergence')}")
            kept = chains.statistics["diverging"].shape[1]
            chains = nuts.resume(chains.with_shorter_steps(_SHORTER_STEPS), data, stream, 0, kept)
        else:
            remedies.append(f"{draws:,} more draws a chain")
            chains = chains.followed_by(nuts.resume(chains, data, stream, 0, draws))
