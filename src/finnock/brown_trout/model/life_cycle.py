"""The trout's year, written once for NumPy and for JAX (pass either as `xp`).

Time is in months since emergence began, and densities are per 100 m². A state is the densities of
0+, 1+ and adults; where 1+ and adults are pooled, of 0+ and older fish.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

# The flood threshold's corner is rounded over this many m/s, which keeps the sampler's path smooth.
CORNER_WIDTH = 0.02


def stages_of(pooled: bool) -> tuple[str, ...]:
    """Pooled older fish take the adults' place and parameters."""
    return ("young", "adult") if pooled else ("young", "yearling", "adult")


def beverton_holt(density: Any, mortality: Any, crowding: Any, months: Any, xp: Any = np) -> Any:
    """The solution of dN/dt = -δN - γN² after so many months."""
    dying = -xp.expm1(-mortality * months)
    return density * (1 - dying) / (1 + crowding / mortality * dying * density)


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

    def survivors(self, stage: str, density: Any, months: Any) -> Any:
        rates = self.rates[f"{stage}_mortality"], self.rates[f"{stage}_crowding"]
        return beverton_holt(density, *rates, months, self.xp)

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

    def later(self, state: Sequence[Any], start: Any, end: Any) -> list[Any]:
        """Within one year. Fry are first counted when emergence is over."""
        after = [self.xp.maximum(time, self.emergence_months) for time in (start, end)]
        return [
            self.survivors(stage, density, after[1] - after[0] if stage == "young" else end - start)
            for stage, density in zip(self.stages, state, strict=True)
        ]

    def next_year(
        self, state: Sequence[Any], start: Any, end: Any, velocity: Any, stocked: Any = 0
    ) -> list[Any]:
        """From month `start` of one year to month `end` of the next, whose V10 is `velocity`."""
        young, *older = self.later(state, start, 12)
        older = [young + older[0]] if self.pooled else [young, older[0] + older[1]]
        fry = self.survivors("emergence", self.emerging(older[-1]), self.emergence_months)
        return self.later([fry * self.flood(velocity) + stocked, *older], 0, end)
