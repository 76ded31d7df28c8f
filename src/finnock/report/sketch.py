"""Shapes and text written straight to SVG, in points from the top left.

Matplotlib takes a tenth of a second for the simplest figure, and each river has a dozen.
"""

from collections.abc import Mapping

import numpy as np
from markupsafe import escape
from numpy.typing import ArrayLike

from finnock.report.palette import INK, RED
from finnock.report.wording import shortened

LETTER_WIDTH = 0.6  # of the font's size, on average
_HALO = {"stroke": "white", "stroke_width": 2.5, "paint_order": "stroke", "stroke_opacity": 0.85}
_CORNERS = {
    "^": [(0, -0.6), (0.58, 0.45), (-0.58, 0.45)],
    "s": [(-0.44, -0.44), (0.44, -0.44), (0.44, 0.44), (-0.44, 0.44)],
}


def _attributes(look: Mapping[str, object]) -> str:
    return "".join(f' {name.replace("_", "-")}="{value}"' for name, value in look.items())


def _points(x: ArrayLike, y: ArrayLike) -> np.ndarray:
    points = np.column_stack(np.broadcast_arrays(np.ravel(x), np.ravel(y))).astype(float)
    return points[np.isfinite(points).all(axis=1)].round(1)


def outline(x: ArrayLike, y: ArrayLike) -> str:
    """Path data for a line through the points that are known."""
    points = _points(x, y).tolist()
    return "M" + "L".join(f"{across} {down}" for across, down in points) if points else ""


class Sketch:
    """`description` says what it shows, for readers who cannot see it. `look` is SVG attributes."""

    def __init__(self, width: float, height: float, description: str) -> None:
        self.width = width
        self.height = height
        self.description = description
        self._parts: list[str] = []

    def path(self, data: str, **look: object) -> None:
        if data:
            self._parts.append(f'<path d="{data}"{_attributes({"fill": "none"} | look)}/>')

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str = INK, width: float = 1, **look: object
    ) -> None:
        self.path(outline(x, y), stroke=colour, stroke_width=width, **look)

    def box(self, x: float, y: float, width: float, height: float, **look: object) -> None:
        if width and height and np.isfinite(x + y + width + height):
            self.path(f"M{x:.1f} {y:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}z", **look)

    def marks(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str = INK,
        size: float = 4,
        shape: str = "o",
        **look: object,
    ) -> None:
        """`shape` is o, ^ or s. Marks that coincide are drawn once."""
        points = np.unique((2 * _points(x, y)).round() / 2, axis=0).tolist()
        if shape == "o":
            dots = "".join(f"M{a} {b}h0" for a, b in points)
            self.path(dots, stroke=colour, stroke_width=size, stroke_linecap="round", **look)
        else:
            steps = np.diff(size * np.array([(0, 0), *_CORNERS[shape]]), axis=0).round(2)
            one = "m" + "l".join(f"{a} {b}" for a, b in steps.tolist()) + "z"
            self.path("".join(f"M{a} {b}{one}" for a, b in points), fill=colour, **look)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 9,
        anchor: str = "start",
        turn: float = 0,
        halo: bool = False,
        **look: object,
    ) -> None:
        """`y` is the middle of the line. A `halo` keeps it legible over other things."""
        look = {"font_size": size, "text_anchor": anchor} | (_HALO if halo else {}) | look
        if turn:
            look["transform"] = f"rotate({turn:g} {x:.1f} {y:.1f})"
        place = f'x="{x:.1f}" y="{y + 0.35 * size:.1f}"'
        self._parts.append(f"<text {place}{_attributes(look)}>{escape(text)}</text>")

    def key(self, x: float, y: float, items: Mapping[str, tuple[str, str]]) -> None:
        """A row of labels, each with its colour and a shape of `marks`, or - or : for a line."""
        for label, (colour, shape) in items.items():
            if shape in "-:":
                dashes = "2 2" if shape == ":" else "none"
                self.line([x, x + 10], y, colour, 1.8, stroke_dasharray=dashes)
            else:
                self.marks(x + 5, y, colour, 7, shape)
            self.text(x + 14, y, label, 8)
            x += 24 + LETTER_WIDTH * 8 * len(label)

    def svg(self, origin: str = "") -> str:
        label = f"{escape(shortened(origin, 30))} data"
        labelled = f'<text x="2" y="{self.height - 2:g}" font-size="6" fill="{RED}">{label}</text>'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width:g}pt" '
            f'height="{self.height:g}pt" viewBox="0 0 {self.width:g} {self.height:g}" fill="{INK}" '
            'font-family="DejaVu Sans, Verdana, sans-serif" stroke-linejoin="round">'
            f"<desc>{escape(self.description)}</desc>"
            '<rect width="100%" height="100%" fill="white"/>'
            f"{''.join(self._parts)}{labelled if origin else ''}</svg>"
        )
