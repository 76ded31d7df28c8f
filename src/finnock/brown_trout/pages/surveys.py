"""What the catches show without the model: each survey's estimates, and the classes of lengths."""

import math
from collections.abc import Mapping
from itertools import islice

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finnock.brown_trout.pages.figures import CLASS_LOOKS
from finnock.messages import counted
from finnock.report import figures as style
from finnock.report.blocks import Chart, Fold, Section, paragraph
from finnock.report.figures import FULL, new_figure, shortened
from finnock.report.palette import RED
from finnock.report.tables import table
from finnock.report.wording import code, link, phrase

_MOST_LISTED = 400
_MOST_HISTOGRAMS = 200
_ACROSS = 4
_DOWN = 5
_LONGEST_DRAWN = 400  # mm
_SURVEY = [("reach", "Reach"), ("date", "Date"), ("age_class", "Age class")]
_CALIBRATED_COLUMNS = [
    *_SURVEY,
    ("passes", "Passes", ".0f"),
    ("caught", "Caught", ",d"),
    ("estimate", "Fish", ",.0f"),
    ("density", "Per 100 m²", "auto"),
    ("density_low", "Low", "auto"),
    ("density_high", "High", "auto"),
]
_REMOVAL_COLUMNS = [
    *_SURVEY,
    ("catches", "By pass"),
    ("estimate", "Fish", ",.0f"),
    ("se", "Standard error", ".1f"),
    ("density", "Per 100 m²", "auto"),
    ("status", "Status"),
]


def each_survey(calibrated: pd.DataFrame, densities: pd.DataFrame) -> Section:
    heading = "How many fish did each survey find?"
    files = paragraph(
        link("calibrated.csv", "calibrated.csv"),
        f"has {counted(len(calibrated), 'row')}, one for each survey and age class.",
        link("densities.csv", "densities.csv"),
        "has Carle and Strub's estimates, which use each survey's own passes alone.",
    )
    if len(calibrated) > _MOST_LISTED:
        return Section(heading, [files])
    dashes = "A dash is an estimate that the catches do not allow, or a density without an area."
    estimates = table(
        calibrated, _CALIBRATED_COLUMNS, "Calibrated estimates", f"With 95% limits. {dashes}"
    )
    depleted = densities[densities["status"] != "one_pass"]
    if depleted.empty:
        return Section(heading, [files, estimates])
    worded = depleted.assign(status=depleted["status"].str.replace("_", " "))
    removals = table(worded, _REMOVAL_COLUMNS, "Carle-Strub estimates", dashes)
    return Section(heading, [files, estimates, Fold("Carle and Strub's estimates", [removals])])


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
    surveys = lengths.groupby(["date", "reach"])
    drawn = [fish for _, fish in islice(surveys, _MOST_HISTOGRAMS)]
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
