"""From a record and scenarios to what happens in each step, for all scenarios at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from finnock.grayling.model.responses import crowded_survival, flood_factor, heat_survival
from finnock.grayling.model.steps import Season, Steps
from finnock.grayling.settings import (
    STEP_DAYS,
    ColdSpells,
    HeatResponse,
    Releases,
    Removal,
    Scenario,
)


@dataclass(frozen=True)
class Drivers:
    """The last axis of every field is the run.

    survival [step, age]; crowded [step], the further factor on juveniles above `crowding_limit`;
    ageing [step], where fish move up an age; breeding [step], the factor on `fecundity` [3].
    """

    survival: np.ndarray
    crowded: np.ndarray
    ageing: np.ndarray
    breeding: np.ndarray
    fecundity: np.ndarray
    crowding_limit: np.ndarray

    def take(self, runs: np.ndarray) -> "Drivers":
        return Drivers(*(field.take(runs, axis=-1) for field in vars(self).values()))

    @staticmethod
    def joined(parts: Sequence["Drivers"]) -> "Drivers":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return Drivers(*(np.concatenate(field, axis=-1) for field in fields))


def managed_flow(
    steps: Steps, settings: Releases, scenario: Scenario
) -> tuple[np.ndarray, np.ndarray]:
    """Daily discharge in the river's own m³/s, and the part of it that is released."""
    natural = steps.discharge * scenario.flow_factor
    released = np.maximum(scenario.min_summer_flow - natural, 0) * steps.within(settings.summer)
    return natural + released, released


def cooled(steps: Steps, settings: Releases, released: np.ndarray) -> np.ndarray:
    """Daily temperature before any warming. Released water cannot cool the river below 4 °C."""
    lowest = np.minimum(steps.temperature, 4)
    return np.maximum(steps.temperature - settings.release_cooling * released, lowest)


def make_drivers(steps: Steps, settings: Releases, scenarios: Sequence[Scenario]) -> Drivers:
    # Daily values are worked out once for each way of managing the flow, not for each scenario.
    regimes = {(s.flow_factor, s.min_summer_flow): s for s in scenarios}
    place = {regime: index for index, regime in enumerate(regimes)}
    regime = np.array([place[s.flow_factor, s.min_summer_flow] for s in scenarios])
    flows = [managed_flow(steps, settings, scenario) for scenario in regimes.values()]
    daily = [cooled(steps, settings, released) for _, released in flows]
    scaled = [flow * settings.discharge_scale for flow, _ in flows]
    temperature = np.column_stack([steps.means(days) for days in daily]).take(regime, axis=1)
    temperature += [scenario.warming for scenario in scenarios]
    discharge = np.column_stack([steps.means(days) for days in scaled])
    peaks = np.column_stack([steps.highest_ahead(days, settings.flood.days) for days in scaled])

    survival = np.empty((steps.count, 5, len(scenarios)))
    survival[:, 0] = settings.young_survival
    survival[:, 1] = _in_heat(temperature, settings.juvenile_heat, scenarios)
    survival[:, 2] = survival[:, 3] = _in_heat(temperature, settings.adult_heat, scenarios)
    survival[:, 4] = survival[:, 3] if settings.oldest_class_survives else 0
    ageing, breeding = np.zeros(temperature.shape, bool), np.zeros(temperature.shape)
    for season in steps.seasons(settings):
        step, spawns, runs = _reproduction(temperature, season, settings)
        factor = flood_factor(peaks[step, regime[runs]], settings.flood)
        ageing[step, runs], breeding[step, runs] = True, spawns
        if settings.flood.acts_on == "this_years_fry":
            # Only the flood's part moves to the fry, so that numbers of young stay comparable.
            calm = flood_factor(0, settings.flood)
            breeding[step, runs] *= factor / calm
            factor = calm
        survival[step, 0, runs] *= factor
        if (cold := settings.cold_spells).loss:
            warming = np.array([scenarios[run].warming for run in runs])
            days = cold_days(np.array(daily), step, regime[runs], warming, cold)
            breeding[step, runs] *= (1 - cold.loss) ** days
    for run, scenario in enumerate(scenarios):
        for removal in (*scenario.angling, *scenario.birds):
            survival[:, sorted(set(removal.ages)), run] *= _escape(steps, removal)[:, None]
        if failure := scenario.failed_spawning:
            hot = daily[regime[run]] + scenario.warming > failure.temperature
            for season in steps.seasons(settings):
                if _hot_days_before(hot, season) >= failure.days:
                    breeding[season.first : season.stop, run] = 0
    runs = np.ones(len(scenarios))
    return Drivers(
        survival,
        crowded_survival(discharge, settings.crowding).take(regime, axis=1),
        ageing,
        breeding,
        np.outer(settings.fecundity, runs),
        settings.crowding.juveniles * runs,
    )


def _in_heat(
    temperature: np.ndarray, response: HeatResponse, scenarios: Sequence[Scenario]
) -> np.ndarray:
    survival = heat_survival(temperature, response)
    for run, scenario in enumerate(scenarios):
        if refuge := scenario.refuge:
            sheltered = heat_survival(np.minimum(temperature[:, run], refuge.temperature), response)
            survival[:, run] += refuge.share * (sheltered - survival[:, run])
    return survival


def cold_days(
    daily: np.ndarray, step: np.ndarray, regime: ArrayLike, warming: ArrayLike, cold: ColdSpells
) -> np.ndarray:
    """In the weeks from each spawning step. `daily` is temperature [regime, day]."""
    padded = np.pad(daily, ((0, 0), (0, cold.days)), constant_values=np.inf)
    window = padded[np.asarray(regime), STEP_DAYS * step + np.arange(cold.days)[:, None]] + warming
    return np.asarray((window.round(9) < cold.temperature).sum(axis=0))


def _reproduction(
    temperature: np.ndarray, season: Season, settings: Releases
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The step at which fish age, whether they spawn in it, and the runs in which it happens."""
    # Rounded, so that five days that average exactly 8.0 are not "above 8" by a last bit.
    warm = temperature[season.first : season.stop].round(9) > settings.spawning_temperature
    spawns = np.asarray(warm.any(axis=0))
    step = np.where(spawns, season.first + warm.argmax(axis=0), season.stop - 1)
    runs = np.flatnonzero(step < len(temperature))
    return step[runs], spawns[runs], runs


def _hot_days_before(hot: np.ndarray, season: Season) -> int:
    """In the year up to the season's opening."""
    opening = season.first * STEP_DAYS
    return int(hot[max(opening - 365, 0) : opening].sum())


def _escape(steps: Steps, removal: Removal) -> np.ndarray:
    first, last = (np.datetime64(f"2001-{day}") for day in removal.season)
    length = (last - first).astype(int) % 365 + 1
    leap_days = steps.within(("02-29", "02-29"))
    exposed = STEP_DAYS * steps.means(steps.within(removal.season) & ~leap_days)
    return (1 - removal.share) ** (exposed / length)
