"""A drawing of the network, laid out as a tree that flows from left to right."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from finnock.bullhead.inputs.network import Network
from finnock.report.figures import FULL, chart, shortened
from finnock.report.palette import INK, ORANGE, PALE, RED, SKY

_ROW_INCHES = 0.34
_MOST_HEIGHT = 16


def layout(network: Network) -> np.ndarray:
    """[patch, (x, y)]: x is minus the steps to the outlet, and each headwater has its own row."""
    # Of two ways down, the one that larvae drift along is the main channel.
    below: dict[int, int] = {}
    for link in np.argsort(-network.drift, kind="stable"):
        below.setdefault(int(network.upstream[link]), int(network.downstream[link]))
    above: list[list[int]] = [[] for _ in network.names]
    for patch, outlet in below.items():
        above[outlet].append(patch)
    places = np.full((len(network), 2), np.nan)
    headwaters = 0
    # Outlets come first; any patch left over lies on a loop of links without drift.
    for root in sorted(range(len(network)), key=lambda patch: patch in below):
        if not np.isnan(places[root, 0]):
            continue
        order = []
        stack = [(root, 0)]
        while stack:
            patch, depth = stack.pop()
            places[patch, 0] = -depth
            children = [child for child in above[patch] if np.isnan(places[child, 0])]
            order.append((patch, children))
            stack += [(child, depth + 1) for child in reversed(children)]
            if not children:
                places[patch, 1] = -headwaters
                headwaters += 1
        for patch, children in reversed(order):
            if children:
                places[patch, 1] = places[children, 1].mean()
    return places


def network_map(
    network: Network, values: pd.Series, label: str, lost: np.ndarray | None = None
) -> Figure:
    """Patches shaded by `values`, with those in `lost` crossed out."""
    places = layout(network)
    columns, rows = np.ptp(places, axis=0) + 1
    row_height = _ROW_INCHES if rows > 12 else 0.55
    height = min(1.3 + row_height * rows, _MOST_HEIGHT)
    figure, axes = chart(FULL, max(height, 2.4), left=0.1, right=1.1, bottom=0.2, top=0.45)
    axes.set_axis_off()
    axes.set(xlim=(0.5 - columns, 0.5), ylim=(0.3 - rows, 0.7))
    room = 72 * np.array([(FULL - 1.2) / columns, (height - 0.65) / rows])
    size = float(np.clip(0.42 * room.min(), 2, 17))
    keys = _draw_links(axes, network, places, size)
    axes.plot(*places.T, "o", color=PALE, ms=size, mew=0, zorder=2)
    dots = axes.scatter(
        places[:, 0],
        places[:, 1],
        s=size**2,
        c=values,
        cmap="cividis_r",
        norm=PowerNorm(0.4) if values.max() > 5 * values.median() else None,
        edgecolors=INK,
        lw=0.4,
        zorder=3,
        plotnonfinite=False,
    )
    if lost is not None:
        axes.plot(*places[lost].T, "x", color=INK, ms=size * 0.8, mew=1.2, zorder=4)
        keys.append(Line2D([], [], ls="", marker="x", color=INK, label="too warm"))
    _name_patches(axes, network.names, places, size, room)
    figure_height = figure.get_figheight()
    bar_height = min(figure_height - 0.8, 2.2)
    bar_bottom = 1 - (0.5 + bar_height) / figure_height
    bar_axes = figure.add_axes((0.895, bar_bottom, 0.012, bar_height / figure_height))
    figure.colorbar(dots, cax=bar_axes, label=label)
    figure.legend(handles=keys, loc="upper left", ncols=4)
    return figure


def _draw_links(axes: Axes, network: Network, places: np.ndarray, size: float) -> list[Line2D]:
    """Draw the links and their barriers, and return the legend's keys."""
    ends = np.stack([places[network.upstream], places[network.downstream]], axis=1)
    dashes = ["-" if drifts else "--" for drifts in network.drift] or "-"
    axes.add_collection(
        LineCollection(list(ends), colors=SKY, lw=min(size / 6, 2), linestyles=dashes, zorder=1)
    )
    is_shut = network.pass_up == 0
    is_partial = ~is_shut & (np.minimum(network.pass_down, network.pass_up) < 1)
    keys = [Line2D([], [], color=SKY, label="link (dashed: no larval drift)")]
    for links, colour, marker, name in (
        (is_partial, ORANGE, "D", "partial barrier"),
        (is_shut, RED, "s", "no passage upstream"),
    ):
        x, y = ends[links].mean(axis=1).T
        axes.plot(x, y, marker, color=colour, ms=size * 0.5, mew=0, zorder=2)
        keys.append(Line2D([], [], ls="", marker=marker, color=colour, ms=5, label=name))
    return keys


def _name_patches(
    axes: Axes, names: list[str], places: np.ndarray, size: float, room: np.ndarray
) -> None:
    """Where names fit. A dot's `size` and a patch's `room` (width, height) are in points."""
    font = 9 if size > 12 else 6
    letters = int(room[0] / (0.68 * font))
    if room[1] < size + font + 3 or letters < 4:
        return
    for name, (x, y) in zip(names, places, strict=True):
        axes.annotate(
            shortened(name, letters),
            (x, y),
            (0, size / 2 + 1),
            textcoords="offset points",
            ha="center",
            va="bottom",
            size=font,
            bbox={"fc": "white", "ec": "none", "pad": 0.3},
        )
