"""How the adults answer to each constant and to the starting numbers."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from finnock.grayling.model.drivers import Drivers, make_drivers
from finnock.grayling.model.projection import adults, project
from finnock.grayling.model.simulation import without_releases
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import Model, Releases, Scenario

YOUNG_FACTORS = (0.1, 0.5, 2, 10)


def _by_a_tenth(value: float, sign: int) -> float:
    return value * (1 + 0.1 * sign)


def _by_half_a_degree(temperature: float, sign: int) -> float:
    return temperature + 0.5 * sign


def _by_a_tenth_of_deaths(survival: float, sign: int) -> float:
    """A survival is raised by cutting its deaths, so that it cannot pass 1."""
    deaths = (1 - survival) * (1 - 0.1 * sign)
    return max(1 - deaths, 0)


# The density switch makes the model jump, so changes are finite and not derivatives.
_CHANGES: dict[str, Callable[..., float]] = {
    "±10%": _by_a_tenth,
    "±0.5 °C": _by_half_a_degree,
    "∓10% deaths": _by_a_tenth_of_deaths,
}
# By its path in the settings, each parameter's name and change.
_PARAMETERS = {
    **{f"fecundity.{i}": (f"fecundity at age {i + 2}", "±10%") for i in range(3)},
    "young_survival": ("survival of young", "∓10% deaths"),
    "spawning_temperature": ("spawning temperature", "±0.5 °C"),
    "juvenile_heat.floor": ("juvenile survival in heat", "∓10% deaths"),
    "juvenile_heat.midpoint": ("juvenile heat midpoint", "±0.5 °C"),
    "juvenile_heat.steepness": ("juvenile heat steepness", "±10%"),
    "adult_heat.floor": ("adult survival in heat", "∓10% deaths"),
    "adult_heat.midpoint": ("adult heat midpoint", "±0.5 °C"),
    "adult_heat.steepness": ("adult heat steepness", "±10%"),
    "crowding.juveniles": ("juveniles that crowd", "±10%"),
    "crowding.floor": ("survival in low flow", "∓10% deaths"),
    "crowding.midpoint": ("low flow midpoint", "±10%"),
    "crowding.steepness": ("low flow steepness", "±10%"),
    "flood.slope": ("flood curve slope", "±10%"),
    "flood.offset": ("flood curve offset", "±10%"),
    "flood.lowest_peak": ("lowest flood peak", "±10%"),
    "discharge_scale": ("discharge scale", "±10%"),
    **{f"starting_numbers.{i}": (f"starting number at age {i}", "±10%") for i in range(5)},
}


def _changed(value: Any, path: list[str], change: Callable[[Any], float]) -> Any:
    """A copy of some settings, in which the value at `path` is changed."""
    if not path:
        return change(value)
    key, *rest = path
    if isinstance(value, tuple):
        items = list(value)
        items[int(key)] = change(items[int(key)])
        return tuple(items)
    return value.model_copy(update={key: _changed(getattr(value, key), rest, change)})


def _adults(steps: Steps, variants: list[Releases]) -> np.ndarray:
    """[census, variant]."""
    drivers = Drivers.joined([make_drivers(steps, variant, [Scenario()]) for variant in variants])
    start = np.array([variant.starting_numbers for variant in variants]).T
    census_steps = list(steps.holding(variants[0].census).values())
    return adults(project(drivers, start, census_steps))


def _relative(values: np.ndarray) -> np.ndarray:
    """Change against the first variant."""
    return values[1:] / (values[0] or np.nan) - 1


def parameter_sensitivity(record: pd.DataFrame, model: Model) -> pd.DataFrame:
    """The relative change in mean adults with each parameter lowered, and raised."""
    base = without_releases(model)
    variants = [
        _changed(base, path.split("."), partial(_CHANGES[change], sign=sign))
        for path, (_, change) in _PARAMETERS.items()
        for sign in (-1, 1)
    ]
    mean_adults = _adults(Steps(record), [base, *variants]).mean(axis=0)
    lowered, raised = _relative(mean_adults).reshape(-1, 2).T
    table = pd.DataFrame(_PARAMETERS.values(), columns=["parameter", "change"])
    return table.assign(setting=list(_PARAMETERS), lowered=lowered, raised=raised)


def starting_young(record: pd.DataFrame, model: Model) -> pd.DataFrame:
    """Tests the paper's claim that the starting number of young does not matter."""
    base = without_releases(model)
    variants = [
        _changed(base, ["starting_numbers", "0"], partial(np.multiply, factor))
        for factor in YOUNG_FACTORS
    ]
    numbers = _adults(Steps(record), [base, *variants])
    with np.errstate(divide="ignore", invalid="ignore"):
        changes = np.nan_to_num(numbers[:, 1:] / numbers[:, :1] - 1, posinf=0)
    most_changed_census = np.abs(changes).argmax(axis=0)
    return pd.DataFrame(
        {
            "factor": YOUNG_FACTORS,
            "starting_young": [variant.starting_numbers[0] for variant in variants],
            "mean_adults_change": _relative(numbers.mean(axis=0)),
            "largest_adults_change": changes[most_changed_census, range(len(variants))],
            "last_adults_change": _relative(numbers[-1]),
        }
    )
