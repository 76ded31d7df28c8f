"""Linear axes on a sketch, alone or as a grid of small panels."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from finnock.report.palette import BLUE, GREY
from finnock.report.sketch import LETTER_WIDTH, Sketch, outline
from finnock.report.wording import number, shortened

Limits = tuple[float, float]
Ticks = Mapping[Any, str]
HALF_PAGE = 331  # points
WHOLE_PAGE = 677
_PANEL_HEIGHT = 92


def limits_of(*values: ArrayLike, margin: float = 0.05, from_zero: bool = False) -> Limits:
    pooled = np.concatenate([np.ravel(np.asarray(series, float)) for series in values])
    finite = pooled[np.isfinite(pooled)]
    if not len(finite):
        finite = np.array([0, 1])
    low = 0.0 if from_zero else float(finite.min())
    high = float(finite.max())
    room = margin * (high - low) or 0.5
    if from_zero:
        return 0, high + room
    return low - room, high + room


def round_ticks(limits: Limits, most: int = 5, whole: bool = False, spec: str = ",g") -> Ticks:
    locator = MaxNLocator(most, integer=whole, steps=[1, 2, 5, 10], min_n_ticks=1)
    with rc_context({"axes.autolimit_mode": "data"}):  # whatever a matplotlibrc says
        values = [round(float(value), 10) + 0.0 for value in locator.tick_values(*limits)]
    return {value: number(value, spec) for value in values if limits[0] <= value <= limits[1]}


class Plot:
    """`frame` is the left, top, right and bottom of the axes on the sketch."""

    def __init__(self, sketch: Sketch, frame: Sequence[float], across: Limits, up: Limits) -> None:
        self.sketch = sketch
        self.across = across
        self.up = up
        self.left, self.top, self.right, self.bottom = frame

    def x(self, values: ArrayLike) -> Any:
        share = (np.asarray(values, float) - self.across[0]) / (self.across[1] - self.across[0])
        return self.left + share * (self.right - self.left)

    def y(self, values: ArrayLike) -> Any:
        share = (np.asarray(values, float) - self.up[0]) / (self.up[1] - self.up[0])
        return self.bottom + share * (self.top - self.bottom)

    def line(self, x: ArrayLike, y: ArrayLike, *style: Any, **look: Any) -> None:
        self.sketch.line(self.x(x), self.y(y), *style, **look)

    def lines(self, lines: Sequence[np.ndarray], colour: str, width: float = 0.7) -> None:
        """Each is [point, (x, y)]."""
        data = "".join(outline(self.x(line[:, 0]), self.y(line[:, 1])) for line in lines)
        self.sketch.path(data, stroke=colour, stroke_width=width)

    def marks(self, x: ArrayLike, y: ArrayLike, *style: Any, **look: Any) -> None:
        self.sketch.marks(self.x(x), self.y(y), *style, **look)

    def ranges(self, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str) -> None:
        ends = zip(*np.broadcast_arrays(x, low, high), strict=True)
        segments = [np.array([(at, start), (at, end)], float) for at, start, end in ends]
        self.lines(segments, colour, 1.3)

    def bars(self, x: ArrayLike, tops: ArrayLike, colour: str, width: float = 0.8) -> None:
        across = self.x(width) - self.x(0)
        base = self.y(0)
        for at, top in np.broadcast(self.x(x), self.y(tops)):
            self.sketch.box(at - across / 2, top, across, base - top, fill=colour)

    def x_axis(self, label: str = "", ticks: Ticks | None = None, upright: bool = False) -> None:
        sketch = self.sketch
        base = self.bottom
        sketch.line([self.left, self.right], base, GREY, 0.8)
        for value, text in (round_ticks(self.across) if ticks is None else ticks).items():
            sketch.line(self.x(value), [base, base + 3], GREY, 0.8)
            if upright:
                sketch.text(self.x(value), base + 5, text, 8, "end", -90)
            else:
                sketch.text(self.x(value), base + 10, text, 8, "middle")
        if label:
            sketch.text((self.left + self.right) / 2, base + 23, label, anchor="middle")

    def y_axis(self, label: str = "", ticks: Ticks | None = None) -> None:
        sketch = self.sketch
        if ticks is None:
            ticks = round_ticks(self.up)
        sketch.line(self.left, [self.top, self.bottom], GREY, 0.8)
        for value, text in ticks.items():
            sketch.line([self.left - 3, self.left], self.y(value), GREY, 0.8)
            sketch.text(self.left - 5, self.y(value), text, 8, "end")
        if label:
            beyond = 16 + 5.1 * max(map(len, ticks.values()), default=0)
            middle = (self.top + self.bottom) / 2
            sketch.text(max(self.left - beyond, 7), middle, label, anchor="middle", turn=-90)


def small_panels(
    titles: Sequence[str], xlabel: str, ylabel: str, description: str, across: int = 5
) -> tuple[Sketch, list[Sequence[float]]]:
    """A sketch with a titled frame for each panel, and room above them for a key."""
    step = (WHOLE_PAGE - 18) / max(across, 3)
    across = min(across, len(titles))
    rows = math.ceil(len(titles) / across)
    sketch = Sketch(max(18 + step * across, HALF_PAGE), 40 + _PANEL_HEIGHT * rows, description)
    frames: list[Sequence[float]] = []
    step = (sketch.width - 18) / across
    for index, title in enumerate(titles):
        row, column = divmod(index, across)
        left = 50 + step * column
        top = 35 + _PANEL_HEIGHT * row
        letters = int((step - 20) / (8.5 * LETTER_WIDTH * 1.15))
        sketch.text(left - 14, top - 10, shortened(title, letters), 8.5, font_weight="bold")
        frames.append((left, top, left + step - 38, top + _PANEL_HEIGHT - 36))
    sketch.text(sketch.width / 2 + 20, sketch.height - 12, xlabel, anchor="middle")
    sketch.text(8, sketch.height / 2, ylabel, anchor="middle", turn=-90)
    return sketch, frames


def named_bars(names: Sequence[str], values: Sequence[float], labels: Sequence[str]) -> Sketch:
    """Bars from left to right, each with its name before it and its label after."""
    in_words = ", ".join(f"{name}: {label}" for name, label in zip(names, labels, strict=True))
    left = 14 + 5.6 * max(map(len, names))
    sketch = Sketch(max(HALF_PAGE, left + 250), 16 + 16 * len(names), f"Bars. {in_words}.")
    frame = (left, 2, sketch.width - 68, sketch.height - 14)
    plot = Plot(sketch, frame, (0, max(values)), (len(names) - 0.5, -0.5))
    for row, (value, label) in enumerate(zip(values, labels, strict=True)):
        plot.line([0, value], row, BLUE, 11)
        sketch.text(plot.x(value) + 4, plot.y(row), label, 8)
    plot.y_axis(ticks=dict(enumerate(names)))
    return sketch
