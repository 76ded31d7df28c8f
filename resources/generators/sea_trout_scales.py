"""Invented second readings and scale measurements, for some rivers of the synthetic survey."""

from contextlib import suppress

import numpy as np
import pandas as pd

from finnock.sea_trout.scales.notations import format_reading, parse_reading
from finnock.sea_trout.scales.reading import SPAWNING, WINTER, Reading, ReadingError

RIVERS = ("TYWI", "TEIF", "DYFI", "ESKB", "SHIM", "CURR")
FISH_A_RIVER = 80
SCALE_INTERCEPT_MM = 35
FISH_MM_A_SCALE_MM = 110


def _second_reading(first: Reading, stream: np.random.Generator) -> str:
    """This reader slips either way on smolt age, and tends to miss spawning marks."""
    smolt_age = (first.smolt_age or 0) + stream.choice([-1, 0, 1], p=[0.05, 0.9, 0.05])
    marks = first.marks
    if stream.random() < 0.2:
        marks = marks.replace(SPAWNING, WINTER, 1)
    return format_reading(Reading(max(int(smolt_age), 1), marks))


def _scale(reading: Reading, length: float, stream: np.random.Generator) -> dict[str, float]:
    """Radii in mm, from invented lengths at each winter: length = intercept + slope × radius."""
    smolt_age = reading.smolt_age or 0
    winters = len(reading.marks)
    smolt_length = min(stream.normal(100 + 35 * smolt_age, 15), 0.85 * length)
    in_river = smolt_length * (np.arange(1, smolt_age + 1) / max(smolt_age, 1)) ** 0.9
    at_sea = (
        smolt_length
        + (length - smolt_length) * (np.arange(1, winters + 1) / (winters + 0.7)) ** 0.7
    )
    lengths = np.concatenate([[length], in_river, at_sea])
    radii = (lengths - SCALE_INTERCEPT_MM) / FISH_MM_A_SCALE_MM * stream.normal(1, 0.04)
    names = ["scale_radius", *(f"annulus_{number}" for number in range(1, len(lengths)))]
    return dict(zip(names, radii.round(2), strict=True))


def with_lab_columns(survey: pd.DataFrame, stream: np.random.Generator) -> pd.DataFrame:
    read = survey[(survey["age_reliable"] == "yes") & (survey["length"] > 150)]
    rows = {}
    for river in RIVERS:
        river_rows = read.index[read["river"] == river]
        for index in sorted(stream.permutation(river_rows)[:FISH_A_RIVER]):
            with suppress(ReadingError):
                reading = parse_reading(survey["age_formula"][index])
                if reading.smolt_age:
                    scale = _scale(reading, survey["length"][index], stream)
                    rows[index] = {"second_reading": _second_reading(reading, stream), **scale}
    return survey.join(pd.DataFrame.from_dict(rows, orient="index"))
