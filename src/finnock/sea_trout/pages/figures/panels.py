"""The figures of a river's plate: the river in colour, the others in grey."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from finnock.report import figures as style
from finnock.report.figures import BLUE, GREY, INK, MARKERS, PALE, RED, chart
from finnock.sea_trout.growth.histories import growth_fits
from finnock.sea_trout.growth.von_bertalanffy import GrowthFit
from finnock.sea_trout.pages.figures.ternary import strategy_shares, triangle
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import FULL
from finnock.sea_trout.stage_matrix.transitions import ordered_stages
from finnock.study.seeds import random_stream

WIDTH, HEIGHT = 3.9, 2.9
STAGE_COLOURS = {"FW": style.SKY, "SW": BLUE, "IM": style.PINK, "SM": style.ORANGE}
_MOST_VECTOR_POINTS = 1500


def curve_points(fit: GrowthFit, ages: pd.Series) -> np.ndarray:
    """[point, (age, length)] over the ages seen, so that no curve is drawn beyond its data."""
    grid = np.linspace(ages.min(), ages.max(), 25)
    return np.column_stack([grid, fit.length(grid)])


def stage_axis(axes: style.Axes, stages: tuple[str, ...]) -> None:
    axes.set_xticks(range(len(stages)), stages, size=8, rotation=90 if len(stages) > 8 else 0)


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

    def draw(self, river: str) -> dict[str, Figure]:
        return {
            "growth": self.growth(river),
            "stable_stages": self.stable_stages(river),
            "reproductive_values": self.reproductive_values(river),
            "bootstrap": self.bootstrap(river),
            "strategies": self.strategies(river),
        }

    def growth(self, river: str) -> Figure:
        fish = self.fish[river]
        figure, axes = chart(
            WIDTH, HEIGHT, top=0.5, xlabel="Total age at capture (years)", ylabel="Length (mm)"
        )
        axes.add_collection(LineCollection(list(self.curves.values()), colors=PALE, lw=0.7))
        last = fish["age_formula"].str.extract(r"(\.0|\d|IM|SM)\+$")[0]
        last = last.map({".0": "FW", "IM": "IM", "SM": "SM"}).fillna("SW")
        winters = fish["sea_winters"].clip(upper=2)
        ages = fish["total_age"] + random_stream(0, "jitter").uniform(-0.22, 0.22, len(fish))
        for (stage, count), rows in fish.groupby([last, winters]):
            axes.plot(
                ages[rows.index], rows["length"], MARKERS[count], color=STAGE_COLOURS[stage],
                ms=3.2, mew=0, alpha=0.75, rasterized=len(fish) > _MOST_VECTOR_POINTS,
            )  # fmt: skip
        axes.plot(*self.curves[river].T, color=INK)
        style.whole_ticks(axes.xaxis)
        keys = [
            Line2D([], [], color=colour, lw=6, solid_capstyle="butt", label=stage)
            for stage, colour in STAGE_COLOURS.items()
        ]
        shapes = [
            Line2D([], [], color=GREY, ls="", marker=marker, ms=4, label=label)
            for marker, label in zip(MARKERS, ("0", "1", "2 or more"), strict=False)
        ]
        for height, title, handles in ((0.955, "Last stage", keys), (0.89, "Sea winters", shapes)):
            figure.text(0.02, height, title, size=8, va="center")
            figure.legend(
                handles=handles,
                loc="center left",
                bbox_to_anchor=(0.19, height),
                ncols=4,
                handlelength=1,
            )
        return figure

    def stable_stages(self, river: str) -> Figure:
        rows = self.stages[river]
        shares = 100 * rows["stable_stage"].fillna(0).to_numpy()
        figure, axes = chart(
            WIDTH, HEIGHT, top=0.15, ylabel="Share of living fish (%)", ylim=(0, 115)
        )
        colours = [STAGE_COLOURS.get(stage[:2], GREY) for stage in rows["stage"]]
        axes.bar(range(len(rows)), shares, color=colours)
        for place, share in enumerate(shares):
            text = f"{share:.1f}" if share >= 0.1 else "<0.1"
            axes.text(
                place,
                share + 2,
                text,
                ha="center",
                va="bottom",
                size=7,
                rotation=90 if len(rows) > 8 else 0,
            )
        axes.set_yticks([0, 25, 50, 75, 100])
        stage_axis(axes, tuple(rows["stage"]))
        return figure

    def reproductive_values(self, river: str) -> Figure:
        figure, axes = chart(WIDTH, HEIGHT, top=0.15, ylabel="Reproductive value (FW = 1)")
        axes.add_collection(LineCollection(list(self.values.values()), colors=PALE, lw=0.7))
        axes.plot(*self.values[river].T, "o-", color=RED, ms=4, lw=2)
        stage_axis(axes, self.all_stages)
        return figure

    def bootstrap(self, river: str) -> Figure:
        own, others = self.summary.loc[river], self.summary["lambda"].drop(river)
        figure, axes = chart(WIDTH, HEIGHT, xlabel="Index λ", ylabel="Resamples")
        counts, edges = np.histogram(self.draws[river][FULL], 30)
        axes.stairs(counts, edges, fill=True, color=GREY)
        across = axes.get_xaxis_transform()
        axes.vlines(own["lambda"], 0, 1, RED, lw=2, transform=across, label="this river")
        limits = own[["lambda_low", "lambda_high"]].to_numpy(dtype=float)
        axes.vlines(limits, 0, 1, INK, ":", lw=1, transform=across, label="limits")
        if len(others):
            axes.plot(
                others,
                [-0.05 * counts.max()] * len(others),
                "|",
                color=GREY,
                ms=7,
                label="other rivers",
            )
        axes.locator_params(nbins=5)
        style.legend_above(axes, handlelength=1.2)
        return figure

    def strategies(self, river: str) -> Figure:
        figure = Figure(figsize=(WIDTH, HEIGHT))
        axes = triangle(figure, (0.12, 0.2, 0.76, 0.76))
        axes.plot(
            *strategy_shares(self.summary.drop(river)),
            "o",
            color=GREY,
            ms=3.5,
            mew=0,
            clip_on=False,
        )
        axes.plot(
            *strategy_shares(self.summary.loc[[river]]),
            "o",
            color=RED,
            ms=9,
            mec="white",
            clip_on=False,
        )
        return figure
