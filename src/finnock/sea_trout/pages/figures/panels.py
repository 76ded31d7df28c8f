"""The figures of a river's plate: the river in colour, the others in grey."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.report.palette import BLUE, GREY, INK, ORANGE, PALE, PINK, RED, SKY
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import Limits, Plot, limits_of, round_ticks
from finnock.sea_trout.growth.histories import growth_fits
from finnock.sea_trout.growth.von_bertalanffy import GrowthFit
from finnock.sea_trout.pages.figures.ternary import river_among_others
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import FULL
from finnock.sea_trout.stage_matrix.transitions import ordered_stages
from finnock.study.seeds import random_stream

WIDTH = 281  # points
HEIGHT = 209
_MOST_LEVEL_LABELS = 8  # more stages than this are named upright
STAGE_COLOURS = {"FW": SKY, "SW": BLUE, "IM": PINK, "SM": ORANGE}
_WINTER_SHAPES = {"0": "o", "1": "^", "2 or more": "s"}


def curve_points(fit: GrowthFit, ages: pd.Series) -> np.ndarray:
    """[point, (age, length)] over the ages seen, so that no curve is drawn beyond its data."""
    grid = np.linspace(ages.min(), ages.max(), 25)
    return np.column_stack([grid, fit.length(grid)])


def _plot(description: str, across: Limits, up: Limits, top: float = 10) -> Plot:
    return Plot(Sketch(WIDTH, HEIGHT, description), (48, top, WIDTH - 12, HEIGHT - 36), across, up)


def _stage_axis(plot: Plot, stages: tuple[str, ...]) -> None:
    plot.x_axis(ticks=dict(enumerate(stages)), upright=len(stages) > _MOST_LEVEL_LABELS)


def by_stage_points(rows: pd.DataFrame, value: str, stages: tuple[str, ...]) -> np.ndarray:
    """[point, (position of the stage, value)]"""
    return np.column_stack([rows["stage"].map(stages.index), rows[value]])


def _last_stage(readings: pd.Series) -> pd.Series:
    last_mark = readings.str.extract(r"(\.0|\d|IM|SM)\+$")[0]
    return last_mark.map({".0": "FW", "IM": "IM", "SM": "SM"}).fillna("SW")


@dataclass(frozen=True)
class PlateFigures:
    """What all plates share, against which each river is drawn. The dicts are by river."""

    summary: pd.DataFrame
    fish: dict[str, pd.DataFrame]
    stages: dict[str, pd.DataFrame]
    draws: dict[str, pd.DataFrame]
    curves: dict[str, np.ndarray]
    all_stages: tuple[str, ...]
    value_lines: dict[str, np.ndarray]

    @classmethod
    def from_tables(cls, tables: Mapping[str, pd.DataFrame]) -> "PlateFigures":
        fish = dict(iter(tables["fish"].groupby("river")))
        stages = dict(iter(tables["stages"].groupby("river")))
        fits = growth_fits(tables["growth"])
        all_stages = ordered_stages(tables["stages"]["stage"])
        return cls(
            summary=tables["summary"].set_index("river"),
            fish=fish,
            stages=stages,
            draws=dict(iter(tables["bootstrap_draws"].groupby("river"))),
            curves={river: curve_points(fits[river], fish[river]["total_age"]) for river in stages},
            all_stages=all_stages,
            value_lines={
                river: by_stage_points(rows, "reproductive_value", all_stages)
                for river, rows in stages.items()
            },
        )

    def draw(self, river: str) -> dict[str, Sketch]:
        return {
            "growth": self.growth(river),
            "stable_stages": self.stable_stages(river),
            "reproductive_values": self.reproductive_values(river),
            "bootstrap": self.bootstrap(river),
            "strategies": self.strategies(river),
        }

    def growth(self, river: str) -> Sketch:
        fish = self.fish[river]
        curves = np.vstack(list(self.curves.values()))
        ages = fish["total_age"] + random_stream(0, "jitter").uniform(-0.22, 0.22, len(fish))
        in_words = (
            f"Length against age for {len(fish):,} fish of {fish['length'].min():.0f} to "
            f"{fish['length'].max():.0f} mm, with the fitted curve."
        )
        across = limits_of(ages, curves[:, 0])
        up = limits_of(fish["length"], curves[:, 1])
        plot = _plot(in_words, across, up, top=34)
        plot.lines(list(self.curves.values()), PALE)
        last_stage = _last_stage(fish["age_formula"])
        for (stage, winters), rows in fish.groupby([last_stage, fish["sea_winters"].clip(upper=2)]):
            shape = list(_WINTER_SHAPES.values())[winters]
            plot.marks(
                ages[rows.index], rows["length"], STAGE_COLOURS[stage], 3, shape, opacity=0.8
            )
        plot.line(*self.curves[river].T, INK, 1.5)
        plot.x_axis("Total age at capture (years)", round_ticks(across, 8, whole=True))
        plot.y_axis("Length (mm)")
        keys = {
            "Last stage": {stage: (colour, "-") for stage, colour in STAGE_COLOURS.items()},
            "Sea winters": {label: (GREY, shape) for label, shape in _WINTER_SHAPES.items()},
        }
        for y, (title, items) in zip((9, 22), keys.items(), strict=True):
            plot.sketch.text(6, y, title, 8)
            plot.sketch.key(62, y, items)
        return plot.sketch

    def stable_stages(self, river: str) -> Sketch:
        rows = self.stages[river]
        stages = tuple(rows["stage"])
        shares = 100 * rows["stable_stage"].fillna(0).to_numpy()
        texts = [f"{share:.1f}" if share >= 0.1 else "<0.1" for share in shares]
        in_words = ", ".join(f"{stage} {text}%" for stage, text in zip(stages, texts, strict=True))
        plot = _plot(f"Bars: {in_words}.", (-0.6, len(stages) - 0.4), (0, 115))
        for place, (stage, share, text) in enumerate(zip(stages, shares, texts, strict=True)):
            plot.bars(place, share, STAGE_COLOURS.get(stage[:2], GREY))
            above_bar = plot.y(share) - 6
            if len(stages) > _MOST_LEVEL_LABELS:
                plot.sketch.text(plot.x(place), above_bar, text, 7, turn=-90)
            else:
                plot.sketch.text(plot.x(place), above_bar, text, 7, "middle")
        _stage_axis(plot, stages)
        plot.y_axis("Share of living fish (%)", {value: str(value) for value in range(0, 101, 25)})
        return plot.sketch

    def reproductive_values(self, river: str) -> Sketch:
        rows = self.stages[river].dropna(subset="reproductive_value").itertuples()
        in_words = ", ".join(f"{row.stage} {row.reproductive_value:.1f}" for row in rows)
        lines = list(self.value_lines.values())
        up = limits_of(np.vstack(lines)[:, 1], from_zero=True)
        plot = _plot(f"A line by stage: {in_words}.", (-0.5, len(self.all_stages) - 0.5), up)
        plot.lines(lines, PALE)
        positions, values = self.value_lines[river].T
        plot.line(positions, values, RED, 2)
        plot.marks(positions, values, RED, 5)
        _stage_axis(plot, self.all_stages)
        plot.y_axis("Reproductive value (FW = 1)")
        return plot.sketch

    def bootstrap(self, river: str) -> Sketch:
        estimates = self.summary.loc[river]
        others = self.summary["lambda"].drop(river)
        counts, edges = np.histogram(self.draws[river][FULL], 30)
        in_words = f"A histogram of resamples around {estimates['lambda']:.2f}."
        up = (-0.08 * counts.max(), 1.05 * counts.max())
        plot = _plot(in_words, limits_of(edges, self.summary["lambda"]), up, top=24)
        plot.bars((edges[1:] + edges[:-1]) / 2, counts, GREY, 1.05 * (edges[1] - edges[0]))
        plot.line(estimates["lambda"], up, RED, 2)
        for limit in estimates[["lambda_low", "lambda_high"]]:
            plot.line(limit, up, INK, stroke_dasharray="2 2")
        plot.marks(others, up[0] / 2, GREY, 4, "^")
        plot.x_axis("Index λ")
        plot.y_axis("Resamples")
        keys = {"this river": (RED, "-"), "limits": (INK, ":")}
        if len(others):
            keys["other rivers"] = (GREY, "^")
        plot.sketch.key(48, 11, keys)
        return plot.sketch

    def strategies(self, river: str) -> Sketch:
        return river_among_others(self.summary, river, WIDTH, HEIGHT)
