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
    by_years = run.lives.by_years[:, :0:-1]
    return run.egg_shares @ by_years, run.fish_shares @ by_years


def shortfalls(run: Run, years: int) -> np.ndarray:
    """[year from 1, variant]: the share of the run that is missing after year 0's eggs all fail."""
    eggs, fish = _by_age(run)
    span = eggs.shape[1]
    missing, short = np.zeros((len(eggs), span + years)), []
    missing[:, span - 1] = 1
    for year in range(years):
        parents = missing[:, year : year + span]
        short.append((fish * parents).sum(axis=1))
        missing[:, year + span] = (eggs * parents).sum(axis=1)
    return np.array(short)


def falls_below(
    run: Run, growth_rate: float, spread: float, options: Projection, stream: np.random.Generator
) -> np.ndarray:
    """For each variant, one future: whether its run is ever under the threshold.

    Every year class, those already hatched too, is multiplied by a lognormal of mean 1 and log
    standard deviation `spread`. Each year's run is then a Poisson number.
    """
    eggs, fish = map(np.nan_to_num, _by_age(run))
    span = eggs.shape[1]
    strength = stream.lognormal(-(spread**2) / 2, spread, (len(eggs), span + options.years))
    below = np.zeros(len(eggs), bool)
    for year in range(options.years):
        parents = strength[:, year : year + span]
        trend = options.spawners * growth_rate ** (year + 1)
        expected = np.minimum(trend * (fish * parents).sum(axis=1), _MOST_FISH)
        spawners = stream.poisson(expected)
        below |= spawners < options.threshold
        luck = spawners / np.maximum(expected, 1e-300)
        strength[:, year + span] *= luck * (eggs * parents).sum(axis=1)
    return below
