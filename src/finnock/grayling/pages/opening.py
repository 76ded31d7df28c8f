"""What the page opens with: adults against the counts, and what water or refuges buy."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from finnock.grayling.calibration.parameters import SHARE, estimates
from finnock.report import figures as style
from finnock.report.blocks import Chart
from finnock.report.figures import BLUE, GREEN, GREY, HALF, RED, chart
from finnock.report.wording import number, span

Tables = Mapping[str, pd.DataFrame]
_HEIGHT = 2.9


def adults_and_counts(tables: Tables) -> Chart:
    census, counts = tables["census"], tables["counts"]
    share = estimates(tables["calibration"]).get(SHARE, 1)
    figure, axes = chart(HALF, _HEIGHT, left=0.85, bottom=0.4, top=0.5, ylabel="Fish")
    axes.plot(census["year"], census["adults"], color=BLUE, lw=2, label="adults, simulated")
    caption = "Adults are fish aged 2 and over. No counts were given."
    if len(counts):
        counted = "adults" if "adults" in set(counts["age_class"]) else counts["age_class"].max()
        own, name = counts[counts["age_class"] == counted], counted.replace("_", " ")
        if counted != "adults":
            axes.plot(census["year"], census[counted], "--", color=GREY, label=f"{name}, simulated")
        look: dict[str, Any] = {"mfc": "none", "color": RED, "ms": 5, "label": f"{name}, counted"}
        axes.plot(own["year"], own["observed"] / share, "s", **look)
        scaled = f" Counts are divided by the share that they see, {share:.2g}." * bool(share != 1)
        caption = f"Adults are fish aged 2 and over.{scaled}"
    axes.set_ylim(bottom=0)
    style.whole_ticks(axes.xaxis, 6)
    style.format_ticks(axes.yaxis, ",g")
    style.legend_above(axes, 2)
    return Chart(figure, "Adults by year", caption)


def as_recorded(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the least warming on the map."""
    return table[table["warming"] == min(table["warming"], key=abs)]


def _gain(rows: pd.DataFrame, x: pd.Series, xlabel: str, colour: str) -> Figure:
    figure, axes = chart(HALF, _HEIGHT, top=0.2, xlabel=xlabel, ylabel="Change in mean adults (%)")
    if rows["adults_change_low"].notna().all():
        low, high = 100 * rows["adults_change_low"], 100 * rows["adults_change_high"]
        axes.fill_between(x, low, high, color=colour, alpha=0.2, lw=0)
    axes.plot(x, 100 * rows["adults_change"], "o-", color=colour, ms=4)
    axes.axhline(0, color=GREY, lw=0.8)
    axes.locator_params(nbins=5)
    return figure


def _band(rows: pd.DataFrame) -> str:
    return " The band is the fit's 95% limits." * bool(rows["adults_change_low"].notna().all())


def water_bought(tables: Tables) -> Chart:
    rows = as_recorded(tables["flow_map"])
    figure = _gain(rows, rows["released_million_m3"], "Released (million m³ a summer)", BLUE)
    return Chart(figure, "What releases buy", f"Each dot is a minimum summer flow.{_band(rows)}")


def refuges_bought(tables: Tables) -> Chart:
    rows = as_recorded(tables["refuges"])
    figure = _gain(rows, 100 * rows["share"], "Fish in a refuge (%)", GREEN)
    caption = f"Assuming water of at most {rows['temperature'].iloc[0]:g} °C.{_band(rows)}"
    return Chart(figure, "What refuges buy", caption)


def release_finding(tables: Tables) -> str:
    """Of the least release that gives half of the best one's gain."""
    rows = as_recorded(tables["flow_map"])
    gain = rows["adults_change"] - rows["adults_change"].iloc[0]
    if not gain.max() >= 0.005 or rows["warming"].iloc[0]:
        return "" if rows["warming"].iloc[0] else "No release would add 1% to the adults."
    row = rows[gain >= gain.max() / 2].iloc[0]
    limits = span(row["adults_change_low"], row["adults_change_high"], ".0%")
    refuge = f", as would a cool refuge for {number(row['equal_refuge_share'], '.0%')} of the fish"
    return (
        f"A minimum summer flow of {row['min_summer_flow']:g} m³/s "
        f"({number(row['released_million_m3'], 'auto')} million m³ a year) would add "
        f"{row['adults_change']:.0%}{f' ({limits})' * bool(pd.notna(row['adults_change_low']))} to "
        f"the adults{refuge * bool(pd.notna(row['equal_refuge_share']))}."
    )
