"""What a change at sea does to each life."""

from dataclasses import dataclass

import numpy as np

from finnock.sea_trout.run.lives import Lives
from finnock.sea_trout.settings import SeaChange

A_TENTH_LESS = 0.9


@dataclass(frozen=True)
class Sea:
    """Factors on each fish's chance of living its life [fish], on its lengths, and on its eggs."""

    survival: np.ndarray | float = 1
    length: float = 1
    eggs: float = 1

    @classmethod
    def of(cls, change: SeaChange, lives: Lives, fecundity_slope: float) -> "Sea":
        survival = (
            change.smolt_survival
            * change.sea_winter_survival**lives.winters_before_spawning
            * change.kelt_survival ** (lives.spawning - 1)
        )
        return cls(survival, change.sea_growth, change.sea_growth**fecundity_slope)


UNCHANGED = Sea()


def each_a_tenth_less(lives: Lives, fecundity_slope: float) -> dict[str, Sea]:
    """By the key of a scenario. A survival that no fish of the sample has met is left out."""
    keys = list(SeaChange.model_fields)
    if not lives.winters_before_spawning.any():
        keys.remove("sea_winter_survival")
    if not (lives.spawning > 1).any():
        keys.remove("kelt_survival")
    return {key: Sea.of(SeaChange(**{key: A_TENTH_LESS}), lives, fecundity_slope) for key in keys}
