"""Whether lengths and weights can be in the units that they were read in."""

import re

import numpy as np

from finnock.messages import Place
from finnock.sea_trout.survey.cleaning.condition_filter import condition_factor
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.tables.schema import GRAMS, MILLIMETRES
from finnock.tables.table import FileReading

# The median length of fish back from the sea, in mm, and the median condition of any salmonid.
USUAL_MEDIAN_LENGTH = (150, 1400)
USUAL_MEDIAN_CONDITION = (0.5, 2.0)
_NOT_FORK_LENGTH = re.compile(
    r"(?i)hypural|mid.?eye|standard|orbit|(?<![a-z])(poh|mef|meh|metf|sl)(?![a-z])"
)
_FORK_LENGTHS = "These may not be fork lengths, which the fecundity relation assumes."


def check_units(rows: SurveyRows) -> None:
    """Odd sizes stop the run, unless the config states the units: then they get a warning."""
    aged = rows.fish[rows.fish["reason"] == ""]
    for file in rows.table.files:
        fish = aged[aged["file"] == file.name]
        length = fish["length"].median()
        condition = condition_factor(fish["length"], fish["weight"]).median()
        if _NOT_FORK_LENGTH.search(file.columns.get("length", "")):
            rows.notes.warn(
                f"length is read from {file.columns['length']}. {_FORK_LENGTHS}",
                places=[Place(file.name)],
            )
        odd_length = not np.isnan(length) and not _within(length, USUAL_MEDIAN_LENGTH)
        odd_condition = not np.isnan(condition) and not _within(condition, USUAL_MEDIAN_CONDITION)
        if odd_length and borne_out(file, condition):
            continue
        if odd_length or odd_condition:
            _report(rows, file, length, condition, odd_length)


def borne_out(file: FileReading, condition: float) -> bool:
    """Whether weights confirm the lengths. That needs stated units, as cm and kg look as usual."""
    return {"length", "weight"} <= file.stated_units and _within(condition, USUAL_MEDIAN_CONDITION)


def _report(
    rows: SurveyRows, file: FileReading, length: float, condition: float, odd_length: bool
) -> None:
    if odd_length:
        finding = f"the typical fish back from the sea is {length:.4g} mm long"
        doubted = {"length"}
    else:
        finding = (
            f"weights and lengths give a typical condition factor of {condition:.3g}, "
            "where about 1 is normal"
        )
        doubted = {"length", "weight"}
    fixes = " or ".join(_fitting_units(length, condition, file.units))
    stated_in_config = doubted <= file.source.units.keys()
    as_read = ", ".join(f"{name}: {file.units[name]}" for name in sorted(doubted))
    confirmation = f"If they are right, say so with sea_trout.units: {{{as_read}}}."
    if stated_in_config or (doubted <= file.stated_units and not fixes):
        warning = f"{finding}. The stated units are used."
        if not odd_length:
            warning += f" {_FORK_LENGTHS}"
        if fixes:
            warning += f" If the units are wrong after all, try {fixes}."
        if odd_length and not stated_in_config:
            rows.notes.doubt(f"{warning} {confirmation}", places=[Place(file.name)])
        else:
            rows.notes.warn(warning, places=[Place(file.name)])
        return
    remedy = (
        f"Set sea_trout.units to {fixes}, whichever the file has."
        if fixes
        else "Check that sea_trout.columns names the right headers."
    )
    rows.problems.append(
        f"{file.name}: {finding}, so the units look wrong. {remedy} {confirmation}"
    )


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _fitting_units(length: float, condition: float, used: dict[str, str]) -> list[str]:
    """Config values for the units in which the median length and condition would be usual."""
    fixes = []
    for length_unit, (millimetres, _) in MILLIMETRES.items():
        length_factor = millimetres / MILLIMETRES[used.get("length", "mm")][0]
        if not _within(length * length_factor, USUAL_MEDIAN_LENGTH):
            continue
        if np.isnan(condition):
            fixes.append(f"{{length: {length_unit}}}")
        for weight_unit, (grams, _) in GRAMS.items():
            weight_factor = grams / GRAMS[used.get("weight", "g")][0]
            if _within(condition * weight_factor / length_factor**3, USUAL_MEDIAN_CONDITION):
                fixes.append(f"{{length: {length_unit}, weight: {weight_unit}}}")
    return fixes
