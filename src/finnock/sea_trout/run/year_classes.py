"""Good and bad years: how far strong and weak year classes can move an estimate from the run.

A fish caught in year y at age a has the luck exp(σ (u(y − a) + 0.5 e(y, a))). u belongs to its year
class, and is standard normal with autocorrelation 0.6. e is standard normal and independent, as not
all of a year class fares alike. σ is the spread of year classes, a log standard deviation.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from finnock.sea_trout.run.limits import block_size

PRIOR_MEDIAN = 0.45
MOST_MORE_YEARS = 50
_PRIOR_LOG_SD = 0.5
_GRID = np.geomspace(0.1, 1.6, 13)
_AUTOCORRELATION = 0.6
_INDEPENDENT_LUCK = 0.5
_DRAWS = 400
_TABLES_FOR_EACH_SPREAD = 100
# Keeps the likelihood finite where every simulated table is alike.
_LEAST_MISFIT_SD = 0.05


@dataclass(frozen=True)
class Spread:
    """σ for each draw, and what set it: "config", "prior", "data" or "data and prior"."""

    draws: np.ndarray
    source: str


@dataclass(frozen=True)
class AgeTable:
    """A sample by year of capture and age.

    years, ages: those that occur, in rising order.
    year_of_fish, age_of_fish: [fish], places in those.
    weights: [fish], the measured fish that each stands for.
    """

    years: np.ndarray
    ages: np.ndarray
    year_of_fish: np.ndarray
    age_of_fish: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, years: np.ndarray, ages: np.ndarray, weights: np.ndarray) -> "AgeTable":
        distinct_years, year_of_fish = np.unique(years, return_inverse=True)
        distinct_ages, age_of_fish = np.unique(ages, return_inverse=True)
        return cls(distinct_years, distinct_ages, year_of_fish, age_of_fish, weights)

    def summed(self, amounts: np.ndarray) -> np.ndarray:
        """[year, age], from [fish]."""
        table = np.zeros((len(self.years), len(self.ages)))
        np.add.at(table, (self.year_of_fish, self.age_of_fish), amounts)
        return table


def draw_luck(
    years: np.ndarray, ages: np.ndarray, spreads: np.ndarray, stream: np.random.Generator
) -> np.ndarray:
    """[draw, year, age], with one of `spreads` for each draw."""
    year_classes, class_of_cell = np.unique(np.subtract.outer(years, ages), return_inverse=True)
    strength = stream.standard_normal((len(year_classes), len(spreads)))
    for index, gap in enumerate(np.diff(year_classes), 1):
        correlation = _AUTOCORRELATION**gap
        innovation = np.sqrt(1 - correlation**2) * strength[index]
        strength[index] = correlation * strength[index - 1] + innovation
    shared = strength.T[:, class_of_cell.reshape(len(years), len(ages))]
    independent = _INDEPENDENT_LUCK * stream.standard_normal(shared.shape)
    return np.exp(spreads[:, None, None] * (shared + independent))


def _misfit(counts: np.ndarray) -> np.ndarray:
    """ln(1 + χ²) of tables [..., year, age], against the same shares of ages in every year."""
    by_year = counts.sum(axis=-1, keepdims=True)
    by_age = counts.sum(axis=-2, keepdims=True)
    expected = by_year * by_age / by_year.sum(axis=-2, keepdims=True)
    terms = (counts - expected) ** 2 / np.where(expected > 0, expected, 1)
    return np.log1p(terms.sum(axis=(-2, -1)))


def _log_likelihood(table: AgeTable, stream: np.random.Generator) -> np.ndarray:
    """Of each σ on the grid: the table's misfit, taken as normal among tables simulated with it.

    Weighted fish count as Kish's effective number, (Σ w)² / Σ w².
    """
    totals = table.summed(table.weights)
    by_year = totals.sum(axis=1)
    sample_sizes = np.rint(by_year**2 / table.summed(table.weights**2).sum(axis=1)).astype(int)
    observed = _misfit(totals * (sample_sizes / by_year)[:, None])

    spreads = np.repeat(_GRID, _TABLES_FOR_EACH_SPREAD)
    abundance = totals.sum(axis=0) * draw_luck(table.years, table.ages, spreads, stream)
    counts = stream.multinomial(sample_sizes, abundance / abundance.sum(axis=2, keepdims=True))
    simulated = _misfit(counts).reshape(len(_GRID), -1)
    misfit_sd = np.maximum(simulated.std(axis=1), _LEAST_MISFIT_SD)
    return -0.5 * ((observed - simulated.mean(axis=1)) / misfit_sd) ** 2 - np.log(misfit_sd)


def _grid_quantiles(log_weights: np.ndarray) -> np.ndarray:
    weights = np.exp(log_weights - log_weights.max())
    levels = (np.arange(_DRAWS) + 0.5) / _DRAWS
    return np.quantile(_GRID, levels, weights=weights, method="inverted_cdf")


def estimate_spread(table: AgeTable, stated: float | None, stream: np.random.Generator) -> Spread:
    """The data are said to set σ if they at least halve the prior's variance of ln σ."""
    if stated is not None:
        return Spread(np.full(_DRAWS, stated), "config")
    log_prior = -0.5 * (np.log(_GRID / PRIOR_MEDIAN) / _PRIOR_LOG_SD) ** 2
    prior = _grid_quantiles(log_prior)
    if len(table.years) == 1 or len(table.ages) == 1:
        return Spread(prior, "prior")
    posterior = _grid_quantiles(log_prior + _log_likelihood(table, stream))
    is_informed = np.log(posterior).var() <= np.log(prior).var() / 2
    return Spread(posterior, "data" if is_informed else "data and prior")


