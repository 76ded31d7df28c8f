"""Names beside points and lines, placed so that none covers another."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from finnock.report.palette import GREY
from finnock.report.wording import shortened

_MOST_LABELS = 45
# Lengths are in points, and a box is (left, bottom, right, top).
_POINTS_PER_INCH = 72
_SIZE = 7
_LETTER_WIDTH = 0.72 * _SIZE
_LINE_HEIGHT = 1.3 * _SIZE
_OVERHANG = 8  # how far a name may reach into the top and right margins
# The spots that a name tries around its point, best first.
_DISTANCES = (0.5, 8, 16, 26)
_ANGLES = np.radians([0, 180, 90, 270, 45, 135, 315, 225, 22, 158, 338, 202])


def _in_points(axes: Axes, x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Where the data lie on the figure, as [point, (x, y)], and the box of the axes."""
    axes.autoscale_view()
    scale = _POINTS_PER_INCH / axes.figure.dpi
    pixels = axes.transData.transform(np.column_stack([x, y]))
    return pixels * scale, np.array(axes.bbox.extents) * scale


def _boxes_along(axes: Axes, line: np.ndarray) -> list[np.ndarray]:
    """Small boxes, close enough together that no name fits between them."""
    vertices = np.arange(len(line))
    along = np.linspace(0, len(line) - 1, max(4 * len(line), 100))
    x = np.interp(along, vertices, line[:, 0])
    y = np.interp(along, vertices, line[:, 1])
    dots, _ = _in_points(axes, x, y)
    return list(np.hstack([dots - 1, dots + 1]))


def _is_free(box: np.ndarray, frame: np.ndarray, taken: np.ndarray) -> bool:
    inside = (box[:2] >= frame[:2]).all() and (box[2:] <= frame[2:] + _OVERHANG).all()
    if not inside:
        return False
    overlaps_by_axis = (box[:2] < taken[:, 2:]) & (box[2:] > taken[:, :2])
    return not overlaps_by_axis.all(axis=1).any()


def label_points(
    axes: Axes,
    x: ArrayLike,
    y: ArrayLike,
    names: Sequence[str],
    clearance: float = 4,
    lines: Sequence[np.ndarray] = (),
    boxed: bool = False,
    most_letters: int = 14,
) -> None:
    """Each name takes the nearest free spot, or is left out. Call it last, on fixed margins.

    `lines` [point, (x, y)] are kept clear. A `boxed` name hides what lies under it.
    """
    if len(names) > _MOST_LABELS:
        return
    points, frame = _in_points(axes, x, y)
    taken = [np.concatenate([point - clearance, point + clearance]) for point in points]
    for line in lines:
        taken += _boxes_along(axes, line)

    places = zip(np.asarray(x), np.asarray(y), strict=True)
    for name, point, place in zip(names, points, places, strict=True):
        text = shortened(name, most_letters)
        half_size = np.array([(len(text) + 0.7) * _LETTER_WIDTH, _LINE_HEIGHT]) / 2
        taken_boxes = np.array(taken)
        for distance, angle in product(_DISTANCES, _ANGLES):
            direction = np.array([np.cos(angle), np.sin(angle)])
            just_clear = direction / np.abs(direction).max() * (half_size + clearance)
            offset = just_clear + direction * distance
            box = np.concatenate([point + offset - half_size, point + offset + half_size])
            if _is_free(box, frame, taken_boxes):
                taken.append(box)
                _annotate(axes, text, place, offset, "center", leader=distance > 1)
                if boxed:
                    axes.texts[-1].set_bbox({"fc": "white", "ec": GREY, "lw": 0.5, "pad": 1})
                break


def label_line_ends(
    axes: Axes, x: ArrayLike, y: ArrayLike, names: Sequence[str], most_letters: int = 9
) -> None:
    """Names in the right margin, in the order of the lines' ends."""
    points, frame = _in_points(axes, x, y)
    if not 0 < len(names) * _LINE_HEIGHT <= frame[3] - frame[1]:
        return
    order = np.argsort(points[:, 1], kind="stable")
    # Each name is pushed up to a line above the one below it, and all are kept under the top.
    steps = _LINE_HEIGHT * np.arange(len(order))
    heights = np.maximum.accumulate(np.maximum(points[order, 1], frame[1]) - steps)
    heights = np.minimum(heights, frame[3] - steps[-1]) + steps
    for index, height in zip(order, heights, strict=True):
        place = (np.asarray(x)[index], np.asarray(y)[index])
        offset = np.array([frame[2] + 6, height]) - points[index]
        _annotate(axes, shortened(names[index], most_letters), place, offset, "left", leader=True)


def _annotate(
    axes: Axes, text: str, place: tuple[float, float], offset: np.ndarray, align: str, leader: bool
) -> None:
    axes.annotate(
        text,
        place,
        tuple(offset),
        textcoords="offset points",
        size=_SIZE,
        ha=align,
        va="center",
        annotation_clip=False,
    )
    if leader:
        # A plain line draws far faster than an annotation's arrow.
        start = axes.transData.transform(place)
        reach = 1 if align == "left" else 0.75
        length = reach * offset * axes.figure.dpi / _POINTS_PER_INCH
        end = axes.transData.inverted().transform(start + length)
        axes.plot(
            [place[0], end[0]],
            [place[1], end[1]],
            color=GREY,
            lw=0.7,
            ls=":" if align == "left" else "-",
            zorder=1,
            clip_on=False,
            scalex=False,
            scaley=False,
        )
