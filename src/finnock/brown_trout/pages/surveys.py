"""What the catches show without the model: densities by year, and the classes of lengths."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.brown_trout.pages.figures import CLASS_LOOKS
from finnock.messages import counted
from finnock.report import figures as style
from finnock.report.blocks import Chart, Fold, Section, paragraph
from finnock.report.figures import FULL, new_figure, shortened
from finnock.report.palette import GREY, INK, RED
from finnock.report.tables import table
from finnock.report.wording import code, phrase

_MOST_NAMED = 6
_MOST_HISTOGRAMS = 200
_ACROSS = 4
_DOWN = 5
_LONGEST_DRAWN = 400  # mm
_COLUMNS = [
    ("reach", "Reach"),
    ("date", "Date"),
    ("age_class", "Age class"),
    ("catches", "By pass"),
    ("estimate", "Fish", ",.0f"),
    ("se", "Standard error", ".1f"),
    ("density", "Per 100 m²", "auto"),
    ("status", "Status"),
]


def _by_year(densities: pd.DataFrame, has_areas: bool) -> Figure:
    if has_areas:
        shown = densities.assign(value=densities["density"].fillna(densities["density_low"]))
    else:
        shown = densities.assign(value=densities["estimate"].fillna(densities["caught"]))
    classes = shown.groupby("age_class")
    reaches = shown["reach"].unique()
    figure = new_figure(FULL, 2.9)
    grid = {"left": 0.08, "right": 0.98, "bottom": 0.14, "top": 0.8, "wspace": 0.25}
    panels = figure.subplots(1, len(classes), squeeze=False, gridspec_kw=grid)[0]
    named = len(reaches) <= _MOST_NAMED
    keys = {}
    for axes, (age_class, rows) in zip(panels, classes, strict=True):
        years = rows.pivot_table("value", "year", "reach").reindex(columns=reaches)
        years = years.reindex(range(shown["year"].min(), shown["year"].max() + 1))
        for index, (reach, values) in enumerate(years.items()):
            look = {"color": GREY, "lw": 0.5, "marker": ".", "ms": 2, "alpha": 0.6}
            if named:
                look = {"color": style.PALETTE[index], "marker": style.MARKERS[index], "ms": 4}
            keys[str(reach) if named else "a reach"] = axes.plot(values, **look)[0]
        if not named:
            keys["their median"] = axes.plot(years.median(axis=1), color=INK, lw=2)[0]
        axes.set(title=f"Age class: {age_class}", ylim=(0, None))
        axes.set_xlim(years.index[0] - 0.7, years.index[-1] + 0.7)
        style.whole_ticks(axes.xaxis, 4)
    panels[0].set_ylabel("Fish per 100 m²" if has_areas else "Fish in the reach")
    figure.legend(keys.values(), list(map(shortened, keys)), loc="upper left", ncols=_MOST_NAMED)
    return figure


def densities_by_year(densities: pd.DataFrame) -> Chart:
    has_areas = bool(densities["area_m2"].notna().any())
    return Chart(
        _by_year(densities, has_areas),
        f"{'Densities' if has_areas else 'Numbers'} by year, for each reach",
        "Carle-Strub estimates, or the catch itself where it did not fall from pass to pass.",
    )


def each_survey(densities: pd.DataFrame) -> Section:
    worded = densities.assign(status=densities["status"].str.replace("_", " "))
    caption = "A dash is an estimate that the catches do not allow, or a density without an area."
    estimates = table(worded, _COLUMNS, "Removal estimates", caption)
    return Section("How many fish did each survey find?", [estimates])


def _histograms(surveys: list[pd.DataFrame], longest: float) -> Figure:
    down = math.ceil(len(surveys) / _ACROSS)
    height = 0.5 + 1.15 * down
    figure = new_figure(FULL, height)
    edges = np.arange(0.5, longest + 5, 5)
    for index, fish in enumerate(surveys):
        row, column = divmod(index, _ACROSS)
        top = 1 - (0.25 + 1.15 * row) / height
        axes = figure.add_axes((0.03 + 0.243 * column, top - 0.65 / height, 0.22, 0.65 / height))
        below = np.zeros(len(edges) - 1)
        for age_class, rows in fish.groupby("age_class"):
            counts = np.histogram(rows["length"].clip(upper=longest), edges, weights=rows["count"])[
                0
            ]
            colour = CLASS_LOOKS[str(age_class)][0]
            axes.stairs(below + counts, edges, baseline=below, fill=True, color=colour)
            below = below + counts
        first = fish.iloc[0]
        breaks = first[["young_up_to", "yearling_up_to"]].dropna().astype(float)
        axes.vlines(breaks + 0.5, 0, below.max(), RED, lw=1, ls="--")
        name = f"{shortened(first['reach'], 10)}, {first['date']:%Y-%m-%d}"
        axes.set_title(f"{name}: {', '.join(f'{mm:g}' for mm in breaks)}", size=7.5, pad=3)
        axes.set(yticks=[], xlim=(0, longest + 5))
        axes.tick_params(labelsize=7)
        style.whole_ticks(axes.xaxis, 4)
    figure.text(0.5, 0.12 / height, "Length (mm)", ha="center")
    return figure


def length_classes(tables: Mapping[str, pd.DataFrame], given: bool) -> Section | None:
    lengths = tables["lengths"]
    if lengths.empty:
        return None
    surveys = [fish for _, fish in lengths.groupby(["date", "reach"])]
    drawn = surveys[:_MOST_HISTOGRAMS]
    longest = min(lengths["length"].max(), _LONGEST_DRAWN)
    charts = [
        Chart(
            _histograms(drawn[start : start + _ACROSS * _DOWN], longest),
            f"Lengths in surveys {start + 1} to {min(start + _ACROSS * _DOWN, len(drawn))}",
            "Each title gives the upper lengths of 0+ and 1+, which are the dashed lines.",
        )
        for start in range(0, len(drawn), _ACROSS * _DOWN)
    ]
    source = "The breaks are the config's." if given else "The breaks were found from the lengths."
    advice = phrase("A break belongs in a dip. To set your own, use ", code("length_classes"), ".")
    rest = ""
    if len(drawn) < len(surveys):
        rest = f"Of {counted(len(surveys), 'survey')}, lengths.csv has all."
    more = Fold("The other surveys", charts[1:]) if charts[1:] else None
    return Section(
        "Are the fish in the right classes?", [paragraph(source, advice, rest), charts[0], more]
    )
