"""The `grayling` section of the config. Defaults are those of Charles, Mallet and Persat."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from finnock.study.limits import MAX_RISK_YEARS
from finnock.study.settings import (
    BranchInputs,
    Day,
    MonthDay,
    NonNegative,
    OneOrMore,
    OptionalSources,
    Positive,
    Replicates,
    Settings,
    Share,
    Sources,
)

STEP_DAYS = 5
STEPS_A_YEAR = 365 // STEP_DAYS
AGES = tuple(f"age_{age}" for age in range(5))
FIRST_ADULT_AGE = 2
AIN_MEAN_DISCHARGE = 120
LONGEST_FILL_DAYS = 366
AS_RECORDED = "as recorded"
Degrees = Annotated[float, Field(ge=-20, le=50)]
Days = Annotated[int, Field(ge=STEP_DAYS, le=300)]
_SEASONS = {
    "north": {"season_start": "02-01", "census": "08-01", "summer": ("06-01", "09-30")},
    "south": {"season_start": "08-01", "census": "02-01", "summer": ("12-01", "03-31")},
}


class River(Settings):
    """The river's calendar and size. Days left out follow the hemisphere."""

    hemisphere: Literal["north", "south"] = "north"
    season_start: MonthDay = "02-01"
    discharge_scale: Positive = 1

    @classmethod
    def _expand(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        month = str(given.get("season_start")).split("-")[0].lstrip("0")
        hemisphere = given.get("hemisphere")
        if not hemisphere:
            opens_in_southern_spring = month in ("6", "7", "8", "9", "10")
            hemisphere = "south" if opens_in_southern_spring else "north"
        expanded = given | {"hemisphere": hemisphere}
        for key, usual_day in _SEASONS.get(str(hemisphere), {}).items():
            if key in cls.model_fields:
                expanded[key] = given.get(key) or usual_day
        return expanded


class Record(River, BranchInputs):
    record: Sources
    observed: OptionalSources = ()
    start: Day | None = None
    end: Day | None = None
    max_gap_days: Annotated[int, Field(ge=0, le=LONGEST_FILL_DAYS)] = 7
    fill_from: Annotated[str, Field(min_length=1)] | None = None

    @classmethod
    def _expand(cls, given: object) -> object:
        """A bare year starts at its midsummer, or ends with it."""
        given = super()._expand(given)
        if not isinstance(given, dict):
            return given
        days = {"start": "01-01" if given["hemisphere"] == "south" else "07-01", "end": "12-31"}
        bare = [key for key in days if re.fullmatch(r"\d{4}", str(given.get(key)))]
        return given | {key: f"{given[key]}-{days[key]}" for key in bare}


class HeatResponse(Settings):
    """Five-day survival falls from 1 to `floor`, and is halfway there at `midpoint` °C."""

    floor: Share = 0.817
    midpoint: Degrees = 19
    steepness: Annotated[float, Field(gt=0, le=5)] = 1


class AdultHeatResponse(HeatResponse):
    floor: Share = 0.84


class Crowding(Settings):
    """Above `juveniles`, their survival also rises from `floor` to 1 with discharge."""

    juveniles: NonNegative = 1000
    floor: Share = 0.817
    midpoint: NonNegative = 65
    steepness: Annotated[float, Field(gt=0, le=5)] = 0.1


class Flood(Settings):
    """c(Q) = Q / (slope × Q - offset), with Q no lower than `lowest_peak`."""

    slope: Positive = 11.33
    offset: NonNegative = 929.51
    lowest_peak: Positive = 200
    days: Days = 150
    acts_on: Literal["last_years_young", "this_years_fry"] = "last_years_young"

    @model_validator(mode="after")
    def _clear_of_the_pole(self) -> Self:
        if (self.slope - 1) * self.lowest_peak < self.offset:
            raise ValueError(
                f"the flood factor has a pole at {self.offset / self.slope:.0f} m³/s and would not "
                f"be a survival at a peak of {self.lowest_peak:g}. Raise `lowest_peak`."
            )
        return self


class ColdSpells(Settings):
    """Each day below `temperature` in the `days` from spawning costs a share `loss` of the eggs."""

    temperature: Degrees = 7
    days: Days = 28
    loss: Annotated[float, Field(ge=0, lt=1)] = 0


class Model(River):
    census: MonthDay = "08-01"
    season_days: Days = 150
    spawning_temperature: Degrees = 8
    hatching_degree_days: Positive = 210
    emergence_degree_days: Positive = 310
    fecundity: tuple[NonNegative, NonNegative, NonNegative] = (370, 1084, 1555)
    young_survival: Share = 0.965
    juvenile_heat: HeatResponse = HeatResponse()
    adult_heat: AdultHeatResponse = AdultHeatResponse()
    crowding: Crowding = Crowding()
    flood: Flood = Flood()
    cold_spells: ColdSpells = ColdSpells()
    oldest_class_survives: bool = False
    starting_numbers: Annotated[tuple[NonNegative, ...], Field(min_length=5, max_length=5)] = (
        300_000,
        1200,
        325,
        65,
        0,
    )

    @model_validator(mode="after")
    def _some_fish(self) -> Self:
        if not any(self.starting_numbers):
            raise ValueError("starting_numbers are all 0, so there would never be any fish")
        return self


Fitted = Literal["heat_shift", "count_share", "crowding_limit"]


class Calibration(Model):
    calibrate: Annotated[tuple[Fitted, ...], OneOrMore] = ()


class Removal(Settings):
    """Takes `share` of the fish of these ages, spread evenly over the season."""

    share: Share
    season: tuple[MonthDay, MonthDay]
    ages: Annotated[tuple[Annotated[int, Field(ge=0, le=4)], ...], OneOrMore] = (2, 3, 4)


class FailedSpawning(Settings):
    """No spawning after a summer with at least `days` days above `temperature`."""

    temperature: Degrees = 21
    days: Annotated[int, Field(ge=1)] = 20


class Refuge(Settings):
    """This share of the fish aged 1 and over never meets water above `temperature`."""

    share: Share
    temperature: Degrees = 12


class Scenario(Settings):
    warming: Degrees = 0
    flow_factor: Positive = 1
    min_summer_flow: NonNegative = 0
    angling: Annotated[tuple[Removal, ...], OneOrMore] = ()
    birds: Annotated[tuple[Removal, ...], OneOrMore] = ()
    failed_spawning: FailedSpawning | None = None
    refuge: Refuge | None = None


class Releases(Model):
    summer: tuple[MonthDay, MonthDay] = ("06-01", "09-30")
    release_cooling: NonNegative = 0


class Scenarios(Releases):
    scenarios: Annotated[dict[str, Scenario], Field(max_length=200)] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _name_is_free(self) -> Self:
        if AS_RECORDED in self.scenarios:
            raise ValueError(f'"{AS_RECORDED}" names the unchanged record. Rename that scenario.')
        return self

    def with_baseline(self) -> dict[str, Scenario]:
        return {AS_RECORDED: Scenario(), **self.scenarios}


class FlowMap(Settings):
    warming: Annotated[tuple[Degrees, ...], Field(min_length=1, max_length=100)] = (
        0,
        0.5,
        1,
        1.5,
        2,
        3,
    )
    min_summer_flow: Annotated[tuple[NonNegative, ...], Field(max_length=100)] = ()
    refuge_temperature: Degrees = 12


class Options(Scenarios):
    flow_map: FlowMap = FlowMap()


class Risk(Settings):
    years: Annotated[int, Field(ge=5, le=200)] = 20
    threshold: Positive = 100
    replicates: Replicates = 1000


class Risks(Scenarios):
    risk: Risk = Risk()

    @model_validator(mode="after")
    def _within_reach(self) -> Self:
        work = self.risk.years * self.risk.replicates * (len(self.scenarios) + 1)
        if work > MAX_RISK_YEARS:
            raise ValueError(
                f"risk.years × risk.replicates × scenarios is {work:,}, and may be "
                f"{MAX_RISK_YEARS:,} at most. Lower one of them."
            )
        return self


class GraylingSettings(Risks, Options, Calibration, Record):
    @model_validator(mode="after")
    def _counts_to_fit(self) -> Self:
        if self.calibrate and not self.observed:
            raise ValueError("`calibrate` needs counts. Give them as `observed`, or remove it.")
        return self
