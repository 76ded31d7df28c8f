"""The triangle of life strategies: whitling, sea winters and repeat spawning, rescaled to 100%."""

from typing import Any

import mpltern  # noqa: F401 (registers the ternary projection)
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report.figures import PALE

_CORNERS = ["e_whitling", "e_sea_winter", "e_repeat_spawn"]


def strategy_shares(summary: pd.DataFrame) -> np.ndarray:
    """[corner, river], in percent."""
    shares = summary[_CORNERS].to_numpy(dtype=float).T
    total = shares.sum(axis=0)
    return 100 * shares / np.where(total > 0, total, np.nan)


def triangle(figure: Figure, box: tuple[float, float, float, float]) -> Any:
    axes: Any = figure.add_axes(box, projection="ternary", ternary_sum=100.0)
    for axis, label in (
        (axes.taxis, "Whitling (%)"),
        (axes.laxis, "Sea winters (%)"),
        (axes.raxis, "Repeat spawners (%)"),
    ):
        axis.set_ticks([25, 50, 75])
        axis.set_label_text(label)
        axis.set_label_position("tick1")
    axes.tick_params(labelrotation="horizontal", labelsize=8)
    axes.grid(color=PALE, linewidth=0.5)
    axes.set_axisbelow(True)
    return axes
