"""Where the rivers lie."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report.figures import FULL, chart
from finnock.report.labels import label_points
from finnock.report.palette import INK, PALE

_HEIGHT = 5.6  # inches
_MARGINS = {"left": 0.75, "right": 1.2, "bottom": 0.5, "top": 0.2}


def _centred_on(values: np.ndarray, extent: float) -> tuple[float, float]:
    middle = (values.min() + values.max()) / 2
    return middle - extent / 2, middle + extent / 2


def river_map(places: pd.DataFrame) -> Figure:
    """Shaded by generation time, with a kilometre as long northwards as eastwards."""
    x = places["longitude"].to_numpy(float)
    y = places["latitude"].to_numpy(float)
    if np.ptp(x) > np.ptp(x % 360) + 1:  # across the date line
        x = x % 360
    figure, axes = chart(
        FULL, _HEIGHT, xlabel="Longitude (° east)", ylabel="Latitude (° north)", **_MARGINS
    )
    wide = FULL - _MARGINS["left"] - _MARGINS["right"]
    tall = _HEIGHT - _MARGINS["bottom"] - _MARGINS["top"]
    # A degree of longitude is cos(latitude) times as long as one of latitude.
    squeeze = max(np.cos(np.radians(y.mean())), 0.05)
    degrees_per_inch = 1.2 * max(np.ptp(y) / tall, np.ptp(x) * squeeze / wide, 0.01)
    axes.set_xlim(_centred_on(x, degrees_per_inch * (wide / squeeze)))
    axes.set_ylim(_centred_on(y, degrees_per_inch * tall))
    axes.grid(color=PALE, lw=0.4)
    axes.set_axisbelow(True)
    years = places["generation_time"]
    dots = axes.scatter(x, y, 70, years, cmap="cividis_r", edgecolors=INK, lw=0.6)
    bar = figure.add_axes((0.9, 0.3, 0.014, 0.5))
    figure.colorbar(dots, cax=bar, label="Generation time (years)")
    label_points(axes, x, y, places["river"].tolist(), clearance=6, most_letters=20)
    return figure
