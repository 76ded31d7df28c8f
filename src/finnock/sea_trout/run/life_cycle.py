"""Generation time, elasticities, the eggs of each life history, and spawners' return rates.

In the formulas, w is a fish's share of the run's eggs, and a its years from egg to egg.
"""

import numpy as np
from numpy.typing import ArrayLike

from finnock.sea_trout.growth.histories import GROUPS
from finnock.sea_trout.run.lives import Run, indicator

ELASTICITIES = tuple(f"elasticity_{group}" for group in GROUPS)
EGG_SHARES = ("eggs_whitling", "eggs_sea_winter", "eggs_repeat")
RETURN_RATES = ("return_first", "return_later", "return_all")


def kind_of(winters: ArrayLike, spawning: ArrayLike) -> np.ndarray:
    """Each life's place in EGG_SHARES."""
    whitling, sea_winter, repeat = range(len(EGG_SHARES))
    first_spawner_kind = np.where(np.equal(winters, 0), whitling, sea_winter)
    return np.where(np.greater(spawning, 1), repeat, first_spawner_kind)


def generation_time(run: Run) -> np.ndarray:
    """[variant]: T = Σ w a, the mean age of mothers in years."""
    return run.egg_shares @ run.lives.years


def return_rates(run: Run) -> dict[str, np.ndarray]:
    """The chance of spawning again if the run is steady. If it grows by λ a year, multiply by λ.

    Each is [variant]: the fish that have come back, over those at the spawning before.
    """
    lives = run.lives
    first_second_or_later = indicator(np.minimum(lives.spawning, 3) - 1, 3)
    counts_as_spawner = lives.maturity * lives.marks_recorded
    by_spawning = first_second_or_later * counts_as_spawner[:, None]
    first, second, later = (run.fish_shares @ by_spawning).T
    return {
        "return_first": _rate(second, first),
        "return_later": _rate(later, second + later),
        "return_all": _rate(second + later, first + second + later),
    }


def _rate(returned: np.ndarray, spawners: np.ndarray) -> np.ndarray:
    return returned / np.where(spawners > 0, spawners, np.nan)


def life_cycle(run: Run) -> dict[str, np.ndarray]:
    """Each quantity, as [variant], under the name of its result column.

    A group's elasticity is its share of the mothers' years: Σ w × (steps in the group) / T.
    """
    lives = run.lives
    mean_age = generation_time(run)
    elasticities = (run.egg_shares @ lives.steps).T / mean_age
    kinds = kind_of(lives.sea_age, lives.spawning)
    egg_shares = (run.egg_shares @ indicator(kinds, len(EGG_SHARES))).T

    quantities = {"generation_time": mean_age}
    quantities.update(zip(ELASTICITIES, elasticities, strict=True))
    quantities.update(zip(EGG_SHARES, egg_shares, strict=True))
    quantities.update(return_rates(run))
    if not lives.marks_recorded.any():
        quantities["elasticity_repeat_spawn"] = np.full_like(mean_age, np.nan)
        quantities["eggs_repeat"] = np.full_like(mean_age, np.nan)
    return quantities


def history_egg_shares(run: Run) -> np.ndarray:
    """[history, variant]: Σ w over the fish of each life history."""
    return (run.egg_shares @ indicator(run.lives.history, len(run.lives.formulas))).T
