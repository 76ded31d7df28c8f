"""From a record and scenarios to what happens in each step, for all scenarios at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from finnock.grayling.model.responses import crowded_survival, flood_factor, heat_survival
from finnock.grayling.model.steps import Season, Steps
from finnock.grayling.model.water import Water, water_under
from finnock.grayling.settings import (
    AGES,
    STEP_DAYS,
    ColdSpells,
    HeatResponse,
    Releases,
    Removal,
    Scenario,
)

# Temperatures are rounded before they meet a threshold, so that five days that average exactly
# 8.0 are not "above 8" by a last bit.
_DECIMALS = 9


@dataclass(frozen=True)
class Drivers:
    """The rates that `project` applies. A run is one scenario, or one variant of the model."""

    survival: np.ndarray  # [step, age, run]
    crowded: np.ndarray  # the further factor on crowded juveniles' survival [step, run]
    ageing: np.ndarray  # whether fish move up an age [step, run]
    breeding: np.ndarray  # the factor on fecundity, 0 without spawning [step, run]
    fecundity: np.ndarray  # young for each fish aged 2, 3 and 4 [3, run]
    crowding_limit: np.ndarray  # the juveniles above which they are crowded [run]

    def take(self, runs: np.ndarray) -> "Drivers":
        return Drivers(*(field.take(runs, axis=-1) for field in vars(self).values()))

    @staticmethod
    def joined(parts: Sequence["Drivers"]) -> "Drivers":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return Drivers(*(np.concatenate(field, axis=-1) for field in fields))


def make_drivers(steps: Steps, settings: Releases, scenarios: Sequence[Scenario]) -> Drivers:
    water = water_under(steps, settings, scenarios)
    crowded_by_regime = crowded_survival(water.discharge, settings.crowding)
    every_run = np.ones(len(scenarios))
    drivers = Drivers(
        survival=_survival_by_age(water.temperature, settings, scenarios),
        crowded=crowded_by_regime.take(water.regime, axis=1),
        ageing=np.zeros(water.temperature.shape, bool),
        breeding=np.zeros(water.temperature.shape),
        fecundity=np.outer(settings.fecundity, every_run),
        crowding_limit=settings.crowding.juveniles * every_run,
    )
    seasons = steps.seasons(settings)
    for season in seasons:
        _add_spawning(drivers, water, season, settings)
    for run, scenario in enumerate(scenarios):
        for removal in scenario.angling + scenario.birds:
            ages = sorted(set(removal.ages))
            drivers.survival[:, ages, run] *= _escape(steps, removal)[:, None]
        if failure := scenario.failed_spawning:
            daily_temperature = water.daily_temperature[water.regime[run]] + scenario.warming
            is_hot = daily_temperature > failure.temperature
            for season in seasons:
                if _hot_days_before(is_hot, season) >= failure.days:
                    drivers.breeding[season.first : season.stop, run] = 0
    return drivers


def _survival_by_age(
    temperature: np.ndarray, settings: Releases, scenarios: Sequence[Scenario]
) -> np.ndarray:
    """[step, age, run], before floods, crowding and removals."""
    survival = np.empty((len(temperature), len(AGES), len(scenarios)))
    survival[:, 0] = settings.young_survival
    survival[:, 1] = _in_heat(temperature, settings.juvenile_heat, scenarios)
    adult_survival = _in_heat(temperature, settings.adult_heat, scenarios)
    survival[:, 2] = adult_survival
    survival[:, 3] = adult_survival
    survival[:, 4] = adult_survival if settings.oldest_class_survives else 0
    return survival


def _in_heat(
    temperature: np.ndarray, response: HeatResponse, scenarios: Sequence[Scenario]
) -> np.ndarray:
    """With a share p of the fish in a refuge: (1 - p) × s(T) + p × s(min(T, the refuge's T))."""
    survival = heat_survival(temperature, response)
    for run, scenario in enumerate(scenarios):
        if refuge := scenario.refuge:
            sheltered = heat_survival(np.minimum(temperature[:, run], refuge.temperature), response)
            survival[:, run] += refuge.share * (sheltered - survival[:, run])
    return survival


def _add_spawning(drivers: Drivers, water: Water, season: Season, settings: Releases) -> None:
    """Write one season's ageing, spawning, flood and cold spells into `drivers`."""
    step, spawns, runs = _reproduction(water.temperature, season, settings)
    regime = water.regime[runs]
    drivers.ageing[step, runs] = True
    drivers.breeding[step, runs] = spawns

    flood = flood_factor(water.peak_ahead[step, regime], settings.flood)
    if settings.flood.acts_on == "this_years_fry":
        # Only the flood's part moves to the fry, so that numbers of young stay comparable.
        calm = flood_factor(0, settings.flood)
        drivers.breeding[step, runs] *= flood / calm
        drivers.survival[step, 0, runs] *= calm
    else:
        drivers.survival[step, 0, runs] *= flood

    cold = settings.cold_spells
    if cold.loss:
        days = cold_days(water.daily_temperature, step, regime, water.warming[runs], cold)
        drivers.breeding[step, runs] *= (1 - cold.loss) ** days


def cold_days(
    daily: np.ndarray, step: np.ndarray, regime: ArrayLike, warming: ArrayLike, cold: ColdSpells
) -> np.ndarray:
    """How many days are cold in the weeks from each spawning step. `daily` is °C [regime, day]."""
    # Days after the record's end are never cold.
    padded = np.pad(daily, ((0, 0), (0, cold.days)), constant_values=np.inf)
    days = STEP_DAYS * step + np.arange(cold.days)[:, None]
    temperature = padded[np.asarray(regime), days] + warming
    is_cold = temperature.round(_DECIMALS) < cold.temperature
    return np.asarray(is_cold.sum(axis=0))


def _reproduction(
    temperature: np.ndarray, season: Season, settings: Releases
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The step at which fish age, whether they spawn in it, and the runs in which it happens.

    They spawn in the season's first warm step. If there is none, they age in its last step.
    """
    in_season = temperature[season.first : season.stop].round(_DECIMALS)
    is_warm = in_season > settings.spawning_temperature
    spawns = np.asarray(is_warm.any(axis=0))
    step = np.where(spawns, season.first + is_warm.argmax(axis=0), season.stop - 1)
    runs = np.flatnonzero(step < len(temperature))
    return step[runs], spawns[runs], runs


def _hot_days_before(is_hot: np.ndarray, season: Season) -> int:
    """In the year up to the season's opening."""
    opening = season.first * STEP_DAYS
    return int(is_hot[max(opening - 365, 0) : opening].sum())


def _escape(steps: Steps, removal: Removal) -> np.ndarray:
    """The chance [step] of not being taken: (1 - share) ^ (days exposed / days in the season).

    Leap days are left out, so that every year's season takes the same share.
    """
    first = np.datetime64(f"2001-{removal.season[0]}")
    last = np.datetime64(f"2001-{removal.season[1]}")
    season_days = (last - first).astype(int) % 365 + 1
    leap_days = steps.within(("02-29", "02-29"))
    exposed_days = STEP_DAYS * steps.means(steps.within(removal.season) & ~leap_days)
    return (1 - removal.share) ** (exposed_days / season_days)
