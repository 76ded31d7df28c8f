"""A fit's draws as plain arrays, and the life cycle that they give each reach."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.life_cycle import LifeCycle
from finnock.brown_trout.model.parameters import (
    expected_log_rate,
    levels,
    model_parameters,
    varying_rates,
)
from finnock.brown_trout.settings import Priors

_MOST_DRAWS = 1000
_LARGEST_MEAN_COUNT = 1e12  # NumPy cannot draw from a Poisson with a huge mean


@dataclass(frozen=True)
class Posterior:
    """values [draw], by_reach [draw, reach] and density [stage, draw, cell], evenly thinned.

    `availability` [draw, visit] is that of 0+, in the full model.
    """

    design: Design
    values: dict[str, np.ndarray]
    by_reach: dict[str, np.ndarray]
    density: np.ndarray
    availability: np.ndarray | None = None

    @classmethod
    def from_draws(cls, draws: Any, design: Design, priors: Priors) -> "Posterior":
        """`draws` is the posterior group of the ArviZ data."""
        total = draws.sizes["chain"] * draws.sizes["draw"]
        kept = np.linspace(0, total - 1, min(total, _MOST_DRAWS)).astype(int)

        def thinned(name: str) -> np.ndarray:
            array = draws[name].to_numpy()
            return array.reshape(total, *array.shape[2:])[kept].astype(float)

        values = {}
        for parameter in model_parameters(design, priors):
            if parameter.spread:
                values[parameter.name] = thinned(parameter.name)
            else:
                values[parameter.name] = np.full(len(kept), parameter.value(0.0))
        by_reach = {
            rate: thinned(f"reach_{rate}") for rate in (*varying_rates(design), *levels(design))
        }
        density = thinned("density").transpose(1, 0, 2)
        availability = thinned("availability") if design.full else None
        return cls(design, values, by_reach, density, availability)

    def predicted_rates(self, covariates: pd.DataFrame) -> dict[str, np.ndarray]:
        """[draw, reach], from these standardised covariates and nothing of a reach's own."""
        return {
            rate: np.exp(expected_log_rate(self.values, rate, covariates))
            for rate in varying_rates(self.design)
        }

    def cycle(self, by_reach: dict[str, np.ndarray]) -> LifeCycle:
        """For densities of shape [draw, column], with `by_reach` of that shape too."""
        rates = {name: value[:, None] for name, value in self.values.items()} | by_reach
        return LifeCycle(rates, self.design.emergence_months, self.design.pooled)

    def at_reaches(self, reaches: np.ndarray) -> LifeCycle:
        return self.cycle({rate: draws[:, reaches] for rate, draws in self.by_reach.items()})

    def by_stage(self, kind: str) -> np.ndarray:
        """[stage, draw, 1], of a parameter that each stage has."""
        return np.array([self.values[f"{stage}_{kind}"] for stage in self.design.stages])[..., None]

    @cached_property
    def departures(self) -> np.ndarray:
        """[stage, draw, cell]: the log of each density over what its year before leads to."""
        cells = self.design.cells
        before = self.design.before
        months = cells["months"].to_numpy()
        expected = self.at_reaches(cells["reach"].to_numpy()).next_year(
            list(self.density[..., before]), months[before], months, cells["velocity"].to_numpy()
        )
        return np.asarray(np.log(self.density / expected))

    def lasting(self, departures: np.ndarray) -> np.ndarray:
        """What of them is left a year later."""
        return departures * (self.values["persistence"][:, None] if self.design.full else 0)

    def next_departures(self, departures: np.ndarray, stream: np.random.Generator) -> np.ndarray:
        noise = self.by_stage("process_noise") * stream.normal(size=departures.shape)
        return np.asarray(self.lasting(departures) + noise)

    def expected_counts(self, density: np.ndarray, catches: pd.DataFrame) -> np.ndarray:
        """[draw, row], from the density [stage, draw, row] at each row's survey."""
        chance = self.by_stage("catchability")
        caught = density * chance * (1 - chance) ** (catches["pass"].to_numpy() - 1)
        members = self.design.members(catches["age_class"])[:, None]
        return (caught * members).sum(axis=0) * catches["area_m2"].to_numpy() / 100

    def draw_counts(self, expected: np.ndarray, stream: np.random.Generator) -> np.ndarray:
        """Negative binomial counts [draw, row], as Poisson counts with gamma-distributed means."""
        size = self.values["catch_noise"][:, None] ** -2
        mean = expected * stream.gamma(size, 1 / size, expected.shape)
        return stream.poisson(np.minimum(mean, _LARGEST_MEAN_COUNT))

    def by_date(self, months: np.ndarray) -> np.ndarray:
        """The usual log availability of 0+ [draw, date], held level beyond the dates seen."""
        seen = self.design.visits["months"]
        lateness = np.clip(months, seen.min(), seen.max()) - self.design.usual_months
        return self.values["availability_slope"][:, None] * lateness

    def at_new_surveys(
        self, density: np.ndarray, rows: pd.DataFrame, stream: np.random.Generator
    ) -> np.ndarray:
        """What of the density [stage, draw, row] is there to be caught, in surveys not fitted."""
        if not self.design.full:
            return density
        visit, visits = pd.factorize(rows["visit"])
        scores = stream.normal(size=(density.shape[1], len(visits)))[:, visit]
        survey_effect = self.values["availability_spread"][:, None] * scores
        availability = np.exp(self.by_date(rows["months"].to_numpy()) + survey_effect)
        return np.array([density[0] * availability, *density[1:]])

    def density_at_catches(self) -> np.ndarray:
        """What was there to be caught: [stage, draw, row of the catches]."""
        cells = self.design.cells.iloc[self.design.catches["cell"]]
        state = list(self.density[..., cells.index])
        cycle = self.at_reaches(cells["reach"].to_numpy())
        survey_months = self.design.catches["months"].to_numpy()
        density = np.array(cycle.later(state, cells["months"].to_numpy(), survey_months))
        if self.availability is not None:
            density[0] *= self.availability[:, self.design.catches["visit"]]
        return density
