"""Figures of the life cycle estimated from the run."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from finnock.report.figures import FULL, new_figure
from finnock.report.labels import label_points
from finnock.report.palette import BLUE, GREEN, INK, ORANGE, PALE
from finnock.report.wording import NO_VALUE, NOT_RECORDED, shortened
from finnock.sea_trout.run.size_limits import MEASURES

_KINDS = {
    "minimum": ("minimum length", ORANGE, "--"),
    "maximum": ("maximum length", BLUE, "-"),
    "slot": ("best slot", GREEN, ":"),
}
# A narrower axis would make much of differences that mean nothing, and need long numbers.
_NARROWEST = 0.12
_CATCH_LABELS = {"fish": "Fish kept (% of the run)", "weight": "Weight kept (% of the run)"}


def frontier(limits: pd.DataFrame, scenarios: pd.DataFrame) -> Figure:
    """One river's eggs against its catch, by number and by weight."""
    figure = new_figure(FULL, 3.3)
    unlimited = limits[limits["kind"] == "none"]
    for left, (measure, catch) in zip((0.07, 0.57), MEASURES.items(), strict=True):
        axes = figure.add_axes((left, 0.16, 0.41, 0.72))
        axes.set(xlabel=_CATCH_LABELS[measure], ylabel="Change in eggs (%)")
        lines = []
        for kind, (label, colour, dashes) in _KINDS.items():
            best = limits[(limits["kind"] == kind) & limits[f"frontier_by_{measure}"]]
            line = 100 * pd.concat([best, unlimited])[[catch, "eggs_change"]].sort_values(catch)
            lines.append(line.to_numpy(float))
            axes.plot(*lines[-1].T, color=colour, ls=dashes, lw=2, label=label)
        x, y = 100 * scenarios[[catch, "eggs_change"]].to_numpy(float).T
        if len(scenarios):
            axes.vlines(
                x,
                100 * scenarios["eggs_change_low"],
                100 * scenarios["eggs_change_high"],
                INK,
                lw=1,
            )
            axes.plot(x, y, "D", color=INK, ms=4, label="your rules")
        axes.margins(0.08)
        axes.locator_params(nbins=6)
        drawn = np.isfinite(x + y)
        label_points(axes, x[drawn], y[drawn], scenarios["scenario"][drawn].tolist(), lines=lines)
    figure.legend(
        *axes.get_legend_handles_labels(), loc="upper left", bbox_to_anchor=(0.06, 1), ncols=4
    )
    return figure


def _widen_to(axes: Axes, least_width: float, never_negative: bool) -> None:
    ends = axes.get_xlim()
    if np.ptp(ends) < least_width:
        start = np.mean(ends) - least_width / 2
        if never_negative:
            start = max(start, -0.03 * least_width)
        axes.set_xlim(start, start + least_width)


def rivers_side_by_side(run: pd.DataFrame, names: list[str], panels: dict[str, str]) -> Figure:
    """A dot and its limits for each river, from the top down. `panels` maps columns to labels."""
    height = 0.85 + 0.19 * len(run)
    figure = new_figure(FULL, height)
    rows = np.arange(len(run))
    margins = {"left": 0.15, "right": 0.98, "bottom": 0.4 / height, "top": 1 - 0.3 / height}
    grid = figure.subplots(
        1, len(panels), squeeze=False, gridspec_kw=margins | {"wspace": 0.04 * len(panels)}
    )[0]
    for axes, (column, label) in zip(grid, panels.items(), strict=True):
        scale = 100 if "%" in label else 1
        axes.hlines(rows, 0, 1, PALE, lw=0.4, transform=axes.get_yaxis_transform())
        if f"{column}_low" in run:
            limits = scale * run[[f"{column}_low", f"{column}_high"]].to_numpy(float).T
            axes.hlines(rows, *limits, BLUE, lw=2)
        axes.plot(scale * run[column], rows, "o", color=INK, ms=4)
        axes.set(title=label, ylim=(len(run) - 0.4, -0.6), yticks=[])
        _widen_to(axes, _NARROWEST * scale, never_negative=run[column].min() >= 0)
        axes.locator_params("x", nbins=4 if len(panels) < 5 else 3)
        if run[column].isna().all():
            axes.set_xticks([])
            axes.text(
                0.5,
                0.5,
                NOT_RECORDED if "repeat" in column else NO_VALUE,
                ha="center",
                va="center",
                transform=axes.transAxes,
            )
    grid[0].set_yticks(rows, [shortened(name, 20) for name in names], size=8)
    return figure
