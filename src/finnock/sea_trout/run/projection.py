"""The years after a lost year class, and risk at a stated growth rate.

Eggs, relative to their trend, follow E(t) = Σ w E(t − a), with w each life's share of the eggs and
a its years from egg to egg. The run is the mean of E(t − a) over its fish.
"""

import numpy as np

from finnock.sea_trout.run.lives import Run
from finnock.sea_trout.settings import Projection

# Far above any threshold, and keeps a growing run within whole numbers.
_MOST_FISH = 1e12


def _by_age(run: Run) -> tuple[np.ndarray, np.ndarray]:
    """Shares of eggs and of fish [variant, age], from the oldest down to one year."""
    oldest_first = run.lives.by_years[:, :0:-1]
    return run.egg_shares @ oldest_first, run.fish_shares @ oldest_first


def shortfalls(run: Run, years: int) -> np.ndarray:
    """[year from 1, variant]: the share of the run that is missing after year 0's eggs all fail."""
    egg_shares, fish_shares = _by_age(run)
    variants, oldest = egg_shares.shape
    # The first `oldest` columns are the year classes up to that of year 0.
    missing_eggs = np.zeros((variants, oldest + years))
    missing_eggs[:, oldest - 1] = 1
    missing_run = []
    for year in range(years):
        year_classes = missing_eggs[:, year : year + oldest]
        missing_run.append((fish_shares * year_classes).sum(axis=1))
        missing_eggs[:, year + oldest] = (egg_shares * year_classes).sum(axis=1)
    return np.array(missing_run)


def falls_below(
    run: Run, growth_rate: float, spread: float, options: Projection, stream: np.random.Generator
) -> np.ndarray:
    """[variant]: whether the run is ever under the threshold, in one future for each variant.

    Every year class, those already hatched too, is multiplied by a lognormal of mean 1 and log
    standard deviation `spread`. Each year's run is then a Poisson number, around a trend that is
    multiplied by `growth_rate` each year.
    """
    egg_shares, fish_shares = map(np.nan_to_num, _by_age(run))
    variants, oldest = egg_shares.shape
    strength = stream.lognormal(-(spread**2) / 2, spread, (variants, oldest + options.years))
    fell_below = np.zeros(variants, bool)
    for year in range(options.years):
        year_classes = strength[:, year : year + oldest]
        trend = options.spawners * growth_rate ** (year + 1)
        expected = np.minimum(trend * (fish_shares * year_classes).sum(axis=1), _MOST_FISH)
        spawners = stream.poisson(expected)
        fell_below |= spawners < options.threshold
        # The floor gives 0, and not 0 / 0, for a run that has died out.
        share_of_expected = spawners / np.maximum(expected, 1e-300)
        strength[:, year + oldest] *= share_of_expected * (egg_shares * year_classes).sum(axis=1)
    return fell_below
