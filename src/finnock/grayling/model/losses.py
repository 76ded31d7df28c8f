"""How many fish each cause took in each year."""

import numpy as np
import pandas as pd

from finnock.grayling.model.drivers import Drivers
from finnock.grayling.model.responses import flood_factor
from finnock.grayling.model.seasons import recorded_cold_days
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import FIRST_ADULT_AGE, STEPS_A_YEAR, Model

# Stands in for 0 in a logarithm or a divisor.
_TINY = 1e-300


def yearly_losses(
    steps: Steps, drivers: Drivers, numbers: np.ndarray, model: Model
) -> pd.DataFrame:
    """Fish aged 1 and over lost each year, from one season's opening to the next.

    `numbers` are the fish [step, age] at the start of each step, in the only run of `drivers`.
    """
    juveniles_to_heat, low_flow = _juvenile_deaths(drivers, numbers)
    if model.oldest_class_survives:
        old_age = np.where(drivers.ageing[:, 0], numbers[:, -1], 0)
    else:
        old_age = numbers[:, -1]
    exposed_adults = numbers[:, FIRST_ADULT_AGE:].sum(axis=1) - old_age
    adults_to_heat = exposed_adults * (1 - drivers.survival[:, FIRST_ADULT_AGE, 0])
    by_step = pd.DataFrame(
        {
            "heat": juveniles_to_heat + adults_to_heat,
            "low_flow": low_flow,
            "floods": _flood_losses(steps, drivers, numbers, model),
            "old_age": old_age,
        }
    )
    before_opening = steps.dates.strftime("%m-%d") < model.season_start
    years = np.where(before_opening, steps.dates.year - 1, steps.dates.year)
    by_year = by_step.groupby(years)
    losses = by_year.sum().assign(whole_year=by_year.size() >= STEPS_A_YEAR)
    return losses.rename_axis("year").reset_index()


def _juvenile_deaths(drivers: Drivers, numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Deaths [step] from heat and from low flow, shared out by their hazards, -ln(survival)."""
    juveniles = numbers[:, 1]
    heat_survival = drivers.survival[:, 1, 0]
    flow_survival = np.where(juveniles > drivers.crowding_limit, drivers.crowded[:, 0], 1)
    deaths = juveniles * (1 - heat_survival * flow_survival)
    heat_hazard = -np.log(np.maximum(heat_survival, _TINY))
    flow_hazard = -np.log(np.maximum(flow_survival, _TINY))
    to_low_flow = deaths * flow_hazard / np.maximum(heat_hazard + flow_hazard, _TINY)
    return deaths - to_low_flow, to_low_flow


def _flood_losses(steps: Steps, drivers: Drivers, numbers: np.ndarray, model: Model) -> np.ndarray:
    """The yearlings [step] that a spring with no flood would have added.

    Where floods act on fry, the fry lost count as the yearlings that they would have become.
    """
    calm_survival = model.young_survival * flood_factor(0, model.flood)
    ageing_young = np.where(drivers.ageing[:, 0], numbers[:, 0], 0)
    lost_yearlings = ageing_young * (calm_survival - drivers.survival[:, 0, 0])

    cold_days = recorded_cold_days(steps, np.arange(steps.count), model)
    calm_breeding = (1 - model.cold_spells.loss) ** cold_days
    breeding = drivers.breeding[:, 0]
    offspring = np.where(breeding > 0, numbers[:, FIRST_ADULT_AGE:] @ model.fecundity, 0)
    lost_fry = offspring * (calm_breeding - breeding)
    lost_yearlings += lost_fry * calm_survival * model.young_survival ** (STEPS_A_YEAR - 1)
    return np.asarray(np.maximum(lost_yearlings, 0))
