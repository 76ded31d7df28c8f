"""What can be fitted, and the settings that a fit's values give."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
import pandas as pd

from finnock.grayling.settings import Model

HEAT, SHARE, CROWDING = "heat_shift", "count_share", "crowding_limit"
SHARE_RANGE = (1e-4, 100.0)
AnyModel = TypeVar("AnyModel", bound=Model)


def defaults(model: Model) -> dict[str, float]:
    return {HEAT: 0.0, SHARE: 1.0, CROWDING: model.crowding.juveniles}


def grids(model: Model, names: tuple[str, ...]) -> dict[str, np.ndarray]:
    """The values tried, among them the default. The share needs no run of the model."""
    per_degree = 10 if CROWDING in names else 50
    heat = np.arange(-5 * per_degree, 7 * per_degree + 1) / per_degree
    crowding = max(model.crowding.juveniles, 1) * 10 ** (np.arange(-60, 61) / 40)
    tried = {HEAT: heat, CROWDING: crowding}
    return {n: own if n in names else np.array([defaults(model)[n]]) for n, own in tried.items()}


def with_values(settings: AnyModel, values: Mapping[str, float]) -> AnyModel:
    changes = {
        name: response.model_copy(update={"midpoint": response.midpoint + values.get(HEAT, 0)})
        for name in ("juvenile_heat", "adult_heat")
        for response in [getattr(settings, name)]
    }
    limit = values.get(CROWDING, settings.crowding.juveniles)
    changes["crowding"] = settings.crowding.model_copy(update={"juveniles": limit})
    return settings.model_copy(update=changes)


def estimates(calibration: pd.DataFrame) -> dict[str, float]:
    return dict(zip(calibration["parameter"], calibration["estimate"], strict=True))


def fitted(settings: AnyModel, calibration: pd.DataFrame) -> AnyModel:
    return with_values(settings, estimates(calibration))


def plausible(settings: AnyModel, draws: pd.DataFrame) -> list[AnyModel]:
    """The settings under each draw of a fit; none if nothing was fitted."""
    return [with_values(settings, draw) for draw in draws.to_dict("records")]
