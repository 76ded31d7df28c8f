"""The figures of one river's stock."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.report import figures as style
from finnock.report.figures import BLUE, FULL, GREEN, GREY, INK, ORANGE, PALE, RED, chart

METHODS = {
    "integrated": ("integrated", BLUE, "-"),
    "pooled": ("pooled", GREEN, "--"),
    "alone": ("alone", ORANGE, ":"),
}


def _every_year(rows: pd.DataFrame) -> pd.DataFrame:
    """With empty rows for the gaps, so that no line bridges them."""
    return rows.set_index("year").reindex(range(rows["year"].min(), rows["year"].max() + 1))


def _plain_numbers(axis: object, largest: float) -> None:
    style.format_ticks(axis, ",.0f" if largest >= 20 else "g")


def eggs_by_year(status: pd.DataFrame) -> Figure:
    """Eggs with their band against the limit, and under it the chance of being above."""
    years, has_limit = _every_year(status), status["limit"].notna().any()
    scale, unit = (1e6, "Eggs (millions)") if status["eggs"].median() >= 2e5 else (1, "Eggs")
    figure, eggs = chart(
        FULL, 3.7 if has_limit else 2.8, bottom=1.45 if has_limit else 0.5, left=0.85, ylabel=unit
    )
    low, high = years["eggs_low"] / scale, years["eggs_high"] / scale
    eggs.fill_between(years.index, low, high, color=BLUE, alpha=0.18, lw=0, label="95% limits")
    eggs.vlines(years.index, low, high, BLUE, lw=0.5, alpha=0.5)
    eggs.plot(years.index, years["eggs"] / scale, "o-", color=BLUE, ms=3.5, label="eggs")
    eggs.set_xlim(years.index[0] - 0.7, years.index[-1] + 0.7)
    style.whole_ticks(eggs.xaxis, 12)
    if has_limit:
        limit = status[["limit", "limit_low", "limit_high"]].dropna(subset="limit").iloc[-1] / scale
        eggs.axhline(limit["limit"], color=RED, ls="--", label="conservation limit")
        eggs.axhspan(*limit.fillna(limit["limit"]).iloc[1:], color=RED, alpha=0.1, lw=0)
        eggs.tick_params(labelbottom=False)
        box = eggs.get_position()
        chance = figure.add_axes((box.x0, 0.12, box.width, 0.21), sharex=eggs)
        chance.bar(years.index, 100 * years["p_above_limit"], color=BLUE, width=0.7)
        chance.plot(years.index, 100 * years["p_above_limit"], "_", color=INK, ms=5, clip_on=False)
        chance.axhline(75, color=GREY, lw=0.7, ls=":")
        chance.set(ylabel="Chance\nabove (%)", ylim=(0, 100), yticks=[0, 40, 75])
    eggs.set_ylim(0, 1.04 * max(eggs.get_ylim()[1], high.max()))
    _plain_numbers(eggs.yaxis, eggs.get_ylim()[1])
    style.legend_above(eggs)
    return figure


def stock_and_recruits(pairs: pd.DataFrame, curves: pd.DataFrame, leading: str) -> Figure:
    figure, axes = chart(left=0.85, top=0.5, xlabel="Stock", ylabel="Recruits")
    for method, (label, colour, dashes) in METHODS.items():
        if len(own := curves[curves["method"] == method]):
            axes.plot(own["stock"], own["recruits"], color=colour, ls=dashes, label=label)
            if method == leading:
                axes.fill_between(
                    own["stock"],
                    own["recruits_low"],
                    own["recruits_high"],
                    color=colour,
                    alpha=0.15,
                    lw=0,
                )
    axes.plot(pairs["stock"], pairs["recruits"], "o", color=INK, ms=3.5, label="broods")
    seen = pairs if len(pairs) else curves
    axes.set(xlim=(0, 1.25 * seen["stock"].max()), ylim=(0, 1.35 * seen["recruits"].max()))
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
    for method, (label, colour, dashes) in METHODS.items():
        if len(own := harvest[harvest["method"] == method]):
            axes.plot(
                100 * own["harvest_rate"],
                100 * own["p_above_limit"],
                color=colour,
                ls=dashes,
                lw=2,
                label=label,
            )
    style.legend_above(axes, 3)
    return figure


def forecast_and_hindcast(
    abundance: pd.DataFrame, hindcast: pd.DataFrame, forecast: pd.DataFrame
) -> Figure:
    figure, axes = chart(FULL, 2.9, left=0.85, ylabel="Run (fish)")
    seen = _every_year(abundance)
    axes.plot(seen.index, seen["run"], "o-", color=INK, ms=3.5, lw=1, label="observed")
    for rows, names, label, colour, marker in (
        (hindcast, ("predicted", "low", "high"), "forecast made the year before", ORANGE, "s"),
        (forecast, ("run", "run_low", "run_high"), "forecast", BLUE, "D"),
    ):
        if len(rows):
            middle, low, high = (rows[name].to_numpy(float) for name in names)
            axes.vlines(rows["year"], low, high, colour, lw=1.5)
            axes.plot(rows["year"], middle, marker, color=colour, ms=4, label=label)
    axes.set_ylim(bottom=0)
    style.whole_ticks(axes.xaxis, 12)
    _plain_numbers(axes.yaxis, np.nanmax(seen["run"]))
    style.legend_above(axes)
    return figure
