"""The unit that a header or a setting names."""

import re

from finnock.tables.schema import Column
from finnock.tables.values.cells import key, words

BRACKETS = re.compile(r"[(\[].*?[)\]]")
# What a density counts, as in "ind./m2" and "number per ha".
_COUNTED = re.compile(r"^(fish|individuals|indiv|ind|numbers?|no|n)?(per)?")
_UNIT_SPELLINGS = {
    "mm": "mm millimetres millimeters",
    "cm": "cm centimetres centimeters",
    "in": "in inch inches",
    "m": "m metres meters",
    "g": "g gr gm gram grams",
    "kg": "kg kgs kilograms",
    "lb": "lb lbs pounds",
    "oz": "oz ounces",
    "c": "c degc oc celsius degreesc",
    "f": "f degf fahrenheit degreesf",
    "m3/s": "m3s m3s1 m3sec cumecs cms cubicmetrespersecond cubicmeterspersecond",
    "l/s": "ls ls1 lps lsec litress",
    "cfs": "cfs ft3s ft3s1 ft3sec cusecs cubicfeetpersecond",
    "m/s": "ms ms1 mps",
    "cm/s": "cms cms1",
    "m2": "m2 sqm squaremetres squaremeters",
    "ha": "ha hectares",
    "100m2": "100m2",
    "km2": "km2 sqkm squarekilometres squarekilometers",
    "ft2": "ft2 sqft sqfeet squarefeet squareft",
    "acre": "acre acres ac",
    "km": "km kilometres kilometers",
    "ft": "ft feet foot",
    "mi": "mi mile miles",
    "per 100 m2": "100m2 100sqm",
    "per m2": "m2 sqm",
    "per ha": "ha ha1 hectare",
}


def unit_named(text: str, column: Column) -> str | None:
    for unit in column.units:
        spelling = _COUNTED.sub("", key(text)) if unit.startswith("per ") else key(text)
        if spelling in _UNIT_SPELLINGS.get(unit, key(unit)).split():
            return unit
    return None


def split_unit(header: str, column: Column) -> tuple[str, str | None]:
    """The header's key without its unit, and that unit if it has one of the column's."""
    if not column.units:
        return key(header), None
    parts = words(header)
    for cut in range(1, len(parts)):
        if unit := unit_named("".join(parts[cut:]), column):
            stem = parts[:cut]
            if len(stem) > 1 and stem[-1] == "in":  # as in "length in mm"
                stem = stem[:-1]
            return "".join(stem), unit
    for bracket in BRACKETS.finditer(header):
        if unit := unit_named(bracket[0], column):
            return key(header.replace(bracket[0], "")), unit
    return key(header), None


def header_unit(header: str, column: Column) -> str | None:
    _, unit = split_unit(header, column)
    if unit:
        return unit
    for pattern, implied_unit in column.patterns:
        if implied_unit and re.search(pattern, header, re.I):
            return implied_unit
    return None
