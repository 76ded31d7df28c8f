"""How five-day survival answers to temperature and discharge: the paper's equations 2.2 to 2.7."""

import numpy as np
from numpy.typing import ArrayLike

from finnock.grayling.settings import Crowding, Flood, HeatResponse


def _logistic(floor: float, exponent: np.ndarray) -> np.ndarray:
    with np.errstate(over="ignore"):
        return floor + (1 - floor) / (1 + np.exp(exponent))


def heat_survival(temperature: ArrayLike, response: HeatResponse) -> np.ndarray:
    return _logistic(
        response.floor, response.steepness * (np.asarray(temperature) - response.midpoint)
    )


def crowded_survival(discharge: ArrayLike, crowding: Crowding) -> np.ndarray:
    return _logistic(
        crowding.floor, crowding.steepness * (crowding.midpoint - np.asarray(discharge))
    )


def flood_factor(peak: ArrayLike, flood: Flood) -> np.ndarray:
    """The printed curve has a pole at 82 m³/s, so peaks below its fitted range are raised to it."""
    raised = np.maximum(peak, flood.lowest_peak)
    return raised / (flood.slope * raised - flood.offset)
