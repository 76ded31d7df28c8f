"""The multi-patch Leslie model: the paper's equations 15 to 18, censused in September."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.settings import Rates
from finnock.matrix import MatrixModel

AGE_CLASSES = 6


@dataclass(frozen=True)
class Model:
    """Numbers are [age class, patch], or [age class, patch, variant]; class 0 is the juveniles.

    `adult_survival` is [adult age, patch]. `young_survival` is a factor by patch on the survival
    of larvae and juveniles.
    """

    network: Network
    rates: Rates
    adult_survival: np.ndarray
    young_survival: np.ndarray

    @classmethod
    def with_factors(
        cls, network: Network, rates: Rates, factors: np.ndarray | float = 1
    ) -> "Model":
        ones = np.ones(len(network))
        return cls(network, rates, np.outer(rates.adult_survival, factors * ones), ones)

    @classmethod
    def from_tables(
        cls, patches: pd.DataFrame, links: pd.DataFrame, factors: pd.DataFrame, rates: Rates
    ) -> "Model":
        """The model with survival by patch. `factors` needs a survival_factor column."""
        return cls.with_factors(
            Network.from_tables(patches, links), rates, factors["survival_factor"].to_numpy(float)
        )

    @cached_property
    def drift(self) -> sparse.csr_array:
        """Larvae to the juveniles that they become, [to, from]."""
        return sparse.diags_array(self.young_survival) @ self.network.larval_drift(
            self.rates.larval_drift
        )

    @cached_property
    def dispersal(self) -> sparse.csr_array:
        return self.network.juvenile_dispersal(self.rates.juvenile_dispersal)

    @cached_property
    def juvenile_survival(self) -> np.ndarray:
        return self.rates.juvenile_survival * self.young_survival

    @cached_property
    def offspring(self) -> np.ndarray:
        """Juveniles for each adult, which must survive half a year to spawn. [adult age, patch]."""
        rates = self.rates
        hatched = rates.female_share * rates.fertilisation * rates.larval_survival
        return hatched * self.network.eggs * np.sqrt(self.adult_survival)

    def survival_and_fertility(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Stage age × patches + patch, as in the paper."""
        size, diagonal = len(self.network), sparse.diags_array
        blocks: list[list[sparse.sparray | None]] = [
            [None] * AGE_CLASSES for _ in range(AGE_CLASSES)
        ]
        blocks[0][0] = sparse.csr_array((size, size))
        blocks[1][0] = diagonal(self.juvenile_survival) @ self.dispersal
        for age, survival in enumerate(self.adult_survival, 1):
            blocks[min(age + 1, AGE_CLASSES - 1)][age] = diagonal(survival)
        births = sparse.hstack(
            [blocks[0][0], *(self.drift @ diagonal(row) for row in self.offspring)]
        )
        rest = sparse.csr_array(((AGE_CLASSES - 1) * size, AGE_CLASSES * size))
        return sparse.block_array(blocks, format="csr"), sparse.vstack([births, rest], format="csr")

    def matrix(self) -> sparse.csr_array:
        survival, fertility = self.survival_and_fertility()
        return survival + fertility

    def dense(self) -> MatrixModel:
        """For `finnock.matrix.analyse`, on networks of up to a few hundred patches."""
        return MatrixModel(*(part.toarray() for part in self.survival_and_fertility()))

    def step(self, numbers: np.ndarray, recruits: np.ndarray | None = None) -> np.ndarray:
        """One year on. `recruits` replaces the juveniles that disperse and survive to be adults."""
        wide = (..., *[None] * (numbers.ndim - 2))
        following = np.empty_like(numbers)
        following[0] = self.drift @ np.einsum("ap,ap...->p...", self.offspring, numbers[1:])
        following[1] = (
            self.juvenile_survival[wide] * (self.dispersal @ numbers[0])
            if recruits is None
            else recruits
        )
        np.multiply(self.adult_survival[:-1][wide], numbers[1:-1], out=following[2:])
        following[-1] += self.adult_survival[-1][wide] * numbers[-1]
        return following

    def after_years(self, numbers: np.ndarray) -> np.ndarray:
        for _ in range(self.rates.years):
            numbers = self.step(numbers)
        return numbers

    def lifetime_offspring(self, growth_rates: np.ndarray) -> np.ndarray:
        """Of a settled juvenile, each discounted by λ for every year of waiting. [patch, λ]."""
        alive = np.cumprod(np.vstack([self.juvenile_survival, self.adult_survival[:-1]]), axis=0)
        young = alive * self.offspring
        discounts = growth_rates ** -np.arange(2.0, AGE_CLASSES + 1)[:, None]
        open_ended = (
            young[-1][:, None]
            * discounts[-1]
            / (1 - self.adult_survival[-1][:, None] / growth_rates)
        )
        return young[:-1].T @ discounts[:-1] + open_ended

    def isolated_growth_rates(self) -> np.ndarray:
        """Each patch's λ if nothing entered or left it."""
        leslie = np.zeros((len(self.network), AGE_CLASSES, AGE_CLASSES))
        leslie[:, 0, 1:] = (self.young_survival * self.offspring).T
        leslie[:, range(1, AGE_CLASSES), range(AGE_CLASSES - 1)] = np.vstack(
            [self.juvenile_survival, self.adult_survival[:-1]]
        ).T
        leslie[:, -1, -1] = self.adult_survival[-1]
        return np.abs(np.linalg.eigvals(leslie)).max(axis=1)


def starting_numbers(network: Network, rates: Rates, density: np.ndarray | float) -> np.ndarray:
    """So many fish per 100 m², in the mix of ages of a steady population."""
    ages = np.cumprod([1, rates.juvenile_survival, *rates.adult_survival[:-1]])
    return np.outer(ages / ages.sum(), density * network.area / 100)


def filled_densities(network: Network, observed: np.ndarray) -> np.ndarray:
    """A patch that was not observed gets the mean."""
    seen = np.isfinite(observed) & bool(np.nansum(observed))
    return np.where(seen, observed, mean_density(network, observed))


def mean_density(network: Network, observed: np.ndarray) -> float:
    """Over the area of the observed patches; 100 per 100 m² if no fish were observed."""
    seen = np.isfinite(observed)
    return (
        float(np.average(observed[seen], weights=network.area[seen]))
        if np.nansum(observed)
        else 100.0
    )
