"""A river's life cycle as a diagram, with each path as wide as its share of the eggs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import counted
from finnock.report.palette import BLUE, GREEN, GREY, INK, ORANGE
from finnock.report.sketch import Sketch
from finnock.report.wording import shortened
from finnock.sea_trout.pages.run_wording import mothers
from finnock.sea_trout.run.life_cycle import kind_of

_COLOURS = (GREEN, BLUE, ORANGE)
_WIDTH, _HEIGHT = 500, 322
_TOP, _BOTTOM, _ALL_EGGS, _BAR = 62, 268, 128, 5
_EGGS_X, _COLUMN_X = 26, (140, 268, 396)
_HABITATS = (
    (4, 204, "#eef6ee", "Years in the river"),
    (204, 334, "#e6f1fa", "Winters at sea"),
    (334, 496, "#eef6ee", "Back to spawn"),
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
        bends = zip(across, across[1:], down, down[1:], strict=False)
        return f"{across[0]} {down[0]:.2f}" + "".join(
            f"C{(a + b) / 2} {p:.2f} {(a + b) / 2} {q:.2f} {b} {q:.2f}" for a, b, p, q in bends
        )

    return f"M{edge(xs, tops)}L{edge(xs[::-1], [top + width for top in tops[::-1]])}z"


def _scenery(sketch: Sketch, run: pd.Series) -> None:
    for (left, right, colour, title), x, length in zip(
        _HABITATS, _COLUMN_X, (22, 38, 50), strict=True
    ):
        sketch.box(left, 4, right - left, _BOTTOM + 6, fill=colour)
        sketch.text(x, 14, title, 10, "middle", font_weight="bold")
        sketch.path(_TROUT, fill=GREY, transform=f"translate({x} 33) scale({length})")
    low, first = _BOTTOM + 20, (_TOP + _BOTTOM - _ALL_EGGS) / 2
    end = first + _ALL_EGGS + 4
    way_back = f"M{_COLUMN_X[2]} {_BOTTOM + 5}Q{_COLUMN_X[2]} {low} {_COLUMN_X[2] - 15} {low}"
    way_back += f"H{_EGGS_X + 20}Q{_EGGS_X} {low} {_EGGS_X} {low - 20}V{end + 6}"
    sketch.path(way_back, stroke=INK, stroke_width=1.2, stroke_dasharray="4 3")
    sketch.path(f"M{_EGGS_X} {end}l4 8h-8z", fill=INK)
    years = f"{run['generation_time']:.1f} years from egg to egg"
    sketch.box(136, low - 6, 152, 12, fill="white")
    sketch.text(212, low, years, 10, "middle")
    sketch.text(_EGGS_X, first - 9, "Eggs", 10, "middle", font_weight="bold")
    sketch.marks(_EGGS_X + np.array([-5, 1, 7, -2, 4]), [36, 36, 36, 31, 31], GREY, 5)


def life_cycle(histories: pd.DataFrame, run: pd.Series, name: str) -> Sketch:
    paths, names = _paths(histories), ["smolt_age", "winters", "spawning"]
    orders = (names, ["winters", "smolt_age", "spawning"], ["spawning", "winters", "smolt_age"])
    columns = [_Column.of(paths, order) for order in orders]
    start = _Column.of(paths.assign(eggs=0), ["eggs", *names])
    sketch, said = Sketch(_WIDTH, _HEIGHT, ""), []
    _scenery(sketch, run)
    for index, path in paths.sort_values("egg_share", ascending=False).iterrows():
        tops = [column.tops[index] for column in (start, *columns)]
        ribbon = _ribbon([_EGGS_X, *_COLUMN_X], tops, _ALL_EGGS * path["egg_share"])
        sketch.path(ribbon, fill=_COLOURS[int(path["kind"])], fill_opacity=0.72)
    sketch.box(_EGGS_X - _BAR / 2, start.tops.min(), _BAR, _ALL_EGGS, fill=INK)
    for key, column, x, habitat in zip(names, columns, _COLUMN_X, _HABITATS, strict=True):
        labels = []
        for value, top, share in column.stages.itertuples():
            height, stage = _ALL_EGGS * share, _stage_name(key, value, bool(run["marks_recorded"]))
            sketch.box(x - _BAR / 2, top, _BAR, max(height, 0.7), fill=INK)
            labels.append(f"{stage}: {_percent(share)}")
            if key == "spawning":
                sketch.text(x + 8, top + height / 2 - 6, stage, 9.5)
                sketch.text(x + 8, top + height / 2 + 6, _percent(share), 9.5, font_weight="bold")
            else:
                sketch.text(x, top - 7, labels[-1], 9.5, "middle", halo=True)
        said.append(f"{habitat[3]}, {', '.join(labels)}.")
    seen = [kinds_of_life(run["marks_recorded"])[kind] for kind in sorted(set(paths["kind"]))]
    sketch.key(4, _HEIGHT - 18, {kind: (colour, "s") for kind, colour in seen})
    basis = f"{shortened(name, 40)}: shares of the eggs, from {counted(run['n'], 'fish', 'fish')}"
    sketch.text(_WIDTH - 4, _HEIGHT - 5, basis, 7.5, "end")
    sketch.description = f"Shares of the eggs by the mothers' lives. {' '.join(said)}"
    return sketch
