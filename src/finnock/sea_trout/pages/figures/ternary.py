"""The triangle of life strategies: whitling, sea winters and repeat spawning, rescaled to 100%."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report.palette import GREY, PALE, RED
from finnock.report.sketch import Sketch

_LABELS = ("Whitling (%)", "Sea winters (%)", "Repeat spawners (%)")
# For the side on which each share is read: its ticks' and label's offsets, and the label's turn.
_SIDES = (((10, -2), (24, -14), 60), ((-9, -6), (-25, -15), -60), ((0, 9), (0, 23), 0))
_CORNERS = ["e_whitling", "e_sea_winter", "e_repeat_spawn"]


def strategy_shares(summary: pd.DataFrame) -> np.ndarray:
    """[corner, river], in percent."""
    shares = summary[_CORNERS].to_numpy(dtype=float).T
    total = shares.sum(axis=0)
    return 100 * shares / np.where(total > 0, total, np.nan)


def triangle(figure: Figure, box: tuple[float, float, float, float]) -> Any:
    import mpltern  # noqa: F401 (registers the ternary projection)

    axes: Any = figure.add_axes(box, projection="ternary", ternary_sum=100.0)
    for axis, label in zip((axes.taxis, axes.laxis, axes.raxis), _LABELS, strict=True):
        axis.set_ticks([25, 50, 75])
        axis.set_label_text(label)
        axis.set_label_position("tick1")
    axes.tick_params(labelrotation="horizontal", labelsize=8)
    axes.grid(color=PALE, linewidth=0.5)
    axes.set_axisbelow(True)
    return axes


def sketched_triangle(own: np.ndarray, others: np.ndarray, width: float, height: float) -> Sketch:
    """One river among the others, each as `strategy_shares` gives them."""
    shares = zip(_LABELS, own[:, 0], strict=True)
    said = "".join(f" {label}: {share:.0f}." for label, share in shares if np.isfinite(share))
    sketch = Sketch(width, height, f"A triangle of life strategies.{said}")
    corners = np.array([(0, 9), (-92, 169), (92, 169)]) + np.array([width / 2, 0])

    def place(shares: Any, turned: int = 0) -> np.ndarray:
        """[(x, y), point], from percentages [point, corner]."""
        return (np.roll(shares, turned, axis=-1) @ corners / 100).T

    x, y = corners[[0, 1, 2, 0]].T
    sketch.line(x, y, GREY, 0.8)
    for corner, (label, (tick, title, turn)) in enumerate(zip(_LABELS, _SIDES, strict=True)):
        for share in (25, 50, 75):
            x, y = place([(share, 0, 100 - share), (share, 100 - share, 0)], corner)
            sketch.line(x, y, PALE, 0.5)
            sketch.text(x[0] + tick[0], y[0] + tick[1], str(share), 8, "middle")
        x, y = place((50, 0, 50), corner) + title
        sketch.text(x, y, label, anchor="middle", turn=turn)
    for rivers, colour, size in ((others, GREY, 3.5), (own, "white", 11), (own, RED, 9)):
        x, y = place(rivers.T)
        sketch.marks(x, y, colour, size)
    return sketch
