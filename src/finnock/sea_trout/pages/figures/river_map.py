"""Where the rivers lie."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report.figures import FULL, INK, PALE, chart
from finnock.report.labels import label_points

_HEIGHT, _MARGINS = 5.6, {"left": 0.75, "right": 1.2, "bottom": 0.5, "top": 0.2}


def river_map(places: pd.DataFrame) -> Figure:
    """Shaded by generation time, with a kilometre as long northwards as eastwards."""
    x, y = places["longitude"].to_numpy(float), places["latitude"].to_numpy(float)
    if np.ptp(x) > np.ptp(x % 360) + 1:  # across the date line
        x = x % 360
    figure, axes = chart(
        FULL, _HEIGHT, xlabel="Longitude (° east)", ylabel="Latitude (° north)", **_MARGINS
    )
    wide = FULL - _MARGINS["left"] - _MARGINS["right"]
    tall = _HEIGHT - _MARGINS["bottom"] - _MARGINS["top"]
    squeeze = max(np.cos(np.radians(y.mean())), 0.05)
    an_inch = 1.2 * max(np.ptp(y) / tall, np.ptp(x) * squeeze / wide, 0.01)
    for values, reach, limit in ((x, wide / squeeze, axes.set_xlim), (y, tall, axes.set_ylim)):
        middle = (values.min() + values.max()) / 2
        limit(middle - an_inch * reach / 2, middle + an_inch * reach / 2)
    axes.grid(color=PALE, lw=0.4)
    axes.set_axisbelow(True)
    years = places["generation_time"]
    dots = axes.scatter(x, y, 70, years, cmap="cividis_r", edgecolors=INK, lw=0.6)
    bar = figure.add_axes((0.9, 0.3, 0.014, 0.5))
    figure.colorbar(dots, cax=bar, label="Generation time (years)")
    label_points(axes, x, y, places["river"].tolist(), clearance=6, most_letters=20)
    return figure
