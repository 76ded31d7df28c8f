"""The `bullhead` section of the config. Defaults are those of Chaumot et al. (2006)."""

from typing import Annotated

from pydantic import Field

from finnock.study.settings import (
    BranchInputs,
    NonNegative,
    OneOrMore,
    OptionalSources,
    Positive,
    Settings,
    Share,
    Sources,
)

Survival = Annotated[float, Field(gt=0, lt=1)]


class Rates(Settings):
    larval_drift: Share = 0.05
    juvenile_dispersal: Share = 0.05
    fertilisation: Share = 0.93
    female_share: Share = 0.5
    larval_survival: Share = 0.075
    juvenile_survival: Survival = 0.12
    adult_survival: Annotated[tuple[Survival, ...], Field(min_length=5, max_length=5)] = (
        0.553,
        0.619,
        0.423,
        0.16,
        0.16,
    )
    years: Annotated[int, Field(ge=6, le=200)] = 20


class Inputs(Rates, BranchInputs):
    patches: Sources
    links: OptionalSources = ()


class Estimation(Rates):
    growth_rate: Annotated[float, Field(ge=0.2, le=5)] | None = None
    density_error: Positive = 0.2


class DensityDependence(Settings):
    capacity: Positive = 300
    emigration_rise: Annotated[float, Field(ge=1)] = 3
    max_years: Annotated[int, Field(ge=10, le=100_000)] = 5000


class Crowding(Rates):
    density_dependence: DensityDependence = DensityDependence()


class Hypotheses(Crowding):
    uniform_survival: Survival = 0.16


class Catastrophes(Settings):
    probability: Share = 0.02
    mortality: Share = 1


class Removals(Crowding, Estimation):
    catastrophes: Catastrophes = Catastrophes()


class Budgets(Settings):
    budgets: Annotated[tuple[NonNegative, ...], OneOrMore, Field(max_length=50)] = ()


class Sweeps(Rates):
    sweep: Annotated[tuple[Share, ...], Field(min_length=2, max_length=50)] = tuple(
        percent / 100 for percent in range(1, 11)
    )


class Warming(Settings):
    degrees: Annotated[tuple[float, ...], OneOrMore, Field(min_length=1, max_length=20)] = (
        0,
        1,
        2,
        3,
    )
    limit: float = 18
    survival: Share = 0


class Warmer(Rates):
    warming: Warming = Warming()


class BullheadSettings(Warmer, Sweeps, Hypotheses, Removals, Budgets, Inputs):
    pass
