"""What can be fitted, and the settings that a fit's values give."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
import pandas as pd

from finnock.grayling.settings import Model

HEAT = "heat_shift"
SHARE = "count_share"
CROWDING = "crowding_limit"
SHARE_RANGE = (1e-4, 100.0)
AnyModel = TypeVar("AnyModel", bound=Model)


def defaults(model: Model) -> dict[str, float]:
    return {HEAT: 0.0, SHARE: 1.0, CROWDING: model.crowding.juveniles}


def grids(model: Model, names: tuple[str, ...]) -> dict[str, np.ndarray]:
    """The values tried, among them the default. The share needs no run of the model.

    Heat shifts run from -5 to 7 °C, more coarsely when there is a second axis. Crowding limits
    run 1.5 powers of ten either side of the default, in 40 steps to each power.
    """
    grid = {HEAT: np.array([0.0]), CROWDING: np.array([model.crowding.juveniles])}
    if HEAT in names:
        per_degree = 10 if CROWDING in names else 50
        grid[HEAT] = np.arange(-5 * per_degree, 7 * per_degree + 1) / per_degree
    if CROWDING in names:
        grid[CROWDING] = max(model.crowding.juveniles, 1) * 10 ** (np.arange(-60, 61) / 40)
    return grid


def with_values(settings: AnyModel, values: Mapping[str, float]) -> AnyModel:
    """The settings with both heat midpoints shifted, and the crowding limit replaced."""
    shift = values.get(HEAT, 0)
    limit = values.get(CROWDING, settings.crowding.juveniles)
    juvenile = settings.juvenile_heat
    adult = settings.adult_heat
    changes = {
        "juvenile_heat": juvenile.model_copy(update={"midpoint": juvenile.midpoint + shift}),
        "adult_heat": adult.model_copy(update={"midpoint": adult.midpoint + shift}),
        "crowding": settings.crowding.model_copy(update={"juveniles": limit}),
    }
    return settings.model_copy(update=changes)


def estimates(calibration: pd.DataFrame) -> dict[str, float]:
    return dict(zip(calibration["parameter"], calibration["estimate"], strict=True))


def fitted(settings: AnyModel, calibration: pd.DataFrame) -> AnyModel:
    return with_values(settings, estimates(calibration))


def plausible(settings: AnyModel, draws: pd.DataFrame) -> list[AnyModel]:
    """The settings under each draw of a fit; none if nothing was fitted."""
    return [with_values(settings, draw) for draw in draws.to_dict("records")]
