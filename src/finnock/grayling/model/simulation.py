"""The population under the record as it is: trajectory, census, reproduction and losses."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from finnock.grayling.model.drivers import Drivers, cold_days, make_drivers
from finnock.grayling.model.projection import adults, census_of_scenarios, project
from finnock.grayling.model.responses import crowded_survival, flood_factor, heat_survival
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import AGES, STEP_DAYS, Model, Releases, Scenario
from finnock.messages import Notes, some

_STEPS_A_YEAR = 365 // STEP_DAYS
_FITTED_PEAKS_UP_TO = 1000
_SEASON_COLUMNS = [
    *("year", "date", "spawned", "peak_discharge", "flood_factor", "peak_raised"),
    *("window_cut_short", "hatching_date", "emergence_date"),
]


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
    steps, settings = Steps(record), without_releases(model)
    drivers = make_drivers(steps, settings, [Scenario()])
    numbers = project(drivers, model.starting_numbers, range(steps.count + 1))[..., 0]
    table = pd.DataFrame(numbers, columns=AGES).assign(adults=numbers[:, 2:].sum(axis=1))
    conditions = pd.DataFrame(
        {
            "date": steps.dates,
            "temperature": steps.means(steps.temperature),
            "discharge": steps.means(steps.discharge) * model.discharge_scale,
            "crowded": numbers[:-1, 1] > model.crowding.juveniles,
        }
    )
    held = steps.holding(model.census)
    census = table.iloc[list(held.values())].reset_index(drop=True)
    census.insert(0, "year", list(held))
    seasons = _seasons(steps, drivers, model)
    _remark(seasons, steps, model, notes)
    spawned = seasons[seasons["spawned"]].drop(columns="spawned")
    return Simulation(
        trajectory=conditions.join(table),
        census=census,
        seasons=seasons,
        reproduction=spawned[
            ["date", "peak_discharge", *spawned.columns.drop(["date", "peak_discharge"])]
        ],
        losses=_losses(steps, drivers, numbers[:-1], model),
        midsummers=_midsummers(steps, numbers, model),
        readings=_readings(steps, settings),
        responses=_responses(model),
    )


def _seasons(steps: Steps, drivers: Drivers, model: Model) -> pd.DataFrame:
    peaks = steps.highest_ahead(steps.discharge, model.flood.days) * model.discharge_scale
    rows = []
    for season, step in zip(steps.seasons(model), np.flatnonzero(drivers.ageing), strict=False):
        day, spawned, peak = step * STEP_DAYS, bool(drivers.breeding[step, 0]), peaks[step]
        warmth = np.maximum(steps.temperature[day:], 0).cumsum()
        needs = (model.hatching_degree_days, model.emergence_degree_days)
        reached = day + np.searchsorted(warmth, needs)
        rows.append(
            (
                *(
                    season.year,
                    steps.days[day],
                    spawned,
                    peak,
                    float(flood_factor(peak, model.flood)),
                ),
                peak < model.flood.lowest_peak,
                day + model.flood.days > len(steps.days),
                *(steps.days[i] if spawned and i < len(steps.days) else pd.NaT for i in reached),
            )
        )
    dates = dict.fromkeys(("date", "hatching_date", "emergence_date"), "datetime64[s]")
    flags = dict.fromkeys(("spawned", "peak_raised", "window_cut_short"), bool)
    seasons = pd.DataFrame(rows, columns=_SEASON_COLUMNS).astype(dates | flags)
    cold = _cold_days(steps, np.flatnonzero(drivers.ageing), model)
    return seasons.assign(cold_days=pd.Series(cold, dtype="Int64").where(seasons["spawned"]))


def _cold_days(steps: Steps, spawning: np.ndarray, model: Model) -> np.ndarray:
    return cold_days(steps.temperature[None], spawning, 0, 0, model.cold_spells)


def _remark(seasons: pd.DataFrame, steps: Steps, model: Model, notes: Notes) -> None:
    limit, flood = model.spawning_temperature, model.flood
    remarks = {
        f"the water never passed {limit:g} °C in the season, "
        "so fish aged without breeding": ~seasons["spawned"],
        f"the spring peak was under {flood.lowest_peak:g} m³/s, below the range that the flood "
        "curve was fitted on, and was raised to that": seasons["peak_raised"],
        f"the record ends within {flood.days} days of spawning, "
        "so a later flood may be missed": seasons["window_cut_short"],
    }
    for text, years in remarks.items():
        if years.any():
            notes.warn(f"In {some(seasons['year'][years], 20)} {text}.")
    if (high := seasons["peak_discharge"] > _FITTED_PEAKS_UP_TO).any():
        notes.tell(
            f"In {some(seasons['year'][high])} the peak was above the flood curve's fitted range."
        )
    opening = [steps.dates[season.first] for season in steps.seasons(model)]
    if seasons["date"].isin(opening).sum() > len(seasons) / 2:
        notes.warn(
            f"In most years the water was above {limit:g} °C as the season opened, so the spawning "
            "dates are set by grayling.season_start and not by temperature."
        )
    months_into_year = (steps.days[0].month - int(model.season_start[:2])) % 12
    if model.starting_numbers == Model().starting_numbers and not 4 <= months_into_year <= 7:
        notes.warn(
            f"The default starting numbers are for midsummer, but the run starts on "
            f"{steps.days[0]:%Y-%m-%d}. Set grayling.start or grayling.starting_numbers."
        )


def _losses(steps: Steps, drivers: Drivers, numbers: np.ndarray, model: Model) -> pd.DataFrame:
    """Fish aged 1 and over lost each year, from one season's opening to the next.

    Heat and low flow share a step's dead juveniles by their hazards. Floods count the yearlings
    that a spring with no flood would have added.
    """
    survival, ageing = drivers.survival[..., 0], drivers.ageing[:, 0]
    flow = np.where(numbers[:, 1] > model.crowding.juveniles, drivers.crowded[:, 0], 1)
    dead = numbers[:, 1] * (1 - survival[:, 1] * flow)
    heat_hazard, flow_hazard = -np.log(np.maximum([survival[:, 1], flow], 1e-300))
    low_flow = dead * flow_hazard / np.maximum(heat_hazard + flow_hazard, 1e-300)
    old_age = numbers[:, 4] * (ageing | (not model.oldest_class_survives))
    heat = dead - low_flow + (numbers[:, 2:].sum(axis=1) - old_age) * (1 - survival[:, 2])
    calm = model.young_survival * flood_factor(0, model.flood)
    floods = ageing * numbers[:, 0] * (calm - survival[:, 0])
    chilled = (1 - model.cold_spells.loss) ** _cold_days(steps, np.arange(steps.count), model)
    breeding = drivers.breeding[:, 0]
    fry = (numbers[:, 2:] @ model.fecundity) * (breeding > 0) * (chilled - breeding)
    floods += fry * calm * model.young_survival ** (_STEPS_A_YEAR - 1)
    years = steps.dates.year - (steps.dates.strftime("%m-%d") < model.season_start)
    causes = {
        "heat": heat,
        "low_flow": low_flow,
        "floods": np.maximum(floods, 0),
        "old_age": old_age,
    }
    by_year = pd.DataFrame(causes).groupby(np.asarray(years))
    losses = by_year.sum().assign(whole_year=by_year.size() >= _STEPS_A_YEAR)
    return losses.rename_axis("year").reset_index()


def _midsummers(steps: Steps, numbers: np.ndarray, model: Model) -> pd.DataFrame:
    """The month before each census, with juveniles at its start and end (July, by default)."""
    rows = []
    for year, step in steps.holding(model.census).items():
        end = pd.Timestamp(f"{year}-{model.census}")
        first, last = ((day - steps.days[0]).days for day in (end - pd.DateOffset(months=1), end))
        if first >= 0:
            means = (daily[first:last].mean() for daily in (steps.discharge, steps.temperature))
            rows.append((year, *means, numbers[first // STEP_DAYS, 1], numbers[step, 1]))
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
    degrees, flows, peaks = (
        np.linspace(10, 26, 65),
        np.linspace(0, 200, 81),
        np.linspace(0, 1200, 121),
    )
    curves = {
        "juvenile_heat": (degrees, heat_survival(degrees, model.juvenile_heat)),
        "adult_heat": (degrees, heat_survival(degrees, model.adult_heat)),
        "crowding": (flows, crowded_survival(flows, model.crowding)),
        "flood": (peaks, flood_factor(peaks, model.flood)),
    }
    return pd.concat(
        pd.DataFrame({"curve": name, "driver": x, "factor": y}) for name, (x, y) in curves.items()
    )
