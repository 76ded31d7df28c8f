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
    known = {}
    for formula in formulas.unique():
        reading = parse_reading(formula)
        smolt, sea = np.nan if reading.smolt_age is None else reading.smolt_age, len(reading.marks)
        known[formula] = (smolt, sea, reading.marks.count(SPAWNING), smolt + sea)
    return pd.DataFrame([known[own] for own in formulas], formulas.index, PARTS, dtype=float)


def compare_readers(pairs: pd.DataFrame, notes: Notes) -> dict[str, pd.DataFrame]:
    first, second = _parts(pairs["first_reading"]), _parts(pairs["second_reading"])
    first["spawning_marks"] = first["spawning_marks"].where(pairs["marks_recorded"].astype(bool))
    gaps, rows, biases = second - first, [], []
    for river, own in gaps.groupby(pairs["river"]):
        for part in own.columns[own.notna().any()]:
            a, b = first[part][own.index], second[part][own.index]
            found = reader_agreement(a, b)
            rows.append({"river": river, "part": part} | asdict(found))
            biases += [(river, part, *row) for row in age_bias(a, b).itertuples(index=False)]
            if found.symmetry_p < CLEAR_BIAS_P:
                notes.warn(
                    f"{river}: for {part.replace('_', ' ')} the second reader counts "
                    f"{abs(own[part].mean()):.2f} {'more' if own[part].mean() > 0 else 'fewer'} on "
                    "average, which chance does not explain. The first reading is used. "
                    "rereads.csv lists the scales to read again.",
                    river,
                )
    differs = [
        ", ".join(part.replace("_", " ") for part, gap in zip(PARTS, row, strict=True) if gap)
        for row in gaps.fillna(0).to_numpy()
    ]
    rereads = pairs.drop(columns="marks_recorded").assign(differs=differs)
    # Equal counts can still hide another order of winters and spawnings.
    reordered = gaps.eq(0).all(axis=1) & (pairs["first_reading"] != pairs["second_reading"])
    rereads["differs"] = rereads["differs"].astype(str).mask(reordered, "kind or order of marks")
    return {
        "reader_agreement": pd.DataFrame(rows, columns=_AGREEMENT),
        "age_bias": pd.DataFrame(biases, columns=_BIAS),
        "rereads": rereads[rereads["differs"] != ""],
    }
