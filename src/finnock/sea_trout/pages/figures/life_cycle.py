"""A river's life cycle as a diagram, with each path as wide as its share of the eggs."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from finnock.messages import counted
from finnock.report.palette import BLUE, GREEN, GREY, INK, ORANGE
from finnock.report.sketch import Sketch
from finnock.report.wording import shortened
from finnock.sea_trout.pages.run_wording import mothers
from finnock.sea_trout.run.life_cycle import kind_of

_COLOURS = (GREEN, BLUE, ORANGE)
# Places are in points from the top left.
_WIDTH = 500
_HEIGHT = 322
_TOP = 62
_BOTTOM = 268
_ALL_EGGS = 128  # the width of a path that has all of the eggs
_BAR = 5
_EGGS_X = 26


@dataclass(frozen=True)
class _Habitat:
    """A band of the diagram. Paths cross it at `x`, in `order`, whose first key is its stage."""

    title: str
    order: list[str]
    left: int
    x: int
    right: int
    colour: str
    trout_length: int


_HABITATS = (
    _Habitat(
        "Years in the river", ["smolt_age", "winters", "spawning"], 4, 140, 204, "#eef6ee", 22
    ),
    _Habitat("Winters at sea", ["winters", "smolt_age", "spawning"], 204, 268, 334, "#e6f1fa", 38),
    _Habitat("Back to spawn", ["spawning", "winters", "smolt_age"], 334, 396, 496, "#eef6ee", 50),
)
# A trout of length 1, heading right.
_TROUT = (
    "M.5 0C.42-.09.25-.13.1-.13L.02-.2-.06-.125C-.15-.11-.26-.07-.35-.04L-.5-.13-.46 0-.5.13"
    "-.35.04C-.3.05-.26.07-.22.08L-.22.14-.12.1C.1.14.38.12.5 0z"
)


def kinds_of_life(marks_recorded: bool) -> list[tuple[str, str]]:
    """Each one's name and colour."""
    return list(zip(mothers(marks_recorded).values(), _COLOURS, strict=True))


def _percent(share: float) -> str:
    return "<1%" if share < 0.005 else f"{share:.0%}"


def _stage_name(column: str, value: int, marks_recorded: bool) -> str:
    if column == "spawning":
        names = ("1st spawning", "2nd spawning", "3rd spawning", "4th or later")
        return names[value - 1] if marks_recorded else "any spawning"
    if column == "smolt_age":
        return ("under a year", "1 year", "2 years", "3 years", "4 or more")[value]
    return ("none", "1 winter", "2 winters", "3 or more")[value]


def _paths(histories: pd.DataFrame) -> pd.DataFrame:
    lives = histories[histories["egg_share"] > 0]
    stages = pd.DataFrame(
        {
            "smolt_age": lives["smolt_age"].clip(upper=4),
            "winters": lives["winters_before_spawning"].clip(upper=3),
            "spawning": lives["spawning"].clip(upper=4),
        }
    ).astype(int)
    paths = lives["egg_share"].groupby([stages[name] for name in stages]).sum().reset_index()
    return paths.assign(kind=kind_of(paths["winters"], paths["spawning"]))


@dataclass(frozen=True)
class _Column:
    """`tops` is where each path crosses it. `stages` has each stage's top and share."""

    tops: pd.Series
    stages: pd.DataFrame

    @classmethod
    def of(cls, paths: pd.DataFrame, order: list[str]) -> "_Column":
        ordered = paths.sort_values(order)
        place = ordered[order[0]].rank(method="dense") - 1
        gap = min((_BOTTOM - _TOP - _ALL_EGGS) / max(place.max(), 1), 30)
        first = (_TOP + _BOTTOM - _ALL_EGGS - gap * place.max()) / 2
        tops = first + gap * place + _ALL_EGGS * ordered["egg_share"].cumsum().shift(fill_value=0)
        stages = ordered.assign(top=tops).groupby(order[0])
        return cls(tops, stages.agg(top=("top", "min"), share=("egg_share", "sum")))


def _ribbon(xs: list[float], tops: list[float], width: float) -> str:
    def edge(across: list[float], down: list[float]) -> str:
        curve = f"{across[0]} {down[0]:.2f}"
        for (x0, y0), (x1, y1) in pairwise(zip(across, down, strict=True)):
            middle = (x0 + x1) / 2
            curve += f"C{middle} {y0:.2f} {middle} {y1:.2f} {x1} {y1:.2f}"
        return curve

    return f"M{edge(xs, tops)}L{edge(xs[::-1], [top + width for top in tops[::-1]])}z"


