"""Names beside points and lines, placed so that none covers another."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from finnock.report.figures import GREY, shortened

_SIZE = 7
_LETTER, _LINE = 0.72 * _SIZE, 1.3 * _SIZE  # points
_MOST_LABELS = 45


def _in_points(axes: Axes, x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    axes.autoscale_view()
    scale = 72 / axes.figure.dpi
    return axes.transData.transform(np.column_stack([x, y])) * scale, np.array(
        axes.bbox.extents
    ) * scale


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
        along = np.linspace(0, len(line) - 1, max(4 * len(line), 100))
        x_along, y_along = (np.interp(along, np.arange(len(line)), part) for part in line.T)
        dots = _in_points(axes, x_along, y_along)[0]
        taken += list(np.hstack([dots - 1, dots + 1]))
    angles = np.radians([0, 180, 90, 270, 45, 135, 315, 225, 22, 158, 338, 202])
    for name, point, place in zip(
        names, points, zip(np.asarray(x), np.asarray(y), strict=True), strict=True
    ):
        text = shortened(name, most_letters)
        half = np.array([(len(text) + 0.7) * _LETTER, _LINE]) / 2
        boxes = np.array(taken)
        for distance, angle in ((d, a) for d in (0.5, 8, 16, 26) for a in angles):
            direction = np.array([np.cos(angle), np.sin(angle)])
            offset = direction / np.abs(direction).max() * (half + clearance) + direction * distance
            box = np.concatenate([point + offset - half, point + offset + half])
            inside = (box[:2] >= frame[:2]).all() and (box[2:] <= frame[2:] + 8).all()
            if (
                inside
                and not ((box[:2] < boxes[:, 2:]) & (box[2:] > boxes[:, :2])).all(axis=1).any()
            ):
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
    if not 0 < len(names) * _LINE <= frame[3] - frame[1]:
        return
    order = np.argsort(points[:, 1], kind="stable")
    steps = _LINE * np.arange(len(order))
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
        end = axes.transData.inverted().transform(start + reach * offset * axes.figure.dpi / 72)
        axes.plot(
            *zip(place, end, strict=True),
            color=GREY,
            lw=0.7,
            ls=":" if align == "left" else "-",
            zorder=1,
            clip_on=False,
            scalex=False,
            scaley=False,
        )
