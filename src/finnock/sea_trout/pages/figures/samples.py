"""Small panels of each river's sample, after the source report's figures 6, 8, 9 and 11."""

import calendar

import numpy as np
import pandas as pd

from finnock.report.palette import BLUE, PALE, RED
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import Plot, Ticks, limits_of, named_bars, round_ticks, small_panels

_SEXES = {"F": ("females (lowest)", RED), "M": ("males", BLUE), "": ("not recorded (top)", PALE)}
_IN_TABLE = "The table below has the values."


def _rivers(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return dict(iter(table.groupby("river", sort=False)))


def numbers_by_sea_age(fish: pd.DataFrame) -> Sketch:
    rivers = {
        name: river_fish["sea_age"].value_counts().sort_index()
        for name, river_fish in _rivers(fish).items()
    }
    in_words = (
        f"For each river, a line of its fish at each sea age, on a logarithmic scale. {_IN_TABLE}"
    )
    sketch, frames = small_panels(list(rivers), "Winters since smolting", "Fish read", in_words)
    most_fish = max(counts.max() for counts in rivers.values())
    decades = max(int(np.ceil(np.log10(most_fish))), 1)
    across = (-0.5, fish["sea_age"].max() + 0.5)
    for frame, counts in zip(frames, rivers.values(), strict=True):
        plot = Plot(sketch, frame, across, (-0.2, decades))
        plot.line(counts.index, np.log10(counts), BLUE)
        plot.marks(counts.index, np.log10(counts), BLUE)
        plot.x_axis(ticks=round_ticks(across, whole=True))
        powers = range(0, decades + 1, 1 + decades // 5)
        plot.y_axis(ticks={power: str(10**power) for power in powers})
    return sketch


def sexes_by(fish: pd.DataFrame, key: str) -> Sketch:
    """As shares by sea_age, or as numbers by month."""
    by_month = key == "month"
    recorded = fish.dropna(subset=key).astype({key: int})
    rivers = _rivers(recorded)
    in_words = f"For each river, stacked bars of the sexes. {_IN_TABLE}"
    if by_month:
        sketch, frames = small_panels(list(rivers), "Month of capture", "Fish", in_words)
    else:
        sketch, frames = small_panels(
            list(rivers), "Winters since smolting", "Of the fish (%)", in_words
        )
    sketch.key(36, 8, {label: (colour, "s") for label, colour in _SEXES.values()})

    first = recorded[key].min()
    last = recorded[key].max()
    across = (first - 0.6, last + 0.6)
    if by_month:
        ticks: Ticks = {month: calendar.month_abbr[month] for month in range(first, last + 1, 3)}
    else:
        ticks = round_ticks(across, whole=True)
    for frame, river_fish in zip(frames, rivers.values(), strict=True):
        counts = river_fish.groupby([key, "sex"]).size().unstack(fill_value=0)
        counts = counts.reindex(columns=list(_SEXES), fill_value=0)
        heights = counts if by_month else 100 * counts.div(counts.sum(axis=1), axis=0)
        tops = heights.cumsum(axis=1)
        plot = Plot(sketch, frame, across, limits_of(tops, from_zero=True))
        for sex, (_, colour) in reversed(_SEXES.items()):
            plot.bars(tops.index, tops[sex], colour)
        plot.x_axis(ticks=ticks)
        plot.y_axis(ticks=round_ticks(plot.up, 3, whole=True, spec="g"))
    return sketch


def survival_by_spawning(spawners: pd.DataFrame) -> Sketch:
    spawners = spawners.assign(spawning=spawners["stage"].str[2:].astype(int))
    rivers = _rivers(spawners)
    in_words = f"For each river, a line of the share that live on after each spawning. {_IN_TABLE}"
    sketch, frames = small_panels(list(rivers), "Spawning", "Survival (%)", in_words)
    across = (0.5, spawners["spawning"].max() + 0.5)
    for frame, stages in zip(frames, rivers.values(), strict=True):
        plot = Plot(sketch, frame, across, (-0.06, 1.06))
        plot.line(stages["spawning"], stages["survival"], BLUE)
        plot.marks(stages["spawning"], stages["survival"], BLUE)
        plot.x_axis(ticks=round_ticks(across, 8, whole=True))
        plot.y_axis(ticks={0: "0", 0.5: "50", 1: "100"})
    return sketch


def commonest_histories(tally: pd.DataFrame) -> Sketch:
    labels = [f"{row.n:,} ({row.share:.0%})".replace("(0%", "(<1%") for row in tally.itertuples()]
    return named_bars(tally["age_formula"].tolist(), tally["n"].tolist(), labels)
