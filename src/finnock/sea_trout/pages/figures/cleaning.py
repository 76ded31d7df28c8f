"""The figures of the data quality page."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report import figures as style
from finnock.report.palette import BLUE, INK, RED
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import named_bars

_UNITS = {"length": "mm", "weight": "g"}


def _kept_and_not(axes: style.Axes, rows: pd.DataFrame, x: str, y: str) -> None:
    kept = rows[~rows["outlier"]]
    odd = rows[rows["outlier"]]
    axes.plot(
        kept[x],
        kept[y],
        "o",
        color=BLUE,
        ms=2.5,
        mew=0,
        alpha=0.5,
        rasterized=True,
        label=f"used ({len(kept):,})",
    )
    axes.plot(
        odd[x],
        odd[y],
        "x",
        color=RED,
        ms=4,
        mew=0.8,
        rasterized=True,
        label=f"left out ({len(odd):,})",
    )


def thaw_figure(pairs: pd.DataFrame, fit: pd.Series) -> Figure:
    what = f"{fit['measure']} ({_UNITS[fit['measure']]})"
    figure, axes = style.chart(xlabel=f"Thawed {what}", ylabel=f"Fresh {what}")
    _kept_and_not(axes, pairs, "thawed", "fresh")
    ends = np.array([pairs["thawed"].min(), pairs["thawed"].max()])
    axes.plot(ends, fit["intercept"] + fit["slope"] * ends, color=INK, lw=1, label=fit["source"])
    axes.locator_params(nbins=6)
    style.legend_above(axes)
    return figure


def condition_figure(condition: pd.DataFrame) -> Figure:
    figure, axes = style.chart(xlabel="Length (mm)", ylabel="Weight (g)", left=0.85)
    _kept_and_not(axes, condition, "length", "weight")
    style.log_axis(axes)
    style.legend_above(axes)
    return figure


def rows_by_fate(steps: pd.DataFrame, kept: int) -> Sketch:
    taken = steps[steps["removed"] > 0]
    counts = [kept, *taken["removed"]]
    return named_bars(["usable fish", *taken["reason"]], counts, [f"{n:,}" for n in counts])
