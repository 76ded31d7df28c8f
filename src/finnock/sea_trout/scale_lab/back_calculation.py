"""A fish's earlier lengths, from the annuli of its scale."""

import numpy as np
from numpy.typing import ArrayLike

METHODS = ("fraser_lee", "dahl_lea", "body_proportional")


def fit_scale_line(
    lengths: ArrayLike, radii: ArrayLike, intercept: float | None = None
) -> tuple[float, float]:
    """c and d of length = c + d × radius, from one point a fish. NaN if the radii are all alike."""
    length = np.asarray(lengths, float)
    radius = np.asarray(radii, float)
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
    """The length at each annulus S, from length Lc and radius Sc at capture, in the unit of Lc.

    With c and d from `fit_scale_line`:

        fraser_lee           c + (Lc − c) S / Sc
        dahl_lea             Lc S / Sc
        body_proportional    Lc (c + d S) / (c + d Sc)
    """
    length = np.asarray(lengths, float)
    radius = np.asarray(radii, float)
    annulus = np.asarray(annuli, float)
    intercept, slope = line
    if method == "fraser_lee":
        return np.asarray(intercept + (length - intercept) * annulus / radius)
    if method == "dahl_lea":
        return np.asarray(length * annulus / radius)
    if method == "body_proportional":
        return np.asarray(length * (intercept + slope * annulus) / (intercept + slope * radius))
    raise ValueError(f"the method must be one of {', '.join(METHODS)}")
