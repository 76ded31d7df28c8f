"""Each river's agreement between readers, as result tables."""

from dataclasses import asdict, fields

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.scale_lab.agreement import Agreement, age_bias, reader_agreement
from finnock.sea_trout.scales.notations import parse_reading
from finnock.sea_trout.scales.reading import SPAWNING

PARTS = ("smolt_age", "sea_age", "spawning_marks", "total_age")
# Four parts are tested in each river.
CLEAR_BIAS_P = 0.05 / len(PARTS)
_AGREEMENT = ["river", "part", *(field.name for field in fields(Agreement))]
_BIAS = ["river", "part", "first", "n", "mean", "low", "high"]


def _parts(formulas: pd.Series) -> pd.DataFrame:
    parts_of = {}
    for formula in formulas.unique():
        reading = parse_reading(formula)
        smolt_age = np.nan if reading.smolt_age is None else reading.smolt_age
        sea_age = len(reading.marks)
        parts_of[formula] = (smolt_age, sea_age, reading.marks.count(SPAWNING), smolt_age + sea_age)
    rows = [parts_of[formula] for formula in formulas]
    return pd.DataFrame(rows, formulas.index, PARTS, dtype=float)


def compare_readers(pairs: pd.DataFrame, notes: Notes) -> dict[str, pd.DataFrame]:
    first = _parts(pairs["first_reading"])
    second = _parts(pairs["second_reading"])
    first["spawning_marks"] = first["spawning_marks"].where(pairs["marks_recorded"].astype(bool))
    gaps = second - first
    agreements = []
    biases = []
    for river, river_gaps in gaps.groupby(pairs["river"]):
        for part in river_gaps.columns[river_gaps.notna().any()]:
            first_counts = first[part][river_gaps.index]
            second_counts = second[part][river_gaps.index]
            agreement = reader_agreement(first_counts, second_counts)
            agreements.append({"river": river, "part": part} | asdict(agreement))
            for row in age_bias(first_counts, second_counts).itertuples(index=False):
                biases.append((river, part, *row))
            if agreement.symmetry_p < CLEAR_BIAS_P:
                _warn_of_bias(river, part, river_gaps[part].mean(), notes)
    return {
        "reader_agreement": pd.DataFrame(agreements, columns=_AGREEMENT),
        "age_bias": pd.DataFrame(biases, columns=_BIAS),
        "rereads": _rereads(pairs, gaps),
    }


def _warn_of_bias(river: str, part: str, mean_gap: float, notes: Notes) -> None:
    direction = "more" if mean_gap > 0 else "fewer"
    notes.warn(
        f"{river}: for {part.replace('_', ' ')} the second reader counts {abs(mean_gap):.2f} "
        f"{direction} on average, which chance does not explain. The first reading is used. "
        "rereads.csv lists the scales to read again.",
        river,
    )


def _rereads(pairs: pd.DataFrame, gaps: pd.DataFrame) -> pd.DataFrame:
    """The pairs of readings that differ, and in what."""
    differs = [
        ", ".join(part.replace("_", " ") for part, gap in zip(PARTS, row, strict=True) if gap)
        for row in gaps.fillna(0).to_numpy()
    ]
    rereads = pairs.drop(columns="marks_recorded").assign(differs=differs)
    # Equal counts can still hide another order of winters and spawnings.
    reordered = gaps.eq(0).all(axis=1) & (pairs["first_reading"] != pairs["second_reading"])
    rereads["differs"] = rereads["differs"].astype(str).mask(reordered, "kind or order of marks")
    return rereads[rereads["differs"] != ""]
