"""The scale lab's figures."""

import numpy as np
import pandas as pd

from finnock.report.palette import BLUE, GREY, INK, PALE, RED
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import HALF_PAGE, Plot, limits_of, round_ticks, small_panels
from finnock.report.wording import capitalised

_MOST_HISTORIES = 300
_NORMAL_95 = 1.96  # standard errors to a 95% limit


def age_bias(biases: pd.DataFrame) -> Sketch:
    """One river's second readings at each value of the first, for each part of a reading."""
    parts = dict(iter(biases.groupby("part", sort=False)))
    titles = [capitalised(part.replace("_", " ")) for part in parts]
    gaps = [np.average(part["mean"] - part["first"], weights=part["n"]) for part in parts.values()]
    in_words = ", ".join(f"{title} {gap:+.2f}" for title, gap in zip(titles, gaps, strict=True))
    sketch, frames = small_panels(
        titles, "First reading", "Second less first", f"Mean differences: {in_words}.", 4
    )
    sketch.key(36, 8, {"mean and 95% limits": (BLUE, "o"), "limits leave out 0": (RED, "^")})
    for frame, readings in zip(frames, parts.values(), strict=True):
        gap = readings[["mean", "low", "high"]].sub(readings["first"], axis=0)
        reach = 1.15 * max(gap["mean"].abs().max(), 1)
        across = (readings["first"].min() - 0.5, readings["first"].max() + 0.5)
        plot = Plot(sketch, frame, across, (-reach, reach))
        plot.line(across, 0, GREY, 0.8, stroke_dasharray="3 2")
        shown = gap.clip(-reach, reach)
        plot.ranges(readings["first"], shown["low"], shown["high"], BLUE)
        apart = (gap["low"] > 0) | (gap["high"] < 0)
        plot.marks(readings["first"][~apart], gap["mean"][~apart], BLUE, 5)
        plot.marks(readings["first"][apart], gap["mean"][apart], RED, 7, "^")
        plot.x_axis(ticks=round_ticks(across, 6, whole=True))
        plot.y_axis(ticks=round_ticks(plot.up, 3, whole=True))
    return sketch


def age_compositions(ages: pd.DataFrame) -> Sketch:
    rivers = dict(iter(ages.groupby("river", sort=False)))
    in_words = "For each river, bars of the run's share at each age. The table has the values."
    sketch, frames = small_panels(list(rivers), "Total age (years)", "Of the run (%)", in_words)
    keys = {"all measured fish, with 95% limits": (BLUE, "s"), "aged fish only": (INK, "o")}
    sketch.key(36, 8, keys)
    across = (ages["total_age"].min() - 0.6, ages["total_age"].max() + 0.6)
    for frame, rows in zip(frames, rivers.values(), strict=True):
        plot = Plot(sketch, frame, across, (0, 1))
        plot.bars(rows["total_age"], rows["share"], BLUE)
        margin = _NORMAL_95 * rows["se"]
        low = (rows["share"] - margin).clip(lower=0)
        high = (rows["share"] + margin).clip(upper=1)
        plot.ranges(rows["total_age"], low, high, GREY)
        plot.marks(rows["total_age"], rows["n"] / rows["n"].sum(), INK, 3)
        plot.x_axis(ticks=round_ticks(across, 6, whole=True))
        plot.y_axis(ticks={0: "0", 0.5: "50", 1: "100"})
    return sketch


def growth_histories(lengths: pd.DataFrame, curve: np.ndarray) -> Sketch:
    """One river's back-calculated lengths, beside its curve [point, (age, length)]."""
    means = lengths.groupby("annulus")["length"].mean()
    in_words = ", ".join(f"{length:.0f} mm at {annulus}" for annulus, length in means.items())
    sketch = Sketch(HALF_PAGE, 215, f"A line for each fish. Mean lengths by annulus: {in_words}.")
    across = limits_of(lengths["annulus"], curve[:, 0])
    up = limits_of(lengths["length"], curve[:, 1], from_zero=True)
    plot = Plot(sketch, (46, 22, HALF_PAGE - 10, 179), across, up)
    points = lengths[["annulus", "length"]].to_numpy(float)
    fish = list(lengths.groupby(["file", "row"]).indices.values())[:_MOST_HISTORIES]
    plot.lines([points[rows] for rows in fish], PALE)
    plot.marks(*points.T, GREY, 1.8)
    plot.line(means.index, means, BLUE, 1.8)
    plot.marks(means.index, means, BLUE, 5)
    plot.line(*curve.T, RED, 2, stroke_dasharray="4 2")
    plot.x_axis("Age (years)", round_ticks(across, 10, whole=True))
    plot.y_axis("Length (mm)")
    keys = {"each fish": (PALE, "-"), "their mean": (BLUE, "o"), "curve at capture": (RED, ":")}
    sketch.key(46, 9, keys)
    return sketch
