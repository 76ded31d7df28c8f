"""Figure style, and figures as SVG whose text stays text."""

import io
import re
import warnings
from typing import Any

import matplotlib as mpl
from markupsafe import escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from finnock.report.palette import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY
from finnock.report.sketch import Sketch
from finnock.report.wording import shortened

PALETTE = (BLUE, ORANGE, GREEN, RED, PINK, SKY, INK)
MARKERS = ("o", "^", "s", "D", "v", "P", "X")
LINE_STYLES = ("-", "--", "-.", ":")
# Widths in inches, for half and all of a page's column.
HALF = 4.6
FULL = 9.4

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.parse_math": False,
    "text.color": INK,
    "text.hinting": "no_hinting",
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9),
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "lines.linewidth": 1.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "finnock",
    "timezone": "UTC",
}


def use_style() -> None:
    """Matplotlib's defaults, whatever a matplotlibrc or another package says, and then finnock's.

    Artists take their style as they are made, so call it before making a figure.
    """
    mpl.rcdefaults()
    mpl.rcParams.update(_STYLE)
    # The browser draws the text, with its own fonts for scripts that matplotlib lacks.
    warnings.filterwarnings("ignore", message="Glyph .* missing from font")


def new_figure(width: float, height: float) -> Figure:
    """An empty figure in finnock's style; sizes are in inches. Every figure starts here."""
    use_style()
    return Figure(figsize=(width, height))


def chart(width: float = HALF, height: float = 3.2, **labels: Any) -> tuple[Figure, Axes]:
    """One pair of axes with fixed margins, which draws twice as fast as a computed layout.

    `left`, `bottom`, `right` and `top` set the margins, in inches; the top one has room for
    `legend_above`. All other `labels` go to Axes.set.
    """
    left = labels.pop("left", 0.72)
    bottom = labels.pop("bottom", 0.5)
    right = labels.pop("right", 0.2)
    top = labels.pop("top", 0.36)

    figure = new_figure(width, height)
    box = (left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height)
    axes = figure.add_axes(box)
    axes.set(**labels)
    return figure, axes


def legend_above(axes: Axes, columns: int = 6, **options: Any) -> Any:
    return axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        borderaxespad=0.1,
        borderpad=0.2,
        **options,
    )


def whole_ticks(axis: Any, most: int = 8) -> None:
    axis.set_major_locator(MaxNLocator(most, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))


def format_ticks(axis: Any, spec: str) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: format(value, spec).replace("-", "−")))


def log_axis(axes: Axes, which: str = "y") -> None:
    """A logarithmic axis with plain numbers. Call it after plotting."""
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")
    low, high = sorted(axis.get_view_interval())
    if high < 5 * low:
        steps = [1, 1.5, 2, 3, 5, 7]
    elif high < 100 * low:
        steps = [1, 2, 5]
    else:
        steps = [1]
    axis.set_major_locator(LogLocator(subs=steps, numticks=8))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_log_tick_label))


def _log_tick_label(value: float, _position: int) -> str:
    return f"{value:,.0f}" if 10 <= value < 1e7 else f"{value:g}"


def _listing(verb: str, texts: list[str]) -> str:
    distinct = dict.fromkeys(texts)
    return f"{verb}: {'; '.join(distinct)}." if distinct else ""


def _described(figure: Figure) -> str:
    """For readers who cannot see it: what each pair of axes plots, and its key."""
    plots = []
    legends = list(figure.legends)
    for axes in figure.axes:
        labels = [axes.get_title("left"), axes.get_ylabel(), axes.get_xlabel()]
        one_line_labels = [" ".join(label.split()) for label in labels if label]
        if one_line_labels:
            plots.append(", by ".join(one_line_labels))
        legend = axes.get_legend()
        if legend:
            legends.append(legend)

    keys = [text.get_text() for legend in legends for text in legend.get_texts()]
    if plots or keys:
        return f"{_listing('Plots', plots)} {_listing('Shows', keys)}".strip()
    diagram_texts = [text.get_text() for axes in figure.axes for text in axes.texts]
    return _listing("Reads", diagram_texts)


def to_svg(figure: Figure | Sketch, origin: str = "") -> str:
    """The label of synthetic or stand-in data is drawn in, so that it survives a download."""
    if isinstance(figure, Sketch):
        return figure.svg(origin)
    if origin:
        figure.text(
            0.005,
            0.004,
            f"{shortened(origin, 30)} data",
            va="bottom",
            size=6,
            color=RED,
        )
    buffer = io.StringIO()
    blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    figure.savefig(buffer, format="svg", metadata=blank, dpi=150)
    svg = buffer.getvalue()
    # Group names would clash between the figures of a page, and the style rule would apply to it.
    svg = svg[svg.index("<svg") :]
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    svg = re.sub(r"<style.*?</style>", "", svg)
    svg = svg.replace(">", f"><desc>{escape(_described(figure))}</desc>", 1)
    return re.sub(r"\s*\n\s*", " ", svg).replace("<svg", '<svg stroke-linejoin="round"', 1)
