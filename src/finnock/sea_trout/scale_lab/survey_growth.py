"""Each river's back-calculated lengths, growth curves and catch curve, as result tables."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.scale_lab.back_calculation import METHODS, back_calculate, fit_scale_line
from finnock.sea_trout.scale_lab.catch_curve import catch_curve
from finnock.sea_trout.scale_lab.growth_curves import COLUMNS, compare_growth_curves
from finnock.sea_trout.scale_lab.radius_units import unit_factors
from finnock.sea_trout.settings import BackCalculation

_FEWEST_SCALES = 3
# Salmonids form their first scales at about 35 mm.
_USUAL_INTERCEPT_MM = (0, 100)
_LENGTHS = ["id", "river", "annulus", "length", "smolt", *METHODS, "total_age", "file", "row"]
_LINES = ["river", "n", "intercept", "slope", "method", "smolts", "smolt_length", "smolt_length_se"]


def _line(
    river: str, scales: pd.DataFrame, options: BackCalculation, notes: Notes
) -> tuple[tuple[float, float], str]:
    intercept, slope = fit_scale_line(scales["length"], scales["scale_radius"], options.intercept)
    fitted = options.intercept is None
    remedy = "Set sea_trout.back_calculation.intercept."
    if not slope > 0 or (fitted and len(scales) < _FEWEST_SCALES):
        if options.method != "dahl_lea":
            notes.warn(
                f"{river}: its scales give no rising line of length on radius, so lengths are "
                f"back-calculated by Dahl-Lea, which needs none. {remedy}",
                river,
            )
        return (np.nan, np.nan), "dahl_lea"
    low, high = _USUAL_INTERCEPT_MM
    if fitted and options.method != "dahl_lea" and not low <= intercept <= high:
        notes.warn(
            f"{river}: its scales put the length at which they first form at {intercept:.0f} mm, "
            f"which is not likely, so early lengths are doubtful. {remedy}",
            river,
        )
    return (intercept, slope), options.method


def _in_one_unit(
    river: str, scales: pd.DataFrame, options: BackCalculation, notes: Notes
) -> pd.DataFrame:
    one_per_fish = scales.drop_duplicates(["file", "row"])
    factors = unit_factors(river, one_per_fish, options.intercept, notes).reindex(scales.index)
    factors = factors.groupby([scales["file"], scales["row"]]).transform("first")
    return scales.assign(
        scale_radius=scales["scale_radius"] * factors, distance=scales["distance"] * factors
    )


def back_calculate_rivers(
    scales: pd.DataFrame, options: BackCalculation, notes: Notes
) -> dict[str, pd.DataFrame]:
    """`scales` has a row for each annulus, or one without any for a scale with only a radius."""
    lengths = []
    lines = []
    for river, as_measured in scales.groupby("river"):
        river_rows = _in_one_unit(river, as_measured, options, notes)
        one_per_fish = river_rows.drop_duplicates(["file", "row"])
        line, method = _line(river, one_per_fish, options, notes)
        annuli = river_rows.dropna(subset="annulus").astype({"annulus": int})
        for name in METHODS:
            annuli[name] = back_calculate(
                annuli["length"], annuli["scale_radius"], annuli["distance"], line, name
            )
        annuli["length"] = annuli[method]
        annuli["smolt"] = annuli["annulus"] == annuli["smolt_age"]
        smolts = annuli["length"][annuli["smolt"]]
        lengths.append(annuli[_LENGTHS])
        lines.append(
            (river, len(one_per_fish), *line, method, len(smolts), smolts.mean(), smolts.sem())
        )
    return {
        "back_calculated": pd.concat(lengths) if lengths else pd.DataFrame(columns=_LENGTHS),
        "scale_lines": pd.DataFrame(lines, columns=_LINES),
    }


def compare_river_curves(fish: pd.DataFrame) -> pd.DataFrame:
    """On the fish of growth.csv: those whose age was not imputed."""
    tables = [
        compare_growth_curves(aged["total_age"], aged["length"]).assign(river=river)
        for river, aged in fish[~fish["smolt_age_imputed"]].groupby("river")
    ]
    columns = ["river", *COLUMNS]
    return pd.concat(tables)[columns] if tables else pd.DataFrame(columns=columns)


def spawning_catch_curves(fish: pd.DataFrame) -> pd.DataFrame:
    """On spawning marks, as age in a run mixes maturing with dying. `fish` has key weights."""
    rows = []
    for river, river_fish in fish[fish["marks_recorded"]].groupby("river"):
        key_weights = river_fish["key_weight"]
        # Scaled to Kish's effective number, since uneven weights hold less than their count.
        weights = key_weights * key_weights.sum() / (key_weights**2).sum()
        curve = catch_curve(np.bincount(river_fish["spawning_marks"], weights))
        rows.append({"river": river, "n": len(river_fish)} | asdict(curve))
    return pd.DataFrame(rows, columns=["river", "n", *asdict(catch_curve([]))])
