"""The five-day Leslie model (the paper's equations 3.1 to 3.4), for many runs at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from finnock.grayling.model.drivers import Drivers, make_drivers
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import Releases, Scenario

_STEPS_AT_ONCE = 1_600_000


def project(drivers: Drivers, start: ArrayLike, keep: Sequence[int]) -> np.ndarray:
    """Numbers [kept step, age, run] at the start of the steps in `keep`, which may be one past."""
    numbers = np.broadcast_to(np.reshape(start, (5, -1)), drivers.survival.shape[1:]).astype(float)
    wanted, states = set(keep), {0: numbers}
    any_ageing = np.asarray(drivers.ageing.any(axis=1))
    for step in range(max(keep, default=0)):
        alive = numbers * drivers.survival[step]
        alive[1] *= np.where(numbers[1] > drivers.crowding_limit, drivers.crowded[step], 1)
        if any_ageing[step]:
            born = (drivers.fecundity * numbers[2:]).sum(axis=0) * drivers.breeding[step]
            alive = np.where(drivers.ageing[step], np.vstack([born, alive[:4]]), alive)
        numbers = alive
        if step + 1 in wanted:
            states[step + 1] = numbers
    return np.array([states[step] for step in keep])


def adults(numbers: np.ndarray) -> np.ndarray:
    """Fish aged 2 and over, from [..., age, run]."""
    return numbers[..., 2:, :].sum(axis=-2)


def census_of_scenarios(
    steps: Steps, settings: Releases, scenarios: Sequence[Scenario]
) -> np.ndarray:
    """[census, age, scenario]."""
    keep = list(steps.holding(settings.census).values())
    at_once = max(_STEPS_AT_ONCE // steps.count, 1)
    chunks = (scenarios[i : i + at_once] for i in range(0, len(scenarios), at_once))
    return np.concatenate(
        [
            project(make_drivers(steps, settings, c), settings.starting_numbers, keep)
            for c in chunks
        ],
        axis=-1,
    )
