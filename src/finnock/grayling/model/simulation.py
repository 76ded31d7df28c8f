"""The population under the record as it is: trajectory, census, reproduction and losses."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from finnock.grayling.model.drivers import make_drivers
from finnock.grayling.model.losses import yearly_losses
from finnock.grayling.model.projection import adults, census_of_scenarios, project
from finnock.grayling.model.responses import crowded_survival, flood_factor, heat_survival
from finnock.grayling.model.seasons import remark_on_seasons, season_table
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import AGES, FIRST_ADULT_AGE, STEP_DAYS, Model, Releases, Scenario
from finnock.messages import Notes


@dataclass(frozen=True)
class Simulation:
    trajectory: pd.DataFrame
    census: pd.DataFrame
    seasons: pd.DataFrame
    reproduction: pd.DataFrame
    losses: pd.DataFrame
    midsummers: pd.DataFrame
    readings: pd.DataFrame
    responses: pd.DataFrame


def without_releases(model: Model) -> Releases:
    return Releases.model_validate_json(model.part(Model))


def simulate(record: pd.DataFrame, model: Model, notes: Notes) -> Simulation:
    steps = Steps(record)
    settings = without_releases(model)
    drivers = make_drivers(steps, settings, [Scenario()])
    numbers = project(drivers, model.starting_numbers, range(steps.count + 1))[..., 0]
    table = pd.DataFrame(numbers, columns=AGES)
    table["adults"] = numbers[:, FIRST_ADULT_AGE:].sum(axis=1)
    conditions = pd.DataFrame(
        {
            "date": steps.dates,
            "temperature": steps.means(steps.temperature),
            "discharge": steps.means(steps.discharge) * model.discharge_scale,
            "crowded": numbers[:-1, 1] > model.crowding.juveniles,
        }
    )
    census_steps = steps.holding(model.census)
    census = table.iloc[list(census_steps.values())].reset_index(drop=True)
    census.insert(0, "year", list(census_steps))
    seasons = season_table(steps, drivers, model)
    remark_on_seasons(seasons, steps, model, notes)
    _remark_on_start(steps, model, notes)
    _list_assumptions(model, notes)
    spawnings = seasons[seasons["spawned"]].drop(columns="spawned")
    leading = ["date", "peak_discharge"]
    return Simulation(
        trajectory=conditions.join(table),
        census=census,
        seasons=seasons,
        reproduction=spawnings[leading + list(spawnings.columns.drop(leading))],
        losses=yearly_losses(steps, drivers, numbers[:-1], model),
        midsummers=_midsummers(steps, numbers, model),
        readings=_readings(steps, settings),
        responses=_responses(model),
    )


def _list_assumptions(model: Model, notes: Notes) -> None:
    notes.assume(
        "survival, fecundity and spawning are those of European grayling in the Ain, in France, "
        "unless set or fitted"
    )
    if model.discharge_scale != 1:
        notes.assume(
            f"a flow here acts as {model.discharge_scale:g} times that flow does in the Ain"
        )
    if model.starting_numbers == Model().starting_numbers:
        adults_at_start = sum(model.starting_numbers[FIRST_ADULT_AGE:])
        notes.assume(f"the run starts with the default fish, {adults_at_start:,.0f} of them adults")
    if not model.oldest_class_survives:
        notes.assume("fish die on reaching age 4")


def _remark_on_start(steps: Steps, model: Model, notes: Notes) -> None:
    months_since_opening = (steps.days[0].month - int(model.season_start[:2])) % 12
    starts_in_summer = 4 <= months_since_opening <= 7
    if model.starting_numbers == Model().starting_numbers and not starts_in_summer:
        notes.doubt(
            f"The default starting numbers are for midsummer, but the run starts on "
            f"{steps.days[0]:%Y-%m-%d}. Set grayling.start or grayling.starting_numbers."
        )


def _midsummers(steps: Steps, numbers: np.ndarray, model: Model) -> pd.DataFrame:
    """The month before each census, with juveniles at its start and end (July, by default)."""
    rows = []
    for year, step in steps.holding(model.census).items():
        census_date = pd.Timestamp(f"{year}-{model.census}")
        first_day = (census_date - pd.DateOffset(months=1) - steps.days[0]).days
        census_day = (census_date - steps.days[0]).days
        if first_day < 0:
            continue
        rows.append(
            {
                "year": year,
                "discharge": steps.discharge[first_day:census_day].mean(),
                "temperature": steps.temperature[first_day:census_day].mean(),
                "juveniles_before": numbers[first_day // STEP_DAYS, 1],
                "juveniles": numbers[step, 1],
            }
        )
    return pd.DataFrame(
        rows, columns=["year", "discharge", "temperature", "juveniles_before", "juveniles"]
    )


def _readings(steps: Steps, settings: Releases) -> pd.DataFrame:
    """Adults under each way of reading the paper where its text and its matrices differ."""
    tables = []
    for survives, victims in product((False, True), ("last_years_young", "this_years_fry")):
        flood = settings.flood.model_copy(update={"acts_on": victims})
        reading = settings.model_copy(update={"oldest_class_survives": survives, "flood": flood})
        tables.append(
            pd.DataFrame(
                {
                    "oldest_class_survives": survives,
                    "flood_acts_on": victims,
                    "in_use": reading == settings,
                    "year": list(steps.holding(settings.census)),
                    "adults": adults(census_of_scenarios(steps, reading, [Scenario()]))[:, 0],
                }
            )
        )
    return pd.concat(tables, ignore_index=True)


def _responses(model: Model) -> pd.DataFrame:
    """The model's curves, over the ranges that the page draws."""
    degrees = np.linspace(10, 26, 65)
    flows = np.linspace(0, 200, 81)
    peaks = np.linspace(0, 1200, 121)
    curves = {
        "juvenile_heat": (degrees, heat_survival(degrees, model.juvenile_heat)),
        "adult_heat": (degrees, heat_survival(degrees, model.adult_heat)),
        "crowding": (flows, crowded_survival(flows, model.crowding)),
        "flood": (peaks, flood_factor(peaks, model.flood)),
    }
    return pd.concat(
        pd.DataFrame({"curve": name, "driver": driver, "factor": factor})
        for name, (driver, factor) in curves.items()
    )