def lucky_weights(
    table: AgeTable, spread: Spread, stream: np.random.Generator
) -> Iterator[np.ndarray]:
    """Blocks of weightings [draw, fish], in which each year keeps its number of fish."""
    totals = table.summed(table.weights)
    luck = draw_luck(table.years, table.ages, spread.draws, stream)
    luck *= totals.sum(axis=1, keepdims=True) / (totals * luck).sum(axis=2, keepdims=True)
    rows = block_size(len(table.weights))
    for start in range(0, len(luck), rows):
        yield table.weights * luck[start : start + rows, table.year_of_fish, table.age_of_fish]


def years_to_halve(
    table: AgeTable,
    egg_shares: np.ndarray,
    spread: Spread,
    fish_error: float,
    stream: np.random.Generator,
) -> float:
    """The further years, each with the usual number of fish, that halve generation time's error.

    `egg_shares` is [fish]. `fish_error` is today's standard error from the choice of fish, whose
    square falls in proportion to their number. The error from year classes is simulated, for a run
    with the pooled ages. NaN if there is no error, or if MOST_MORE_YEARS are not enough.
    """
    totals = table.summed(table.weights)
    sampled = len(table.years)
    years = np.r_[table.years, table.years[-1] + 1 + np.arange(MOST_MORE_YEARS)]
    effort = np.r_[sampled * totals.sum(axis=1) / totals.sum(), np.ones(MOST_MORE_YEARS)]
    luck = draw_luck(years, table.ages, spread.draws, stream)
    eggs_by_age = table.summed(egg_shares).sum(axis=0)

    # Each is [draw, year], and the sums run over the years up to that one.
    scale = effort / (luck @ totals.sum(axis=0))
    eggs = (scale * (luck @ eggs_by_age)).cumsum(axis=1)
    mean_age = (scale * (luck @ (eggs_by_age * table.ages))).cumsum(axis=1) / eggs
    variance = mean_age.var(axis=0) + fish_error**2 * sampled / effort.cumsum()
    by_more_years = variance[sampled - 1 :].round(12)
    halved = np.flatnonzero(by_more_years <= by_more_years[0] / 4)
    return float(halved[0]) if by_more_years[0] > 0 and len(halved) else np.nan
