"""The bullhead page's charts."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report import figures as style
from finnock.report.figures import FULL, HALF, chart
from finnock.report.labels import label_line_ends, label_points
from finnock.report.palette import BLUE, GREY, INK, ORANGE, PALE

MOST_PATCHES_NAMED = 16
_SYMBOLS = {"larval_drift": "Larval drift α", "juvenile_dispersal": "Juvenile dispersal β"}


def life_cycle(juvenile_survival: float, adult_survival: list[float]) -> Figure:
    figure, axes = chart(
        FULL, 2.1, left=0.1, right=0.1, top=0.05, bottom=0.15, xlim=(-0.5, 5.9), ylim=(-0.5, 1.25)
    )
    axes.set_axis_off()
    names = ["Juveniles", *(f"Age {age}" for age in range(2, 6)), "Age 6+"]
    for place, (name, survival) in enumerate(
        zip(names, [juvenile_survival, *adult_survival], strict=True)
    ):
        axes.text(
            place,
            0,
            name,
            ha="center",
            va="center",
            bbox={"boxstyle": "round,pad=0.5", "fc": "#dbe9f6", "ec": BLUE},
        )
        axes.text(
            place + 0.5, -0.33, f"{survival:g}" if place < 5 else f"{survival:g} stay", ha="center"
        )
        if place < 5:
            axes.annotate(
                "",
                (place + 0.72, 0),
                (place + 0.3, 0),
                arrowprops={"arrowstyle": "->", "color": INK},
            )
        if place:
            axes.plot([place, place], [0.22, 0.75], color=ORANGE)
    axes.plot([0, 5], [0.75, 0.75], color=ORANGE)
    axes.annotate(
        "", (0, 0.18), (0, 0.78), arrowprops={"arrowstyle": "->", "color": ORANGE, "lw": 1.5}
    )
    axes.text(
        2.5, 0.87, "eggs in spring, then larvae, of which a share α drifts downstream", ha="center"
    )
    axes.text(0.5, 0.3, "β disperse", ha="center", size=8)
    return figure


def against_observed(rows: pd.DataFrame) -> Figure:
    rows = rows.dropna(subset=["observed_density", "scaled_density"])
    figure, axes = chart(HALF, 3, top=0.15, xlabel="Observed (fish per 100 m²)", ylabel="Simulated")
    equality = [0, rows["observed_density"].max()]
    axes.plot(equality, equality, color=PALE, lw=1)
    axes.plot(rows["observed_density"], rows["scaled_density"], "o", color=BLUE, ms=4)
    axes.margins(0.08)
    label_points(axes, rows["observed_density"], rows["scaled_density"], rows["patch"].tolist())
    return figure


def _most_changed(changes: pd.DataFrame) -> pd.Index:
    spans = changes.groupby("patch", sort=False)["density_change"].agg(np.ptp).dropna()
    return spans.index[spans.index.isin(spans.nlargest(MOST_PATCHES_NAMED).index)]


def sweep_lines(changes: pd.DataFrame, rate: str) -> Figure:
    rows = changes[changes["rate"] == rate]
    figure, axes = chart(
        HALF, 3.4, right=0.8, top=0.15, xlabel=_SYMBOLS[rate], ylabel="Change in density (%)"
    )
    by_patch = rows.pivot(index="value", columns="patch", values="density_change")
    table = 100 * by_patch[_most_changed(rows)]
    axes.set_prop_cycle(color=style.PALETTE)
    if table.size:
        axes.plot(table.index, table.to_numpy(), lw=1)
        label_line_ends(
            axes, [table.index[-1]] * table.shape[1], table.iloc[-1], table.columns.tolist()
        )
    return figure


def sweep_ends(changes: pd.DataFrame, rate: str) -> Figure:
    rows = changes[changes["rate"] == rate]
    by_value = rows.pivot(index="patch", columns="value", values="density_change")
    table = 100 * by_value.loc[_most_changed(rows)]
    figure, axes = chart(HALF, 3.4, left=1, xlabel="Change in density (%)")
    places = np.arange(len(table))
    for shift, column, colour in ((-0.2, 0, ORANGE), (0.2, -1, BLUE)):
        axes.barh(
            places + shift,
            table.iloc[:, column],
            0.4,
            color=colour,
            label=f"α = {table.columns[column]:g}",
        )
    axes.set_yticks(places, [style.shortened(name, 12) for name in table.index], size=8)
    axes.invert_yaxis()
    axes.axvline(0, color=GREY, lw=0.8)
    style.legend_above(axes)
    return figure


def sweep_growth(growth: pd.DataFrame) -> Figure:
    figure, axes = chart(HALF, 3.4, left=0.85, xlabel="Rate", ylabel="λ")
    for (rate, label), colour, marker in zip(_SYMBOLS.items(), (BLUE, ORANGE), "os", strict=True):
        rows = growth[growth["rate"] == rate]
        axes.plot(rows["value"], rows["lambda"], marker=marker, ms=4, color=colour, label=label)
    style.legend_above(axes)
    return figure
