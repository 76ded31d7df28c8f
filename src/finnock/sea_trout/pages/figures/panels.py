"""The figures of a river's plate: the river in colour, the others in grey."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finnock.report.palette import BLUE, GREY, INK, ORANGE, PALE, PINK, RED, SKY
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import Limits, Plot, limits_of, round_ticks
from finnock.sea_trout.growth.histories import growth_fits
from finnock.sea_trout.growth.von_bertalanffy import GrowthFit
from finnock.sea_trout.pages.figures.ternary import sketched_triangle, strategy_shares
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import FULL
from finnock.sea_trout.stage_matrix.transitions import ordered_stages
from finnock.study.seeds import random_stream

WIDTH, HEIGHT = 281, 209
STAGE_COLOURS = {"FW": SKY, "SW": BLUE, "IM": PINK, "SM": ORANGE}
_WINTER_SHAPES = {"0": "o", "1": "^", "2 or more": "s"}


def curve_points(fit: GrowthFit, ages: pd.Series) -> np.ndarray:
    """[point, (age, length)] over the ages seen, so that no curve is drawn beyond its data."""
    grid = np.linspace(ages.min(), ages.max(), 25)
    return np.column_stack([grid, fit.length(grid)])


def _plot(description: str, across: Limits, up: Limits, top: float = 10) -> Plot:
    return Plot(Sketch(WIDTH, HEIGHT, description), (48, top, WIDTH - 12, HEIGHT - 36), across, up)


def _stage_axis(plot: Plot, stages: tuple[str, ...]) -> None:
    plot.x_axis(ticks=dict(enumerate(stages)), upright=len(stages) > 8)


class PlateFigures:
    """Works out once what all plates share, and draws each river against it."""

    def __init__(self, tables: Mapping[str, pd.DataFrame]) -> None:
        self.summary = tables["summary"].set_index("river")
        self.fish = dict(iter(tables["fish"].groupby("river")))
        self.stages = dict(iter(tables["stages"].groupby("river")))
        self.draws = dict(iter(tables["bootstrap_draws"].groupby("river")))
        fits = growth_fits(tables["growth"])
        self.curves = {r: curve_points(fits[r], self.fish[r]["total_age"]) for r in self.stages}
        self.all_stages = ordered_stages(tables["stages"]["stage"])
        self.values = {
            river: np.column_stack(
                [rows["stage"].map(self.all_stages.index), rows["reproductive_value"]]
            )
            for river, rows in self.stages.items()
        }

    def draw(self, river: str) -> dict[str, Sketch]:
        return {
            "growth": self.growth(river),
            "stable_stages": self.stable_stages(river),
            "reproductive_values": self.reproductive_values(river),
            "bootstrap": self.bootstrap(river),
            "strategies": self.strategies(river),
        }

    def growth(self, river: str) -> Sketch:
        fish, curves = self.fish[river], np.vstack(list(self.curves.values()))
        ages = fish["total_age"] + random_stream(0, "jitter").uniform(-0.22, 0.22, len(fish))
        said = (
            f"Length against age for {len(fish):,} fish of {fish['length'].min():.0f} to "
            f"{fish['length'].max():.0f} mm, with the fitted curve."
        )
        across, up = limits_of(ages, curves[:, 0]), limits_of(fish["length"], curves[:, 1])
        plot = _plot(said, across, up, top=34)
        plot.lines(list(self.curves.values()), PALE)
        last = fish["age_formula"].str.extract(r"(\.0|\d|IM|SM)\+$")[0]
        last = last.map({".0": "FW", "IM": "IM", "SM": "SM"}).fillna("SW")
        for (stage, winters), rows in fish.groupby([last, fish["sea_winters"].clip(upper=2)]):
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
        stages, shares = tuple(rows["stage"]), 100 * rows["stable_stage"].fillna(0).to_numpy()
        texts = [f"{share:.1f}" if share >= 0.1 else "<0.1" for share in shares]
        said = ", ".join(f"{stage} {text}%" for stage, text in zip(stages, texts, strict=True))
        plot = _plot(f"Bars: {said}.", (-0.6, len(stages) - 0.4), (0, 115))
        for place, (stage, share, text) in enumerate(zip(stages, shares, texts, strict=True)):
            plot.bars(place, share, STAGE_COLOURS.get(stage[:2], GREY))
            lie = ("start", -90) if len(stages) > 8 else ("middle", 0)
            plot.sketch.text(plot.x(place), plot.y(share) - 6, text, 7, *lie)
        _stage_axis(plot, stages)
        plot.y_axis("Share of living fish (%)", {value: str(value) for value in range(0, 101, 25)})
        return plot.sketch

    def reproductive_values(self, river: str) -> Sketch:
        rows = self.stages[river].dropna(subset="reproductive_value").itertuples()
        said = ", ".join(f"{row.stage} {row.reproductive_value:.1f}" for row in rows)
        up = limits_of(*(line[:, 1] for line in self.values.values()), from_zero=True)
        plot = _plot(f"A line by stage: {said}.", (-0.5, len(self.all_stages) - 0.5), up)
        plot.lines(list(self.values.values()), PALE)
        plot.line(*self.values[river].T, RED, 2)
        plot.marks(*self.values[river].T, RED, 5)
        _stage_axis(plot, self.all_stages)
        plot.y_axis("Reproductive value (FW = 1)")
        return plot.sketch

    def bootstrap(self, river: str) -> Sketch:
        own, others = self.summary.loc[river], self.summary["lambda"].drop(river)
        counts, edges = np.histogram(self.draws[river][FULL], 30)
        said = f"A histogram of resamples around {own['lambda']:.2f}."
        up = (-0.08 * counts.max(), 1.05 * counts.max())
        plot = _plot(said, limits_of(edges, self.summary["lambda"]), up, top=24)
        plot.bars((edges[1:] + edges[:-1]) / 2, counts, GREY, 1.05 * (edges[1] - edges[0]))
        plot.line(own["lambda"], up, RED, 2)
        for limit in own[["lambda_low", "lambda_high"]]:
            plot.line(limit, up, INK, stroke_dasharray="2 2")
        plot.marks(others, up[0] / 2, GREY, 4, "^")
        plot.x_axis("Index λ")
        plot.y_axis("Resamples")
        keys = {"this river": (RED, "-"), "limits": (INK, ":")}
        plot.sketch.key(48, 11, keys | ({"other rivers": (GREY, "^")} if len(others) else {}))
        return plot.sketch

    def strategies(self, river: str) -> Sketch:
        own = strategy_shares(self.summary.loc[[river]])
        return sketched_triangle(own, strategy_shares(self.summary.drop(river)), WIDTH, HEIGHT)