def _scenery(sketch: Sketch, run: pd.Series) -> None:
    for habitat in _HABITATS:
        sketch.box(habitat.left, 4, habitat.right - habitat.left, _BOTTOM + 6, fill=habitat.colour)
        sketch.text(habitat.x, 14, habitat.title, 10, "middle", font_weight="bold")
        placing = f"translate({habitat.x} 33) scale({habitat.trout_length})"
        sketch.path(_TROUT, fill=GREY, transform=placing)

    low = _BOTTOM + 20
    first = (_TOP + _BOTTOM - _ALL_EGGS) / 2
    end = first + _ALL_EGGS + 4
    spawning_x = _HABITATS[-1].x
    way_back = f"M{spawning_x} {_BOTTOM + 5}Q{spawning_x} {low} {spawning_x - 15} {low}"
    way_back += f"H{_EGGS_X + 20}Q{_EGGS_X} {low} {_EGGS_X} {low - 20}V{end + 6}"
    sketch.path(way_back, stroke=INK, stroke_width=1.2, stroke_dasharray="4 3")
    sketch.path(f"M{_EGGS_X} {end}l4 8h-8z", fill=INK)
    years = f"{run['generation_time']:.1f} years from egg to egg"
    sketch.box(136, low - 6, 152, 12, fill="white")
    sketch.text(212, low, years, 10, "middle")
    sketch.text(_EGGS_X, first - 9, "Eggs", 10, "middle", font_weight="bold")
    sketch.marks(_EGGS_X + np.array([-5, 1, 7, -2, 4]), [36, 36, 36, 31, 31], GREY, 5)


def _draw_stages(sketch: Sketch, habitat: _Habitat, column: _Column, marks_recorded: bool) -> str:
    """Draws a bar and a label for each stage in a habitat, and returns them in words."""
    key = habitat.order[0]
    labels = []
    for value, top, share in column.stages.itertuples():
        height = _ALL_EGGS * share
        stage = _stage_name(key, value, marks_recorded)
        sketch.box(habitat.x - _BAR / 2, top, _BAR, max(height, 0.7), fill=INK)
        labels.append(f"{stage}: {_percent(share)}")
        if key == "spawning":
            middle = top + height / 2
            sketch.text(habitat.x + 8, middle - 6, stage, 9.5)
            sketch.text(habitat.x + 8, middle + 6, _percent(share), 9.5, font_weight="bold")
        else:
            sketch.text(habitat.x, top - 7, labels[-1], 9.5, "middle", halo=True)
    return f"{habitat.title}, {', '.join(labels)}."


def life_cycle(histories: pd.DataFrame, run: pd.Series, name: str) -> Sketch:
    paths = _paths(histories)
    columns = [_Column.of(paths, habitat.order) for habitat in _HABITATS]
    start = _Column.of(paths.assign(eggs=0), ["eggs", *_HABITATS[0].order])
    sketch = Sketch(_WIDTH, _HEIGHT, "")
    _scenery(sketch, run)

    column_xs: list[float] = [habitat.x for habitat in _HABITATS]
    for index, path in paths.sort_values("egg_share", ascending=False).iterrows():
        tops = [column.tops[index] for column in (start, *columns)]
        ribbon = _ribbon([_EGGS_X, *column_xs], tops, _ALL_EGGS * path["egg_share"])
        sketch.path(ribbon, fill=_COLOURS[int(path["kind"])], fill_opacity=0.72)
    sketch.box(_EGGS_X - _BAR / 2, start.tops.min(), _BAR, _ALL_EGGS, fill=INK)

    in_words = []
    for habitat, column in zip(_HABITATS, columns, strict=True):
        in_words.append(_draw_stages(sketch, habitat, column, bool(run["marks_recorded"])))
    seen = [kinds_of_life(run["marks_recorded"])[kind] for kind in sorted(set(paths["kind"]))]
    sketch.key(4, _HEIGHT - 18, {kind: (colour, "s") for kind, colour in seen})
    basis = f"{shortened(name, 40)}: shares of the eggs, from {counted(run['n'], 'fish', 'fish')}"
    sketch.text(_WIDTH - 4, _HEIGHT - 5, basis, 7.5, "end")
    sketch.description = f"Shares of the eggs by the mothers' lives. {' '.join(in_words)}"
    return sketch
