"""Figures that set the rivers side by side."""

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from finnock.report import figures as style
from finnock.report.figures import HALF, chart
from finnock.report.labels import label_line_ends, label_points
from finnock.report.palette import BLUE, GREY, INK, ORANGE
from finnock.report.wording import shortened
from finnock.sea_trout.growth.histories import growth_fits
from finnock.sea_trout.pages.figures.panels import STAGE_COLOURS, by_stage_points, curve_points
from finnock.sea_trout.stage_matrix.transitions import ordered_stages


def river_chart(rivers: list[str], xlabel: str, width: float = HALF) -> tuple[Figure, style.Axes]:
    """A row for each river, from the top down."""
    figure, axes = chart(width, 1.3 + 0.18 * len(rivers), left=1.4, top=0.5, xlabel=xlabel)
    axes.set_yticks(range(len(rivers)), [shortened(river, 18) for river in rivers], size=8)
    axes.set_ylim(len(rivers) - 0.4, -0.6)
    return figure, axes


def growth_rate_intervals(summary: pd.DataFrame, intervals: dict[str, pd.DataFrame]) -> Figure:
    """`intervals` maps a legend's label to a table of river, low and high."""
    rivers = summary["river"].tolist()
    figure, axes = river_chart(rivers, "Index λ")
    rows = np.arange(len(rivers))
    shifts = (0, 0.27, -0.27)
    colours = (BLUE, ORANGE, GREY)
    for (label, table), shift, colour in zip(intervals.items(), shifts, colours, strict=False):
        limits = table.set_index("river").loc[rivers]
        axes.hlines(
            rows + shift,
            limits["low"],
            limits["high"],
            colour,
            lw=1.2 if shift else 2.5,
            label=label,
        )
    axes.plot(summary["lambda"], rows, "o", color=INK, ms=4, label="estimate")
    style.legend_above(axes, 2)
    return figure


def stable_stage_bars(shares: pd.DataFrame) -> Figure:
    """Fish beyond the freshwater stage, which would otherwise fill the bars."""
    figure, axes = river_chart(shares.index.tolist(), "Share of living fish (%)")
    later = [stage for stage in shares if stage not in ("FW", "SW", "IM", "SM1")]
    parts = shares.reindex(columns=["SW", "IM", "SM1"]).assign(later=shares[later].sum(axis=1))
    colours = (STAGE_COLOURS["SW"], STAGE_COLOURS["IM"], STAGE_COLOURS["SM"], INK)
    start = np.zeros(len(parts))
    for (stage, share), colour in zip((100 * parts.fillna(0)).items(), colours, strict=True):
        axes.barh(range(len(parts)), share, left=start, color=colour, label=stage)
        start = start + share.to_numpy()
    style.legend_above(axes)
    return figure


def _named_lines(lines: dict[str, np.ndarray], **labels: str) -> tuple[Figure, style.Axes]:
    figure, axes = chart(HALF, 4.2, right=1.25, top=0.15, **labels)
    colours = [style.PALETTE[i % len(style.PALETTE)] for i in range(len(lines))]
    axes.add_collection(LineCollection(list(lines.values()), colors=colours, lw=1))
    ends = np.array([line[-1] for line in lines.values()])
    axes.scatter(ends[:, 0], ends[:, 1], s=9, c=colours)
    label_line_ends(axes, ends[:, 0], np.nan_to_num(ends[:, 1]), list(lines), 17)
    return figure, axes


def growth_curves(growth: pd.DataFrame, fish: pd.DataFrame) -> Figure:
    fits = growth_fits(growth)
    ages_by_river = fish.groupby("river")["total_age"]
    lines = {river: curve_points(fits[river], ages) for river, ages in ages_by_river}
    figure, axes = _named_lines(lines, xlabel="Total age (years)", ylabel="Length (mm)")
    style.whole_ticks(axes.xaxis)
    return figure


def by_stage(stages: pd.DataFrame, value: str, label: str) -> Figure:
    order = ordered_stages(stages["stage"])
    lines = {river: by_stage_points(rows, value, order) for river, rows in stages.groupby("river")}
    figure, axes = _named_lines(lines, ylabel=label)
    axes.set_xticks(range(len(order)), order, size=8, rotation=90 if len(order) > 6 else 0)
    return figure


def size_by_sex(fish: pd.DataFrame, measure: str, label: str) -> Figure:
    figure, axes = chart(xlabel="Total age (years)", ylabel=label)
    for sex, name, colour, marker, shift in (
        ("F", "females", ORANGE, "o", -0.1),
        ("M", "males", BLUE, "^", 0.1),
    ):
        rows = fish[(fish["sex"] == sex) & fish[measure].notna() & ~fish["smolt_age_imputed"]]
        spread = rows.groupby("total_age")[measure]
        middle = spread.median()
        axes.vlines(middle.index + shift, spread.quantile(0.1), spread.quantile(0.9), colour, lw=1)
        axes.plot(middle.index + shift, middle, marker, color=colour, ms=5, label=name)
    style.whole_ticks(axes.xaxis)
    style.legend_above(axes)
    return figure


def against_elasticity(
    summary: pd.DataFrame, statistic: str, label: str, elasticity: str, xlabel: str
) -> Figure:
    rivers = summary.dropna(subset=[statistic, elasticity])
    figure, axes = chart(HALF, 3.64, top=0.15, xlabel=xlabel, ylabel=label)
    axes.plot(rivers[elasticity], rivers[statistic], "o", color=BLUE, ms=4)
    axes.margins(0.1)
    axes.locator_params("x", nbins=6)
    label_points(axes, rivers[elasticity], rivers[statistic], rivers["river"].tolist())
    return figure
