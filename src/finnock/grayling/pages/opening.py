"""What the page opens with: adults against the counts, and what water or refuges buy."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from finnock.grayling.calibration.parameters import SHARE, estimates
from finnock.report import figures as style
from finnock.report.blocks import Chart
from finnock.report.figures import HALF, chart
from finnock.report.palette import BLUE, GREEN, GREY, RED
from finnock.report.wording import number, span

Tables = Mapping[str, pd.DataFrame]
_HEIGHT = 2.9
# The least change in adults that does not round to 0%.
_LEAST_GAIN = 0.005


def adults_and_counts(tables: Tables) -> Chart:
    census = tables["census"]
    counts = tables["counts"]
    share = estimates(tables["calibration"]).get(SHARE, 1)
    figure, axes = chart(HALF, _HEIGHT, left=0.85, bottom=0.4, top=0.5, ylabel="Fish")
    axes.plot(census["year"], census["adults"], color=BLUE, lw=2, label="adults, simulated")
    caption = "Adults are fish aged 2 and over. No counts were given."
    if len(counts):
        age_class = "adults" if "adults" in set(counts["age_class"]) else counts["age_class"].max()
        shown = counts[counts["age_class"] == age_class]
        name = age_class.replace("_", " ")
        if age_class != "adults":
            axes.plot(
                census["year"], census[age_class], "--", color=GREY, label=f"{name}, simulated"
            )
        fish = shown["observed"] / share
        axes.plot(shown["year"], fish, "s", mfc="none", color=RED, ms=5, label=f"{name}, counted")
        caption = "Adults are fish aged 2 and over."
        if share != 1:
            caption += f" Counts are divided by the share that they see, {share:.2g}."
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
        low = 100 * rows["adults_change_low"]
        high = 100 * rows["adults_change_high"]
        axes.fill_between(x, low, high, color=colour, alpha=0.2, lw=0)
    axes.plot(x, 100 * rows["adults_change"], "o-", color=colour, ms=4)
    axes.axhline(0, color=GREY, lw=0.8)
    axes.locator_params(nbins=5)
    return figure


def _band(rows: pd.DataFrame) -> str:
    if rows["adults_change_low"].notna().all():
        return " The band is the fit's 95% limits."
    return ""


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
    if rows["warming"].iloc[0] != 0:
        return ""
    gain = rows["adults_change"] - rows["adults_change"].iloc[0]
    if gain.isna().all() or gain.max() < _LEAST_GAIN:
        return "No release would add 1% to the adults."
    row = rows[gain >= gain.max() / 2].iloc[0]
    finding = (
        f"A minimum summer flow of {row['min_summer_flow']:g} m³/s "
        f"({number(row['released_million_m3'], 'auto')} million m³ a year) would add "
        f"{row['adults_change']:.0%}"
    )
    if pd.notna(row["adults_change_low"]):
        finding += f" ({span(row['adults_change_low'], row['adults_change_high'], '.0%')})"
    finding += " to the adults"
    if pd.notna(row["equal_refuge_share"]):
        share = number(row["equal_refuge_share"], ".0%")
        finding += f", as would a cool refuge for {share} of the fish"
    return f"{finding}."
