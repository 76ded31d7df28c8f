"""The trout's year, written once for NumPy and for JAX (pass either as `xp`).

Time is in months since emergence began, and densities are per 100 m². A state is the densities of
0+, 1+ and adults; where 1+ and adults are pooled, of 0+ and older fish.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

# The flood threshold's corner is rounded over this many m/s, which keeps the sampler's path smooth.
CORNER_WIDTH = 0.02


def stages_of(pooled: bool) -> tuple[str, ...]:
    """Pooled older fish take the adults' place and parameters."""
    return ("young", "adult") if pooled else ("young", "yearling", "adult")


class Thinning(NamedTuple):
    """The solution of dN/dt = -δN - γN² over some months: N becomes aN / (1 + bN)."""

    a: Any
    b: Any

    @classmethod
    def over(cls, mortality: Any, crowding: Any, months: Any, xp: Any = np) -> "Thinning":
        dying = -xp.expm1(-mortality * months)
        return cls(xp.exp(-mortality * months), crowding / mortality * dying)

    def of(self, density: Any) -> Any:
        return density * self.a / (1 + self.b * density)


def entering(young: Any, *older: Any) -> list[Any]:
    """The older classes as the year begins, when all move up. The last of them are adults."""
    staying = [young, *older[:-1]]
    return [*staying[:-1], staying[-1] + older[-1]]


class Year(NamedTuple):
    """All of a year's step that does not depend on the densities."""

    rest_of_year: list[Thinning]
    fry_per_adult: Any
    emergence: Thinning
    spared: Any
    stocked: Any
    immigrants: Any
    to_survey: list[Thinning]

    def after(self, state: Sequence[Any]) -> list[Any]:
        older = entering(*(part.of(n) for part, n in zip(self.rest_of_year, state, strict=True)))
        fry = self.emergence.of(self.fry_per_adult * older[-1]) * self.spared + self.stocked
        arrived = [fry, older[0] + self.immigrants, *older[1:]]
        return [part.of(n) for part, n in zip(self.to_survey, arrived, strict=True)]


def beverton_holt(density: Any, mortality: Any, crowding: Any, months: Any, xp: Any = np) -> Any:
    return Thinning.over(mortality, crowding, months, xp).of(density)


def flood_survival(velocity: Any, threshold: Any, decay: Any, xp: Any = np) -> Any:
    """exp(-k max(0, V10 - threshold))."""
    return xp.exp(-decay * CORNER_WIDTH * xp.logaddexp(0, (velocity - threshold) / CORNER_WIDTH))


@dataclass(frozen=True)
class LifeCycle:
    """`rates` holds the parameters by name, in any shapes that broadcast with the densities."""

    rates: Mapping[str, Any]
    emergence_months: float
    pooled: bool
    xp: Any = np

    @property
    def stages(self) -> tuple[str, ...]:
        return stages_of(self.pooled)

    def thinning(self, stage: str, months: Any) -> Thinning:
        rates = self.rates[f"{stage}_mortality"], self.rates[f"{stage}_crowding"]
        return Thinning.over(*rates, months, self.xp)

    def survivors(self, stage: str, density: Any, months: Any) -> Any:
        return self.thinning(stage, months).of(density)

    def emerging(self, adults: Any) -> Any:
        rates = self.rates
        females = adults * rates["female_share"] * (rates["mature_share"] if self.pooled else 1)
        return females * rates["female_weight"] * rates["eggs_per_kg"] * rates["gravel_survival"]

    def flood(self, velocity: Any) -> Any:
        if "flood_threshold" not in self.rates:
            return 1
        return flood_survival(
            velocity, self.rates["flood_threshold"], self.rates["flood_decay"], self.xp
        )

    def _within_year(self, start: Any, end: Any) -> list[Thinning]:
        """Fry are first counted when emergence is over."""
        after = [self.xp.maximum(time, self.emergence_months) for time in (start, end)]
        return [
            self.thinning(stage, after[1] - after[0] if stage == "young" else end - start)
            for stage in self.stages
        ]

    def later(self, state: Sequence[Any], start: Any, end: Any) -> list[Any]:
        steps = self._within_year(start, end)
        return [step.of(density) for step, density in zip(steps, state, strict=True)]

    def year(self, start: Any, end: Any, velocity: Any, stocked: Any = 0) -> Year:
        """From month `start` of one year to month `end` of the next, whose V10 is `velocity`."""
        return Year(
            self._within_year(start, 12),
            self.emerging(1.0),
            self.thinning("emergence", self.emergence_months),
            self.flood(velocity),
            stocked,
            self.rates.get("immigration", 0),
            self._within_year(0, end),
        )

    def next_year(
        self, state: Sequence[Any], start: Any, end: Any, velocity: Any, stocked: Any = 0
    ) -> list[Any]:
        left = self.year(start, end, velocity, stocked).after(state)
        return [self.rates.get(f"{s}_level", 1) * n for s, n in zip(self.stages, left, strict=True)]
