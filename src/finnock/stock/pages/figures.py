"""The figures of one river's stock."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from finnock.report import figures as style
from finnock.report.figures import FULL, chart
from finnock.report.palette import BLUE, GREEN, GREY, INK, ORANGE, PALE, RED

_COLOURS = {"integrated": BLUE, "pooled": GREEN, "alone": ORANGE}
_DASHES = {"integrated": "-", "pooled": "--", "alone": ":"}
_IN_MILLIONS_FROM = 200_000


def _every_year(rows: pd.DataFrame) -> pd.DataFrame:
    """With empty rows for the gaps, so that no line bridges them."""
    return rows.set_index("year").reindex(range(rows["year"].min(), rows["year"].max() + 1))


def _plain_numbers(axis: object, largest: float) -> None:
    style.format_ticks(axis, ",.0f" if largest >= 20 else "g")


def _draw_limit(eggs: Axes, status: pd.DataFrame, scale: float) -> None:
    limits = status[["limit", "limit_low", "limit_high"]].dropna(subset="limit")
    last = limits.iloc[-1] / scale
    limit, low, high = last.fillna(last["limit"])
    eggs.axhline(limit, color=RED, ls="--", label="conservation limit")
    eggs.axhspan(low, high, color=RED, alpha=0.1, lw=0)


def _add_chance_panel(figure: Figure, eggs: Axes, years: pd.DataFrame) -> None:
    eggs.tick_params(labelbottom=False)
    box = eggs.get_position()
    chance = figure.add_axes((box.x0, 0.12, box.width, 0.21), sharex=eggs)
    per_cent = 100 * years["p_above_limit"]
    chance.bar(years.index, per_cent, color=BLUE, width=0.7)
    chance.plot(years.index, per_cent, "_", color=INK, ms=5, clip_on=False)
    chance.axhline(75, color=GREY, lw=0.7, ls=":")
    chance.set(ylabel="Chance\nabove (%)", ylim=(0, 100), yticks=[0, 40, 75])


def eggs_by_year(status: pd.DataFrame) -> Figure:
    """Eggs with their band against the limit, and under it the chance of being above."""
    years = _every_year(status)
    has_limit = status["limit"].notna().any()
    in_millions = status["eggs"].median() >= _IN_MILLIONS_FROM
    scale = 1e6 if in_millions else 1
    unit = "Eggs (millions)" if in_millions else "Eggs"
    if has_limit:
        figure, eggs = chart(FULL, 3.7, bottom=1.45, left=0.85, ylabel=unit)
    else:
        figure, eggs = chart(FULL, 2.8, bottom=0.5, left=0.85, ylabel=unit)
    low = years["eggs_low"] / scale
    high = years["eggs_high"] / scale
    eggs.fill_between(years.index, low, high, color=BLUE, alpha=0.18, lw=0, label="95% limits")
    eggs.vlines(years.index, low, high, BLUE, lw=0.5, alpha=0.5)
    eggs.plot(years.index, years["eggs"] / scale, "o-", color=BLUE, ms=3.5, label="eggs")
    eggs.set_xlim(years.index[0] - 0.7, years.index[-1] + 0.7)
    style.whole_ticks(eggs.xaxis, 12)
    if has_limit:
        _draw_limit(eggs, status, scale)
        _add_chance_panel(figure, eggs, years)
    eggs.set_ylim(0, 1.04 * max(eggs.get_ylim()[1], high.max()))
    _plain_numbers(eggs.yaxis, eggs.get_ylim()[1])
    style.legend_above(eggs)
    return figure


def stock_and_recruits(pairs: pd.DataFrame, curves: pd.DataFrame, leading: str) -> Figure:
    figure, axes = chart(left=0.85, top=0.5, xlabel="Stock", ylabel="Recruits")
    for method, colour in _COLOURS.items():
        curve = curves[curves["method"] == method]
        if curve.empty:
            continue
        axes.plot(curve["stock"], curve["recruits"], color=colour, ls=_DASHES[method], label=method)
        if method == leading:
            axes.fill_between(
                curve["stock"],
                curve["recruits_low"],
                curve["recruits_high"],
                color=colour,
                alpha=0.15,
                lw=0,
            )
    axes.plot(pairs["stock"], pairs["recruits"], "o", color=INK, ms=3.5, label="broods")
    in_view = pairs if len(pairs) else curves
    axes.set(xlim=(0, 1.25 * in_view["stock"].max()), ylim=(0, 1.35 * in_view["recruits"].max()))
    axes.locator_params(nbins=5)
    _plain_numbers(axes.xaxis, axes.get_xlim()[1])
    _plain_numbers(axes.yaxis, axes.get_ylim()[1])
    style.legend_above(axes, 3)
    return figure


def chance_by_harvest(harvest: pd.DataFrame, wanted: float) -> Figure:
    figure, axes = chart(
        top=0.5,
        xlabel="Share of the run killed each year (%)",
        ylabel="Years above the limit (%)",
        ylim=(0, 102),
    )
    axes.axhline(100 * wanted, color=PALE, lw=1)
    for method, colour in _COLOURS.items():
        outlook = harvest[harvest["method"] == method]
        if len(outlook):
            rates = 100 * outlook["harvest_rate"]
            chances = 100 * outlook["p_above_limit"]
            axes.plot(rates, chances, color=colour, ls=_DASHES[method], lw=2, label=method)
    style.legend_above(axes, 3)
    return figure


def _draw_predictions(
    axes: Axes, rows: pd.DataFrame, columns: list[str], label: str, colour: str, marker: str
) -> None:
    if len(rows):
        median, low, high = rows[columns].to_numpy(float).T
        axes.vlines(rows["year"], low, high, colour, lw=1.5)
        axes.plot(rows["year"], median, marker, color=colour, ms=4, label=label)


def forecast_and_hindcast(
    abundance: pd.DataFrame, hindcast: pd.DataFrame, forecast: pd.DataFrame
) -> Figure:
    figure, axes = chart(FULL, 2.9, left=0.85, ylabel="Run (fish)")
    observed = _every_year(abundance)
    axes.plot(observed.index, observed["run"], "o-", color=INK, ms=3.5, lw=1, label="observed")
    _draw_predictions(
        axes, hindcast, ["predicted", "low", "high"], "forecast made the year before", ORANGE, "s"
    )
    _draw_predictions(axes, forecast, ["run", "run_low", "run_high"], "forecast", BLUE, "D")
    axes.set_ylim(bottom=0)
    style.whole_ticks(axes.xaxis, 12)
    _plain_numbers(axes.yaxis, np.nanmax(observed["run"]))
    style.legend_above(axes)
    return figure
