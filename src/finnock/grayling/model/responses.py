"""How five-day survival answers to temperature and discharge: the paper's equations 2.2 to 2.7."""

import numpy as np
from numpy.typing import ArrayLike

from finnock.grayling.settings import Crowding, Flood, HeatResponse


def _logistic(floor: float, exponent: np.ndarray) -> np.ndarray:
    with np.errstate(over="ignore"):
        return floor + (1 - floor) / (1 + np.exp(exponent))


def heat_survival(temperature: ArrayLike, response: HeatResponse) -> np.ndarray:
    """Survival through a step whose mean temperature is T, in °C and of any shape.

    s(T) = floor + (1 - floor) / (1 + exp(steepness × (T - midpoint)))
    """
    exponent = response.steepness * (np.asarray(temperature) - response.midpoint)
    return _logistic(response.floor, exponent)


def crowded_survival(discharge: ArrayLike, crowding: Crowding) -> np.ndarray:
    """The factor on crowded juveniles' survival at a step's mean discharge Q, in scaled m³/s.

    s(Q) = floor + (1 - floor) / (1 + exp(steepness × (midpoint - Q)))
    """
    exponent = crowding.steepness * (crowding.midpoint - np.asarray(discharge))
    return _logistic(crowding.floor, exponent)


def flood_factor(peak: ArrayLike, flood: Flood) -> np.ndarray:
    """The yearly factor on the young's survival at a spring peak Q, in scaled m³/s.

    c(Q) = Q / (slope × Q - offset)

    The printed curve has a pole at 82 m³/s, so peaks below its fitted range are raised to it.
    """
    raised = np.maximum(peak, flood.lowest_peak)
    return raised / (flood.slope * raised - flood.offset)
