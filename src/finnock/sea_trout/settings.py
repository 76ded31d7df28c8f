"""The `sea_trout` section of the config, in parts, so that each step gets only what it uses."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from finnock.settings import (
    BranchInputs,
    Names,
    OneOrMore,
    Positive,
    Replicates,
    Settings,
    Share,
    Source,
)

Notation = Literal["sea_trout", "steelhead", "alaska"]


class SurveyFile(Source):
    river: str | None = None


class ConditionFilter(Settings):
    method: Literal["robust", "zscore", "none"] = "robust"
    bounds: tuple[float, float] = (-1, 1.8)
    mads: Positive = 4
    warn_share: Share = 0.05

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.bounds[0] >= self.bounds[1]:
            raise ValueError("give `bounds` as [lower, upper], such as [-1, 1.8]")
        return self


class Thaw(Settings):
    """The fallback lines (intercept, slope) are those of the Celtic Sea Trout Project."""

    outlier_z: Positive = 2
    min_pairs: Annotated[int, Field(ge=3)] = 10
    length_line: tuple[float, Positive] = (-0.2195, 1.0294)
    weight_line: tuple[float, Positive] = (2.526, 1.032)


class Cleaning(BranchInputs):
    survey: Annotated[tuple[SurveyFile, ...], OneOrMore, Field(min_length=1)]
    river: str | None = None
    notation: Notation = "sea_trout"
    unknown_smolt_age: Literal["exclude", "impute"] = "exclude"
    merge_rivers: dict[str, Names] = Field(default_factory=dict)
    marine_zones: Names = ()
    thaw: Thaw = Thaw()
    min_length: Positive = 50
    max_length: Positive = 1600
    condition_filter: ConditionFilter = ConditionFilter()


class Selection(Settings):
    min_fish: Annotated[int, Field(ge=1)] = 40
    river_names: dict[str, str] = Field(default_factory=dict)
    river_order: Names = ()


class Fecundity(Settings):
    """log10 eggs = slope × log10 length (mm) + intercept."""

    slope: Annotated[float, Field(ge=0, le=10)] = 2.1023
    intercept: Annotated[float, Field(ge=-30, le=10)] = -2.3029


class Mortality(Settings):
    freshwater: Annotated[float, Field(ge=0, lt=1)] = 0.7
    sea: Annotated[float, Field(ge=0, lt=1)] = 0.95


class Eggs(Settings):
    fecundity: Fecundity = Fecundity()


class Rates(Settings):
    mortality: Mortality = Mortality()
    egg_survival: Annotated[float, Field(gt=0, le=1)] = 0.01


class Bootstrap(Settings):
    replicates: Replicates = 1000
    small_sample: Annotated[int, Field(ge=10, le=1_000_000)] = 200
    level: Annotated[float, Field(ge=0.5, lt=1)] = 0.95


class Resampling(Rates):
    bootstrap: Bootstrap = Bootstrap()


class SeaTroutSettings(Resampling, Eggs, Selection, Cleaning):
    pass
