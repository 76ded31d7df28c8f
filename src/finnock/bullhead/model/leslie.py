"""The multi-patch Leslie model of Chaumot et al. (2006), equations 15 to 18.

The census is in September. With n₁ the juveniles and n₂ … n₆ the adults, each a vector by patch:

    n₁(t+1) = Dα Σₐ fₐ nₐ(t)          larvae hatch and drift
    n₂(t+1) = s₁ Dβ n₁(t)             juveniles disperse, then survive
    nₐ₊₁(t+1) = sₐ nₐ(t)              adults stay in their patch
    n₆(t+1) = s₅ n₅(t) + s₆ n₆(t)     the last class is open-ended

s is yearly survival, f is `Model.offspring`, and Dα and Dβ are the network's matrices of larval
drift and juvenile dispersal. In arrays, class 0 is the juveniles.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.settings import Rates
from finnock.matrix import MatrixModel
from finnock.matrix.sparse import block_growth_rates

AGE_CLASSES = 6
# Fish per 100 m², for a start that no observation informs.
DEFAULT_DENSITY = 100.0


def for_every_variant(values: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Values by patch, with a last axis added if `numbers` is [age class, patch, variant]."""
    return values[..., None] if numbers.ndim == 3 else values


@dataclass(frozen=True)
class Model:
    """Numbers of fish are [age class, patch], or [age class, patch, variant].

    `adult_survival` is a yearly probability, [adult age, patch]. `young_survival` is a factor on
    the survival of larvae and juveniles, [patch].
    """

    network: Network
    rates: Rates
    adult_survival: np.ndarray
    young_survival: np.ndarray

    @classmethod
    def with_factors(
        cls, network: Network, rates: Rates, factors: np.ndarray | float = 1
    ) -> "Model":
        """Adult survival is that of the age times the factor of the patch."""
        ones = np.ones(len(network))
        adult_survival = np.outer(rates.adult_survival, factors * ones)
        return cls(network, rates, adult_survival, young_survival=ones)

    @classmethod
    def from_tables(
        cls, patches: pd.DataFrame, links: pd.DataFrame, factors: pd.DataFrame, rates: Rates
    ) -> "Model":
        """The model with survival by patch. `factors` needs a survival_factor column."""
        network = Network.from_tables(patches, links)
        return cls.with_factors(network, rates, factors["survival_factor"].to_numpy(float))

    @cached_property
    def drift(self) -> sparse.csr_array:
        """Larvae to the juveniles that they become, [to, from]."""
        larval_drift = self.network.larval_drift(self.rates.larval_drift)
        return sparse.diags_array(self.young_survival) @ larval_drift

    @cached_property
    def dispersal(self) -> sparse.csr_array:
        """The shares of juveniles that move, [to, from]."""
        return self.network.juvenile_dispersal(self.rates.juvenile_dispersal)

    @cached_property
    def juvenile_survival(self) -> np.ndarray:
        return self.rates.juvenile_survival * self.young_survival

    @cached_property
    def offspring(self) -> np.ndarray:
        """Juveniles for each adult, [adult age, patch].

        fₐ = female share × fertilisation × larval survival × eggsₐ × √sₐ. The root is there
        because an adult must survive half a year to spawn.
        """
        rates = self.rates
        juveniles_per_egg = rates.female_share * rates.fertilisation * rates.larval_survival
        return juveniles_per_egg * self.network.eggs * np.sqrt(self.adult_survival)

    def survival_and_fertility(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Both are [to, from]. A stage's number is age class × patches + patch, as in the paper."""
        patches = len(self.network)
        zeros = sparse.csr_array((patches, patches))

        blocks: list[list[sparse.sparray | None]] = [
            [None] * AGE_CLASSES for _ in range(AGE_CLASSES)
        ]
        blocks[0][0] = zeros
        blocks[1][0] = sparse.diags_array(self.juvenile_survival) @ self.dispersal
        for age, survival in enumerate(self.adult_survival, 1):
            next_age = min(age + 1, AGE_CLASSES - 1)
            blocks[next_age][age] = sparse.diags_array(survival)

        births = [self.drift @ sparse.diags_array(offspring) for offspring in self.offspring]
        juvenile_rows = sparse.hstack([zeros, *births])
        adult_rows = sparse.csr_array(((AGE_CLASSES - 1) * patches, AGE_CLASSES * patches))
        fertility = sparse.vstack([juvenile_rows, adult_rows], format="csr")
        return sparse.block_array(blocks, format="csr"), fertility

    def matrix(self) -> sparse.csr_array:
        survival, fertility = self.survival_and_fertility()
        return survival + fertility

    def dense(self) -> MatrixModel:
        """For `finnock.matrix.analyse`, on networks of up to a few hundred patches."""
        survival, fertility = self.survival_and_fertility()
        return MatrixModel(survival.toarray(), fertility.toarray())

    def growth_rate(self) -> float:
        """λ, the matrix's dominant eigenvalue."""
        _, block_rates = block_growth_rates(self.matrix())
        return float(block_rates.max())

    def step(self, numbers: np.ndarray, recruits: np.ndarray | None = None) -> np.ndarray:
        """One year on. `recruits` replaces the juveniles that disperse and survive to be adults."""
        if recruits is None:
            settled = self.dispersal @ numbers[0]
            recruits = for_every_variant(self.juvenile_survival, numbers) * settled
        adult_survival = for_every_variant(self.adult_survival, numbers)
        larvae = np.einsum("ap,ap...->p...", self.offspring, numbers[1:])  # summed over ages

        next_year = np.empty_like(numbers)
        next_year[0] = self.drift @ larvae
        next_year[1] = recruits
        np.multiply(adult_survival[:-1], numbers[1:-1], out=next_year[2:])
        next_year[-1] += adult_survival[-1] * numbers[-1]
        return next_year

    def after_years(self, numbers: np.ndarray) -> np.ndarray:
        for _ in range(self.rates.years):
            numbers = self.step(numbers)
        return numbers

    def _survival_to_next_class(self) -> np.ndarray:
        """s₁ … s₅, [age class, patch]."""
        return np.vstack([self.juvenile_survival, self.adult_survival[:-1]])

    def lifetime_offspring(self, growth_rates: np.ndarray) -> np.ndarray:
        """The offspring of a settled juvenile, discounted at each trial λ. [patch, λ].

        With lₐ the survivorship to age a, this is the sum of the Euler-Lotka equation:
        Σₐ₌₂…₅ lₐ fₐ λ⁻ᵃ + l₆ f₆ λ⁻⁶ / (1 − s₆ / λ).
        """
        survivorship = np.cumprod(self._survival_to_next_class(), axis=0)
        net_fertility = survivorship * self.offspring
        adult_ages = np.arange(2.0, AGE_CLASSES + 1)
        discounts = growth_rates ** -adult_ages[:, None]
        discounted_stay = self.adult_survival[-1][:, None] / growth_rates
        last_class = net_fertility[-1][:, None] * discounts[-1] / (1 - discounted_stay)
        return net_fertility[:-1].T @ discounts[:-1] + last_class

    def isolated_growth_rates(self) -> np.ndarray:
        """Each patch's λ if nothing entered or left it."""
        leslie = np.zeros((len(self.network), AGE_CLASSES, AGE_CLASSES))
        leslie[:, 0, 1:] = (self.young_survival * self.offspring).T
        for age, survival in enumerate(self._survival_to_next_class()):
            leslie[:, age + 1, age] = survival
        leslie[:, -1, -1] = self.adult_survival[-1]
        return np.abs(np.linalg.eigvals(leslie)).max(axis=1)


def starting_numbers(network: Network, rates: Rates, density: np.ndarray | float) -> np.ndarray:
    """[age class, patch]: `density` fish per 100 m², in the mix of ages of a steady population."""
    survivorship = np.cumprod([1, rates.juvenile_survival, *rates.adult_survival[:-1]])
    return np.outer(survivorship / survivorship.sum(), density * network.area / 100)


def filled_densities(network: Network, observed: np.ndarray) -> np.ndarray:
    """A patch that was not observed gets the mean."""
    if not np.nansum(observed):
        return np.full(len(observed), DEFAULT_DENSITY)
    return np.where(np.isfinite(observed), observed, mean_density(network, observed))


def mean_density(network: Network, observed: np.ndarray) -> float:
    """Fish per 100 m² over the area of the observed patches; the default if none were seen."""
    if not np.nansum(observed):
        return DEFAULT_DENSITY
    is_observed = np.isfinite(observed)
    return float(np.average(observed[is_observed], weights=network.area[is_observed]))
