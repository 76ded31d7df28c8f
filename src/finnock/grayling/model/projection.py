"""The five-day Leslie model (the paper's equations 3.1 to 3.4), for many runs at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from finnock.grayling.model.drivers import Drivers, make_drivers
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import AGES, FIRST_ADULT_AGE, Releases, Scenario

# Steps times runs that are held at once, to bound the memory.
_STEPS_AT_ONCE = 1_600_000


def project(drivers: Drivers, start: ArrayLike, keep: Sequence[int]) -> np.ndarray:
    """Numbers of fish [kept step, age, run] at the start of each step in `keep`.

    With n[a] fish of age a, whose survival through the step is s[a]:

        in an ordinary step   n'[a] = s[a] × n[a]
        in an ageing step     n'[a + 1] = s[a] × n[a], and the oldest class dies
                              n'[0] = breeding × (sum over ages 2 to 4 of fecundity[a] × n[a])

    While n[1] is above the crowding limit, s[1] is multiplied by the low-flow factor.
    `start` is fish [age] or [age, run]. `keep` may name the step after the last.
    """
    start_by_run = np.reshape(start, (len(AGES), -1))
    numbers = np.broadcast_to(start_by_run, drivers.survival.shape[1:]).astype(float)
    kept_steps = set(keep)
    numbers_at_step = {0: numbers}
    any_ageing = np.asarray(drivers.ageing.any(axis=1))
    for step in range(max(keep, default=0)):
        survivors = numbers * drivers.survival[step]
        is_crowded = numbers[1] > drivers.crowding_limit
        survivors[1] *= np.where(is_crowded, drivers.crowded[step], 1)
        if any_ageing[step]:
            offspring = (drivers.fecundity * numbers[FIRST_ADULT_AGE:]).sum(axis=0)
            aged = np.vstack([offspring * drivers.breeding[step], survivors[:-1]])
            survivors = np.where(drivers.ageing[step], aged, survivors)
        numbers = survivors
        if step + 1 in kept_steps:
            numbers_at_step[step + 1] = numbers
    return np.array([numbers_at_step[step] for step in keep])


def adults(numbers: np.ndarray) -> np.ndarray:
    """Fish aged 2 and over, from [..., age, run]."""
    return numbers[..., FIRST_ADULT_AGE:, :].sum(axis=-2)


def census_of_scenarios(
    steps: Steps, settings: Releases, scenarios: Sequence[Scenario]
) -> np.ndarray:
    """Numbers of fish [census, age, scenario]."""
    census_steps = list(steps.holding(settings.census).values())
    at_once = max(_STEPS_AT_ONCE // steps.count, 1)
    blocks = []
    for first in range(0, len(scenarios), at_once):
        drivers = make_drivers(steps, settings, scenarios[first : first + at_once])
        blocks.append(project(drivers, settings.starting_numbers, census_steps))
        del drivers  # so that two blocks' rates are never held together
    return np.concatenate(blocks, axis=-1)
