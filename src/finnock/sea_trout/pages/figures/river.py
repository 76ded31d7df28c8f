"""Small figures of one river's run."""

import numpy as np
import pandas as pd

from finnock.report.palette import BLUE, GREY, INK, ORANGE, PALE
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import HALF_PAGE, WHOLE_PAGE, Plot, limits_of, round_ticks
from finnock.report.wording import capitalised, number
from finnock.sea_trout.pages.figures.life_cycle import kinds_of_life
from finnock.sea_trout.pages.parts import GROUP_NAMES
from finnock.sea_trout.pages.run_wording import SEA_CHANGES, legal_sizes
from finnock.sea_trout.run.life_cycle import kind_of

_CLASS_MM = 20
_ROW = 52  # points


def run_by_length(fish: pd.DataFrame) -> Sketch:
    """A histogram for each kind of life, on one scale. `fish` has key weights."""
    kinds = kind_of(fish["sea_age"], fish["spawning_marks"] + 1)
    shares = 100 * fish["key_weight"] / fish["key_weight"].sum()
    class_middles = (fish["length"] // _CLASS_MM + 0.5) * _CLASS_MM
    bars = shares.groupby([kinds, class_middles]).sum()
    rows = bars.groupby(level=0)
    sketch = Sketch(300, 38 + _ROW * len(rows), "")
    in_words = []
    across = limits_of(fish["length"] - _CLASS_MM, fish["length"] + _CLASS_MM, margin=0)
    for row, (kind, histogram) in enumerate(rows):
        name, colour = kinds_of_life(fish["marks_recorded"].any())[kind]
        frame = (26, _ROW * row + 18, 288, _ROW * (row + 1))  # left, top, right, bottom
        plot = Plot(sketch, frame, across, limits_of(bars, from_zero=True))
        plot.bars(histogram.index.get_level_values(1), histogram, colour, 0.9 * _CLASS_MM)
        in_words.append(f"{capitalised(name)}: {histogram.sum():.0f}%")
        sketch.text(26, plot.top - 8, in_words[-1], 8.5)
        ticks = round_ticks(plot.up, 2, whole=True)
        plot.y_axis(ticks={percent: f"{percent:g}%" for percent in ticks if percent})
        if row == len(rows) - 1:
            plot.x_axis("Length (mm)")
        else:
            plot.x_axis(ticks={})
    sketch.description = f"Histograms of length, as shares of the run. {'. '.join(in_words)}."
    return sketch


def elasticities(run: pd.Series) -> Sketch:
    """A dot with its limits for each step that some fish took, from the river's row of run.csv."""
    steps = {}
    for group, label in GROUP_NAMES.items():
        name = f"elasticity_{group}"
        if run[name] > 0:
            steps[label] = run[[name, f"{name}_low", f"{name}_high"]].to_numpy(float)
    in_words = ", ".join(f"{label} {values[0]:.2f}" for label, values in steps.items())
    sketch = Sketch(HALF_PAGE, 42 + 20 * len(steps), f"Dots with limits: {in_words}.")
    across = limits_of(*steps.values(), from_zero=True)
    frame = (122, 4, 318, sketch.height - 36)  # the steps' names need the room on the left
    first_step_on_top = (len(steps) - 0.5, -0.5)
    plot = Plot(sketch, frame, across, first_step_on_top)
    for row, (estimate, low, high) in enumerate(steps.values()):
        plot.line(across, row, PALE, 0.4)
        plot.line([low, high], row, BLUE, 2.5)
        plot.marks(estimate, row, INK, 5)
    plot.y_axis(ticks=dict(enumerate(map(capitalised, steps))))
    plot.x_axis("Elasticity")
    return sketch


def sea_changes(changes: pd.DataFrame, advised: pd.Series | None) -> Sketch:
    """A bar with its limits for a tenth less of each thing at sea, and for the advised limit."""

    def percent(row: pd.Series, name: str) -> np.ndarray:
        return 100 * row[[name, f"{name}_low", f"{name}_high"]].to_numpy(float)

    bars = {
        f"10% less {SEA_CHANGES[row['change']]}": percent(row, "eggs_change")
        for _, row in changes.iterrows()
    }
    if advised is not None and pd.notna(advised["eggs_gain"]):
        bars[f"Size limit: keep {legal_sizes(advised)}"] = percent(advised, "eggs_gain")
    texts = {label: number(values[0] / 100, "+.0%") for label, values in bars.items()}
    in_words = "; ".join(f"{label} {text}" for label, text in texts.items())
    sketch = Sketch(WHOLE_PAGE, 44 + 22 * len(bars), f"Bars of the change in eggs: {in_words}.")
    frame = (190, 4, WHOLE_PAGE - 60, sketch.height - 38)  # names on the left, values on the right
    first_on_top = (len(bars) - 0.5, -0.5)
    plot = Plot(sketch, frame, limits_of(0, *bars.values()), first_on_top)
    for row, (label, (estimate, low, high)) in enumerate(bars.items()):
        plot.line(plot.across, row, PALE, 0.4)
        plot.line([0, estimate], row, ORANGE if row < len(changes) else BLUE, 12)
        plot.line([low, high], row, INK, 1.3)
        sketch.text(plot.right + 36, plot.y(row), texts[label], anchor="end")
    plot.line(0, first_on_top, GREY, 0.8)
    plot.y_axis(ticks=dict(enumerate(bars)))
    plot.x_axis("Change in eggs (%)")
    return sketch


def shortfalls(years: pd.DataFrame, worst_year: float) -> Sketch:
    """A bar with its limits for the share of the run missing in each year after a lost brood."""
    percent = 100 * years[["shortfall", "shortfall_low", "shortfall_high"]].to_numpy(float)
    shortfall, low, high = percent.T
    sketch = Sketch(
        HALF_PAGE, 165, f"Bars by year, highest after {worst_year:.0f} at {shortfall.max():.0f}%."
    )
    across = (0.4, years["year"].max() + 0.6)
    frame = (44, 8, 322, 129)
    plot = Plot(sketch, frame, across, limits_of(percent, from_zero=True))
    plot.bars(years["year"], shortfall, BLUE)
    plot.ranges(years["year"], low, high, INK)
    plot.x_axis("Years after the eggs failed", round_ticks(across, 12, whole=True))
    plot.y_axis("Run missing (%)")
    return sketch
