"""A fish's earlier lengths, from the annuli of its scale."""

import numpy as np
from numpy.typing import ArrayLike

METHODS = ("fraser_lee", "dahl_lea", "body_proportional")


def fit_scale_line(
    lengths: ArrayLike, radii: ArrayLike, intercept: float | None = None
) -> tuple[float, float]:
    """c and d of length = c + d × radius, from one point a fish. NaN if the radii are all alike."""
    length, radius = np.asarray(lengths, float), np.asarray(radii, float)
    if intercept is not None:
        return intercept, float((length - intercept) @ radius / (radius @ radius))
    if not np.ptp(radius):
        return np.nan, np.nan
    centred = radius - radius.mean()
    slope = float(centred @ length / (centred @ centred))
    return float(length.mean() - slope * radius.mean()), slope


def back_calculate(
    lengths: ArrayLike,
    radii: ArrayLike,
    annuli: ArrayLike,
    line: tuple[float, float],
    method: str = "fraser_lee",
) -> np.ndarray:
    """The length at each annulus, from length and radius at capture and `fit_scale_line`."""
    length, radius, annulus = (np.asarray(values, float) for values in (lengths, radii, annuli))
    intercept, slope = line
    if method == "fraser_lee":
        return np.asarray(intercept + (length - intercept) * annulus / radius)
    if method == "dahl_lea":
        return np.asarray(length * annulus / radius)
    if method == "body_proportional":
        return np.asarray(length * (intercept + slope * annulus) / (intercept + slope * radius))
    raise ValueError(f"the method must be one of {', '.join(METHODS)}")
