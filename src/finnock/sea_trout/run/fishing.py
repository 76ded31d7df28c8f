"""What a fishing rule does to the run's eggs and growth, and what it lets anglers keep."""

from dataclasses import dataclass

import numpy as np

from finnock.sea_trout.run.lives import Run
from finnock.sea_trout.run.sea import UNCHANGED, Sea
from finnock.sea_trout.settings import Harvest

EFFECTS = ("growth_ratio", "eggs_change", "catch", "catch_weight")
_MOST_NEWTON_STEPS = 50
_NEWTON_TOLERANCE = 1e-7
_ROUNDING = 1e-14


@dataclass(frozen=True)
class Rules:
    """One fishery. Its slot (mm) is one for all variants, or one for each, as [variant, 1]."""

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
        if_legal = (1 - self.harvest_rate) / (1 - current_rate)
        if_released = (1 - self.harvest_rate * self.release_mortality) / (1 - current_rate)
        return np.where(self.legal(lengths), if_legal, if_released)


NO_FISHING = Rules(harvest_rate=0, release_mortality=0, shortest=0, longest=np.inf)


def _summed(shares: np.ndarray, factors: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """(shares × factors) @ columns, without a large product where variants share the factors."""
    if factors.ndim == 1:
        return shares @ (factors[:, None] * columns)
    return (shares * factors) @ columns


def growth_ratio(terms: np.ndarray) -> np.ndarray:
    """The x that solves Σ terms[a] x^−a = 1, for [variant, a]; 0 where no eggs are left.

    The logarithm of the sum is convex in log x, so Newton's method converges from anywhere.
    """
    years = np.arange(terms.shape[1])
    has_eggs = terms.sum(axis=1) != 0
    terms = np.where(has_eggs[:, None], terms, 1)
    log_ratio = np.zeros(len(terms))
    for _ in range(_MOST_NEWTON_STEPS):
        discounted = terms * np.exp(-np.outer(log_ratio, years))
        total = discounted.sum(axis=1)
        step = np.where(has_eggs, np.log(total) * total / (discounted @ years), 0)
        log_ratio += step
        if not (np.abs(step) > _NEWTON_TOLERANCE).any():
            break
    return np.where(has_eggs, np.exp(log_ratio), 0)


def effects(
    run: Run, rules: Rules, current_rate: float = 0, sea: Sea = UNCHANGED
) -> dict[str, np.ndarray]:
    """Each of EFFECTS as [variant], from the same number of young as in the sampled run.

    With w a fish's share of the eggs, a its years from egg to egg, and s the product of its
    chances of escape in this run and in all its earlier ones, times what `sea` does to its
    survival and eggs:

    growth_ratio: λ under the rules over λ as sampled, the x of Σ w s x^−a = 1 (Euler-Lotka).
    eggs_change: Σ w s − 1.
    catch: the fish kept, as a share of the sampled run.
    catch_weight: the same, with each fish weighed by the cube of its length.

    Few fish made earlier runs. So the sums are first taken as if none had, and then what the
    repeat spawners lost in those runs is subtracted.
    """
    lives = run.lives
    lengths = sea.length * lives.length
    escape = rules.escape(lengths, current_rate) * (sea.survival * sea.eggs)
    is_legal = rules.legal(lengths) * sea.survival
    count_and_weight = np.column_stack([np.ones(len(lives)), lives.length**3])
    eggs_by_age = _summed(run.egg_shares, escape, lives.by_years)
    legal_fish = _summed(run.fish_shares, is_legal, count_and_weight)

    repeaters = lives.earlier_runs.repeat_spawners
    if len(repeaters):
        earlier_escape = rules.escape(sea.length * run.earlier_lengths, current_rate)
        lost = 1 - np.multiply.reduceat(earlier_escape, lives.earlier_runs.first_of_fish, axis=1)
        eggs_lost = run.repeat_spawner_egg_shares * lost
        fish_lost = run.repeat_spawner_fish_shares * lost
        eggs_by_age -= _summed(eggs_lost, escape[..., repeaters], lives.by_years[repeaters])
        legal_fish -= _summed(fish_lost, is_legal[..., repeaters], count_and_weight[repeaters])
    # Taking the lost from the whole leaves rounding where nothing is left.
    eggs_by_age[eggs_by_age < _ROUNDING] = 0

    sampled_run = run.fish_shares @ count_and_weight
    catch = rules.harvest_rate * np.maximum(legal_fish, 0) / sampled_run
    return {
        "growth_ratio": growth_ratio(eggs_by_age),
        "eggs_change": eggs_by_age.sum(axis=1) - 1,
        "catch": catch[:, 0],
        "catch_weight": catch[:, 1] * sea.length**3,
    }
