"""The network with its barriers, what their removal adds, and what money buys."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.pages.network_map import layout
from finnock.report import figures as style
from finnock.report.figures import BLUE, FULL, GREEN, GREY, HALF, INK, ORANGE, RED, SKY, chart
from finnock.report.labels import label_points

_HEIGHT, _MOST_NAMED_PATCHES = 3.7, 30
_OUTLET_LENGTH = np.array([0.7, 0])


def barrier_map(network: Network, barriers: pd.DataFrame, worth: pd.DataFrame, why: str) -> Figure:
    """`worth` holds the rows of `barriers` to star."""
    places, index = layout(network), pd.Index(network.names)
    columns, rows = np.ptp(places, axis=0) + 1
    height = min(1.4 + 0.5 * rows, _HEIGHT)
    figure, axes = chart(FULL, height, left=0.1, right=0.1, bottom=0.2, top=0.3)
    axes.set_axis_off()
    pad = max(0.6, 0.04 * rows)
    axes.set(xlim=(0.6 - 1.02 * columns, 0.9 + 0.04 * columns), ylim=(1 - rows - pad, pad))
    size = float(np.clip(30 * min(FULL / columns, (height - 0.5) / rows), 2, 8))
    outlets = places[~np.isin(np.arange(len(network)), network.upstream)]
    lines = [*zip(places[network.upstream], places[network.downstream], strict=True)]
    lines += zip(outlets, outlets + _OUTLET_LENGTH, strict=True)
    axes.add_collection(LineCollection(lines, colors=SKY, lw=max(size / 4, 0.6), zorder=1))

    def spots(chosen: pd.DataFrame) -> np.ndarray:
        above, below = (index.get_indexer(chosen[end]) for end in ("upstream", "downstream"))
        lower = np.where(below[:, None] < 0, places[above] + _OUTLET_LENGTH, places[below])
        return np.asarray((places[above] + lower) / 2).reshape(-1, 2).T

    others = barriers.drop(worth.index)
    for chosen, marker, colour, scale, label in (
        (worth, "*", GREEN, max(2.2 * size, 12), why),
        (others[others["pass_up"] > 0], "D", ORANGE, 0.8 * size, "partial barrier"),
        (others[others["pass_up"] == 0], "s", RED, 0.8 * size, "no passage upstream"),
    ):
        if len(chosen):
            look: dict[str, Any] = {
                "color": colour,
                "ms": scale,
                "mec": INK,
                "mew": 0.5 * (marker == "*"),
            }
            axes.plot(*spots(chosen), marker, label=label, zorder=2 + (marker == "*"), **look)
    if len(network) <= _MOST_NAMED_PATCHES:
        axes.plot(*places.T, "o", color=BLUE, ms=0.8 * size, label="patch")
        marks = [np.tile(spot, (2, 1)) for spot in spots(barriers).T]
        label_points(
            axes, places[:, 0], places[:, 1], network.names, 4, [*marks, *map(np.array, lines)]
        )
    else:
        x, y = spots(worth)
        label_points(axes, x, y, worth["barrier"].tolist(), 7, boxed=True)
    if axes.get_legend_handles_labels()[0]:
        for key in style.legend_above(axes).legend_handles:
            key.set(markersize=11 if key.get_marker() == "*" else 6)
    return figure


def _rows(rows: pd.DataFrame, xlabel: str) -> tuple[Figure, style.Axes, np.ndarray]:
    figure, axes = chart(FULL, 1.2 + 0.24 * len(rows), left=2.1, xlabel=xlabel)
    axes.set_yticks(range(len(rows)), [style.shortened(name, 26) for name in rows["label"]], size=8)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.axvline(0, color=GREY, lw=0.8)
    return figure, axes, np.arange(len(rows))


def adults_gained(rows: pd.DataFrame) -> Figure:
    figure, axes, places = _rows(rows, "Change in the network's adults (%)")
    axes.hlines(places, 100 * rows["adults_change_low"], 100 * rows["adults_change_high"], BLUE)
    axes.plot(100 * rows["adults_change"], places, "o", color=BLUE, label="with catastrophes")
    calm = 100 * rows["adults_change_no_catastrophes"]
    axes.plot(calm, places, "x", color=ORANGE, mew=1.5, label="without")
    style.legend_above(axes)
    return figure


def connectivity_gained(rows: pd.DataFrame) -> Figure:
    figure, axes, places = _rows(rows, "Points added to the index")
    axes.plot(rows["dci_gain"], places, "o", color=BLUE, label="within the river")
    axes.plot(rows["dci_diadromous_gain"], places, "x", color=ORANGE, mew=1.5, label="from the sea")
    style.legend_above(axes)
    return figure


def habitat_for_money(curve: pd.DataFrame, portfolios: pd.DataFrame, whole: float) -> Figure:
    figure, axes = chart(HALF, xlabel="Cost", ylabel="Habitat reached from the sea (%)", right=0.4)
    points = pd.concat([curve, portfolios[["cost", "habitat"]]]).sort_values(["cost", "habitat"])
    axes.step(points["cost"], 100 * points["habitat"] / whole, where="post", label="can be bought")
    best = 100 * portfolios["habitat"] / whole
    axes.plot(portfolios["budget"], best, "o", color=ORANGE, label="the best for a budget")
    axes.set(ylim=(0, 102))
    axes.locator_params("x", nbins=4)
    style.format_ticks(axes.xaxis, ",.0f" if axes.get_xlim()[1] > 10 else "g")
    style.legend_above(axes)
    return figure
