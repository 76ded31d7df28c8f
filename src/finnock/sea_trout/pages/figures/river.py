"""Small figures of one river's run."""

import numpy as np
import pandas as pd

from finnock.report.palette import BLUE, INK, PALE
from finnock.report.sketch import Sketch
from finnock.report.sketch_axes import HALF_PAGE, Plot, limits_of, round_ticks
from finnock.report.wording import capitalised
from finnock.sea_trout.pages.figures.life_cycle import kinds_of_life
from finnock.sea_trout.pages.parts import GROUP_NAMES
from finnock.sea_trout.run.life_cycle import kind_of

_CLASS_MM, _ROW = 20, 52


def run_by_length(fish: pd.DataFrame) -> Sketch:
    """A histogram for each kind of life, on one scale. `fish` has key weights."""
    kinds = kind_of(fish["sea_age"], fish["spawning_marks"] + 1)
    shares = 100 * fish["key_weight"] / fish["key_weight"].sum()
    bars = shares.groupby([kinds, (fish["length"] // _CLASS_MM + 0.5) * _CLASS_MM]).sum()
    rows = bars.groupby(level=0)
    sketch, said = Sketch(300, 38 + _ROW * len(rows), ""), []
    across = limits_of(fish["length"] - _CLASS_MM, fish["length"] + _CLASS_MM, margin=0)
    for row, (kind, own) in enumerate(rows):
        name, colour = kinds_of_life(fish["marks_recorded"].any())[kind]
        frame = (26, _ROW * row + 18, 288, _ROW * (row + 1))
        plot = Plot(sketch, frame, across, limits_of(bars, from_zero=True))
        plot.bars(own.index.get_level_values(1), own, colour, 0.9 * _CLASS_MM)
        said.append(f"{capitalised(name)}: {own.sum():.0f}%")
        sketch.text(26, plot.top - 8, said[-1], 8.5)
        plot.y_axis(ticks={v: f"{v:g}%" for v in round_ticks(plot.up, 2, whole=True) if v})
        plot.x_axis(*(("Length (mm)", None) if row == len(rows) - 1 else ("", {})))
    sketch.description = f"Histograms of length, as shares of the run. {'. '.join(said)}."
    return sketch


def elasticities(run: pd.Series) -> Sketch:
    known = {
        label: run[[f"elasticity_{group}{end}" for end in ("", "_low", "_high")]].to_numpy(float)
        for group, label in GROUP_NAMES.items()
        if pd.notna(run[f"elasticity_{group}"])
    }
    said = ", ".join(f"{label} {values[0]:.2f}" for label, values in known.items())
    sketch = Sketch(HALF_PAGE, 42 + 20 * len(known), f"Dots with limits: {said}.")
    across = limits_of(*known.values(), from_zero=True)
    plot = Plot(sketch, (122, 4, 318, sketch.height - 36), across, (len(known) - 0.5, -0.5))
    for row, (estimate, low, high) in enumerate(known.values()):
        plot.line(across, row, PALE, 0.4)
        plot.line([low, high], row, BLUE, 2.5)
        plot.marks(estimate, row, INK, 5)
    plot.y_axis(ticks=dict(enumerate(map(capitalised, known))))
    plot.x_axis("Elasticity")
    return sketch


def shortfalls(years: pd.DataFrame) -> Sketch:
    short = 100 * years[["shortfall", "shortfall_low", "shortfall_high"]].to_numpy(float).T
    worst = years["year"].iloc[np.argmax(short[0])]
    sketch = Sketch(
        HALF_PAGE, 165, f"Bars by year, highest after {worst} at {short[0].max():.0f}%."
    )
    across = (0.4, years["year"].max() + 0.6)
    plot = Plot(sketch, (44, 8, 322, 129), across, limits_of(short, from_zero=True))
    plot.bars(years["year"], short[0], BLUE)
    plot.ranges(years["year"], short[1], short[2], INK)
    plot.x_axis("Years after the eggs failed", round_ticks(across, 12, whole=True))
    plot.y_axis("Run missing (%)")
    return sketch
