"""The figures of the grayling page."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report import figures as style
from finnock.report import palette
from finnock.report.figures import FULL, HALF, chart, shortened
from finnock.report.palette import BLUE, GREY, INK, ORANGE, RED

CAUSES = {"heat": RED, "low_flow": palette.YELLOW, "floods": BLUE, "old_age": palette.PALE}
MOST_SCENARIOS_DRAWN = 7


def decimal_years(dates: pd.Series) -> pd.Series:
    return dates.dt.year + (dates.dt.day_of_year - 1) / 365.25


def _over_years(
    width: float, height: float, ylabel: str, **labels: object
) -> tuple[Figure, style.Axes]:
    figure, axes = chart(width, height, ylabel=ylabel, **{"left": 0.85, "bottom": 0.4, **labels})
    style.whole_ticks(axes.xaxis, 10 if width > HALF else 6)
    style.format_ticks(axes.yaxis, ",g")
    return figure, axes


def _numbers_axis(axes: style.Axes, values: pd.Series) -> None:
    """Logarithmic where the numbers span too much for a plain axis."""
    if values.min() > 0 and values.max() > 30 * values.min():
        style.log_axis(axes)
    else:
        axes.set_ylim(bottom=0)


def chronicle(
    trajectory: pd.DataFrame,
    column: str,
    label: str,
    marks: dict[str, float],
    from_air: Sequence[tuple[pd.Timestamp, pd.Timestamp]] = (),
) -> Figure:
    figure, axes = _over_years(FULL, 2.3, label)
    axes.plot(
        decimal_years(trajectory["date"]),
        trajectory[column],
        color=RED if column == "temperature" else BLUE,
        lw=0.7,
    )
    for (name, level), dashes in zip(marks.items(), ("--", ":"), strict=False):
        axes.axhline(level, color=INK, lw=0.8, ls=dashes, label=name)
    for position, days in enumerate(from_air):
        first, last = decimal_years(pd.Series(days))
        name = "filled from the air's temperature" if position == 0 else ""
        axes.axvspan(first, last, color=palette.PALE, lw=0, label=name)
    style.legend_above(axes)
    return figure


def response(responses: pd.DataFrame, curves: dict[str, str], xlabel: str, ylabel: str) -> Figure:
    figure, axes = chart(3.2, 2.6, xlabel=xlabel, ylabel=ylabel)
    for (curve, label), colour, dashes in zip(
        curves.items(), style.PALETTE, style.LINE_STYLES, strict=False
    ):
        rows = responses[responses["curve"] == curve]
        axes.plot(rows["driver"], rows["factor"], dashes, color=colour, label=label)
    axes.locator_params(nbins=5)
    style.legend_above(axes)
    return figure


def census(table: pd.DataFrame, columns: dict[str, str]) -> Figure:
    figure, axes = _over_years(HALF, 3, "Fish")
    for (column, label), colour, marker in zip(columns.items(), style.PALETTE, "s^", strict=False):
        axes.plot(table["year"], table[column], marker=marker, ms=4, color=colour, label=label)
    _numbers_axis(axes, table[list(columns)].stack())
    style.legend_above(axes)
    return figure


def against_counts(
    trajectory: pd.DataFrame, counts: pd.DataFrame, age_class: str, share: float
) -> Figure:
    figure, axes = _over_years(HALF, 3, "Fish counted")
    axes.plot(
        decimal_years(trajectory["date"]),
        share * trajectory[age_class],
        color=GREY,
        lw=0.8,
        label="simulated",
    )
    axes.plot(
        decimal_years(counts["date"]),
        counts["simulated"],
        "o",
        color=BLUE,
        ms=4,
        label="on the day",
    )
    axes.plot(
        decimal_years(counts["date"]),
        counts["observed"],
        "s",
        mfc="none",
        color=RED,
        ms=6,
        label="observed",
    )
    _numbers_axis(axes, pd.concat([share * trajectory[age_class], counts["observed"]]))
    style.legend_above(axes)
    return figure


def losses(table: pd.DataFrame) -> Figure:
    figure, axes = _over_years(FULL, 2.9, "Share of the year's loss (%)", ylim=(0, 100))
    lost = table[list(CAUSES)]
    shares = 100 * lost.div(lost.sum(axis=1), axis=0).fillna(0)
    for cause, colour in CAUSES.items():
        below = shares.cumsum(axis=1)[cause] - shares[cause]
        axes.bar(
            table["year"], shares[cause], bottom=below, color=colour, label=cause.replace("_", " ")
        )
    style.legend_above(axes)
    return figure


def _by_scenario(table: pd.DataFrame, axes: style.Axes, value: str, factor: float = 1) -> None:
    groups = list(table.groupby("scenario", sort=False))[:MOST_SCENARIOS_DRAWN]
    looks = zip((INK, *style.PALETTE), cycle(style.LINE_STYLES), strict=False)
    lines = []
    names = []
    for (name, rows), (colour, dashes) in zip(groups, looks, strict=False):
        lines += axes.plot(rows["year"], factor * rows[value], dashes, color=colour)
        names.append(shortened(str(name), 22))
    axes.legend(lines, names, loc="upper left", bbox_to_anchor=(1.01, 1), handlelength=3)


def scenario_lines(table: pd.DataFrame) -> Figure:
    figure, axes = _over_years(FULL, 3.2, "Adults", right=2.2, top=0.15)
    _by_scenario(table, axes, "adults")
    _numbers_axis(axes, table["adults"])
    return figure


def risk_curves(curves: pd.DataFrame) -> Figure:
    figure, axes = _over_years(
        FULL,
        3,
        "Chance so far (%)",
        xlabel="Years ahead",
        right=2.2,
        top=0.15,
        bottom=0.5,
        ylim=(-2, 102),
    )
    first = curves[curves["scenario"] == curves["scenario"].iloc[0]]
    axes.fill_between(
        first["year"],
        100 * first["chance_below_low"],
        100 * first["chance_below_high"],
        color=palette.PALE,
        lw=0,
    )
    _by_scenario(curves, axes, "chance_below", 100)
    return figure


def future_adults(curve: pd.DataFrame, threshold: float) -> Figure:
    figure, axes = _over_years(FULL, 2.6, "Adults", right=2.2, xlabel="Years ahead", bottom=0.5)
    axes.fill_between(
        curve["year"],
        curve["adults_low"],
        curve["adults_high"],
        color=palette.PALE,
        lw=0,
        label="90% of futures",
    )
    axes.plot(curve["year"], curve["adults_median"], color=INK, label="median")
    axes.axhline(threshold, color=RED, ls="--", lw=1, label="threshold")
    _numbers_axis(axes, pd.concat([curve["adults_low"], curve["adults_high"]]))
    style.legend_above(axes)
    return figure


def tornado(table: pd.DataFrame) -> Figure:
    largest_change = table[["lowered", "raised"]].abs().max(axis=1)
    table = table.iloc[np.argsort(largest_change.to_numpy())]
    figure, axes = chart(HALF, 5.4, left=2.5, xlabel="Change in mean adults (%)")
    rows = np.arange(len(table))
    axes.barh(rows + 0.2, 100 * table["raised"], 0.4, color=BLUE, label="raised")
    axes.barh(rows - 0.2, 100 * table["lowered"], 0.4, color=ORANGE, label="lowered")
    axes.set_yticks(rows, table["parameter"] + ", " + table["change"], size=7.5)
    axes.axvline(0, color=GREY, lw=0.8)
    axes.locator_params("x", nbins=4)
    axes.margins(y=0.01)
    style.legend_above(axes)
    return figure


def readings(table: pd.DataFrame) -> Figure:
    figure, axes = _over_years(HALF, 3.3, "Adults", top=0.75)
    for (survives, victims), rows in table.groupby(["oldest_class_survives", "flood_acts_on"]):
        fry = victims == "this_years_fry"
        label = (
            f"oldest {'survive' if survives else 'die'}, floods hit {'fry' if fry else 'yearlings'}"
        )
        if rows["in_use"].iloc[0]:
            label += " (in use)"
        axes.plot(
            rows["year"],
            rows["adults"],
            "--" if fry else "-",
            color=ORANGE if survives else BLUE,
            label=label,
        )
    _numbers_axis(axes, table["adults"])
    style.legend_above(axes, 1, labelspacing=0.3)
    return figure
