"""The temperature and discharge that the fish meet under each scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import Releases, Scenario

_COLDEST_RELEASE = 4  # °C


@dataclass(frozen=True)
class Water:
    """A run is one scenario. Runs that manage the flow alike share a regime, worked out once."""

    regime: np.ndarray  # [run]
    warming: np.ndarray  # °C [run]
    daily_temperature: np.ndarray  # °C before warming [regime, day]
    temperature: np.ndarray  # °C with warming [step, run]
    discharge: np.ndarray  # scaled m³/s [step, regime]
    peak_ahead: np.ndarray  # scaled m³/s, the highest in the flood's window [step, regime]


def flow_regimes(scenarios: Sequence[Scenario]) -> tuple[list[Scenario], np.ndarray]:
    """One scenario for each way of managing the flow, and which of those each scenario follows."""
    examples: list[Scenario] = []
    positions: dict[tuple[float, float], int] = {}
    regime = []
    for scenario in scenarios:
        management = (scenario.flow_factor, scenario.min_summer_flow)
        if management not in positions:
            positions[management] = len(examples)
            examples.append(scenario)
        regime.append(positions[management])
    return examples, np.array(regime)


def managed_flow(
    steps: Steps, settings: Releases, scenario: Scenario
) -> tuple[np.ndarray, np.ndarray]:
    """Daily discharge in the river's own m³/s, and the part of it that is released."""
    natural = steps.discharge * scenario.flow_factor
    shortfall = np.maximum(scenario.min_summer_flow - natural, 0)
    released = np.where(steps.within(settings.summer), shortfall, 0)
    return natural + released, released


def cooled(steps: Steps, settings: Releases, released: np.ndarray) -> np.ndarray:
    """Daily temperature before any warming. Released water cannot cool the river below 4 °C."""
    lowest = np.minimum(steps.temperature, _COLDEST_RELEASE)
    return np.maximum(steps.temperature - settings.release_cooling * released, lowest)


def water_under(steps: Steps, settings: Releases, scenarios: Sequence[Scenario]) -> Water:
    examples, regime = flow_regimes(scenarios)
    daily_temperatures = []
    discharges = []
    peaks = []
    for scenario in examples:
        flow, released = managed_flow(steps, settings, scenario)
        scaled_flow = flow * settings.discharge_scale
        daily_temperatures.append(cooled(steps, settings, released))
        discharges.append(steps.means(scaled_flow))
        peaks.append(steps.highest_ahead(scaled_flow, settings.flood.days))
    warming = np.array([scenario.warming for scenario in scenarios])
    unwarmed = np.column_stack([steps.means(daily) for daily in daily_temperatures])
    temperature = unwarmed.take(regime, axis=1)
    temperature += warming
    return Water(
        regime=regime,
        warming=warming,
        daily_temperature=np.array(daily_temperatures),
        temperature=temperature,
        discharge=np.column_stack(discharges),
        peak_ahead=np.column_stack(peaks),
    )
