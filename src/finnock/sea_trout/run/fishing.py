"""What a fishing rule does to the run's eggs and growth, and what it lets anglers keep."""

from dataclasses import dataclass

import numpy as np

from finnock.sea_trout.run.lives import Run
from finnock.sea_trout.settings import Harvest

_MOST_NEWTON_STEPS = 50


@dataclass(frozen=True)
class Rules:
    """One fishery, under one slot or under a slot for each variant, as [variant, 1]."""

    harvest_rate: float
    release_mortality: float
    shortest: np.ndarray | float
    longest: np.ndarray | float

    @classmethod
    def of(cls, rule: Harvest) -> "Rules":
        longest = rule.max_length or np.inf
        return cls(rule.harvest_rate, rule.release_mortality, rule.min_length, longest)

    def legal(self, lengths: np.ndarray) -> np.ndarray:
        return (lengths >= self.shortest) & (lengths <= self.longest)

    def escape(self, lengths: np.ndarray, current_rate: float) -> np.ndarray:
        """The chance of surviving one run, relative to the harvest that the sample lived under."""
        killed = self.harvest_rate * np.array([self.release_mortality, 1])
        released, kept = (1 - killed) / (1 - current_rate)
        return np.where(self.legal(lengths), kept, released)


def _summed(shares: np.ndarray, factors: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """(shares × factors) @ columns, without a large product where variants share the factors."""
    if factors.ndim == 1:
        return shares @ (factors[:, None] * columns)
    return (shares * factors) @ columns


def growth_ratio(terms: np.ndarray) -> np.ndarray:
    """The x that solves Σ terms[a] x^−a = 1, for [variant, a]; 0 where no eggs are left.

    The logarithm of the sum is convex in log x, so Newton's method converges from anywhere.
    """
    years, rate = np.arange(terms.shape[1]), np.zeros(len(terms))
    alive = terms.sum(axis=1) != 0
    terms = np.where(alive[:, None], terms, 1)
    for _ in range(_MOST_NEWTON_STEPS):
        discounted = terms * np.exp(-np.outer(rate, years))
        total = discounted.sum(axis=1)
        step = np.log(total) * total / (discounted @ years) * alive
        rate += step
        if not (np.abs(step) > 1e-7).any():
            break
    return np.where(alive, np.exp(rate), 0)


def effects(run: Run, rules: Rules, current_rate: float = 0) -> dict[str, np.ndarray]:
    """Each as [variant], from the same number of young as in the sampled run.

    `catch` is the fish kept as a share of that run, and `catch_weight` the same with each fish
    weighed by the cube of its length.
    """
    lives = run.lives
    escape, legal = rules.escape(lives.length, current_rate), rules.legal(lives.length)
    sizes = np.column_stack([np.ones(len(lives)), lives.length**3])
    terms = _summed(run.egg_shares, escape, lives.by_years)
    kept = _summed(run.fish_shares, legal, sizes)
    if len(back := lives.repeaters):
        earlier = rules.escape(run.earlier_lengths, current_rate)
        lost = 1 - np.multiply.reduceat(earlier, lives.first_earlier_run, axis=1)
        eggs, fish = run.repeaters_shares
        terms -= _summed(eggs * lost, escape[..., back], lives.by_years[back])
        kept -= _summed(fish * lost, legal[..., back], sizes[back])
    # Taking the lost from the whole leaves rounding where nothing is left.
    terms[terms < 1e-14] = 0
    catch = rules.harvest_rate * np.maximum(kept, 0) / (run.fish_shares @ sizes)
    return {
        "growth_ratio": growth_ratio(terms),
        "eggs_change": terms.sum(axis=1) - 1,
        "catch": catch[:, 0],
        "catch_weight": catch[:, 1],
    }
