"""Generation time, elasticities, the eggs of each life history, and spawners' return rates."""

import numpy as np
from numpy.typing import ArrayLike

from finnock.sea_trout.growth.histories import GROUPS
from finnock.sea_trout.run.lives import Run, indicator

ELASTICITIES = tuple(f"elasticity_{group}" for group in GROUPS)
EGG_SHARES = ("eggs_whitling", "eggs_sea_winter", "eggs_repeat")
RETURN_RATES = ("return_first", "return_later", "return_all")


def kind_of(winters: ArrayLike, spawning: ArrayLike) -> np.ndarray:
    """Each life's place in EGG_SHARES."""
    return np.where(np.greater(spawning, 1), 2, np.where(np.equal(winters, 0), 0, 1))


def generation_time(run: Run) -> np.ndarray:
    """The mean age of mothers, in years from egg to egg."""
    return run.egg_shares @ run.lives.years


def return_rates(run: Run) -> dict[str, np.ndarray]:
    """The chance of spawning again if the run is steady. If it grows by λ a year, multiply by λ."""
    lives = run.lives
    by_spawning = (
        indicator(np.minimum(lives.spawning, 3) - 1, 3)
        * (lives.maturity * lives.marks_recorded)[:, None]
    )
    first, second, later = (run.fish_shares @ by_spawning).T
    pairs = ((second, first), (later, second + later), (second + later, first + second + later))
    return {
        name: back / np.where(spawners > 0, spawners, np.nan)
        for name, (back, spawners) in zip(RETURN_RATES, pairs, strict=True)
    }


def life_cycle(run: Run) -> dict[str, np.ndarray]:
    """Each quantity, as [variant]. A group's elasticity is its share of the mothers' years."""
    lives, years = run.lives, generation_time(run)
    kinds = kind_of(lives.sea_age, lives.spawning)
    found = {
        "generation_time": years,
        **dict(zip(ELASTICITIES, (run.egg_shares @ lives.steps).T / years, strict=True)),
        **dict(zip(EGG_SHARES, (run.egg_shares @ indicator(kinds, 3)).T, strict=True)),
        **return_rates(run),
    }
    if not lives.marks_recorded.any():
        found |= dict.fromkeys(("elasticity_repeat_spawn", "eggs_repeat"), years * np.nan)
    return found


def history_egg_shares(run: Run) -> np.ndarray:
    """[history, variant]."""
    return (run.egg_shares @ indicator(run.lives.history, len(run.lives.formulas))).T
