"""Passes and age classes as crews write them."""

import re
import unicodedata

import numpy as np
import pandas as pd

from finnock.brown_trout.settings import ADULT, ALL_AGES, OLDER, YEARLING, YOUNG
from finnock.messages import Notes, quoted
from finnock.tables.values.cells import is_missing

UNKNOWN = "?"
_PARR = "parr"
_GROWN = "grown"
_CLASS_CODES = {
    YOUNG: r"0\+?|yoy|fry|youngoftheyear|0\+fry",
    YEARLING: r"1\+?|yearlings?|1\+parr",
    ADULT: r"(>=|≥)?2\+*|([3-9]|[12]\d)\+*(parr)?|2\+parr|>1\+",
    OLDER: r"older|>0\+|(>=|≥)1\+?|1\+\+(parr)?",
    ALL_AGES: r"all|allages",
    _PARR: r"parr",
    _GROWN: r"adults?|ad",
}
_PASS = re.compile(r"(?:pass|run|passage|removal|p|r)?(?:no)?(\w+?)(?:st|nd|rd|th)?(?:pass|run)?")
_PASS_NAMES = {"fir": 1, "seco": 2, "thi": 3, "four": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}


def plain_code(text: str) -> str:
    code = re.sub(r"[ #_]|\.0?$", "", unicodedata.normalize("NFKC", text).casefold())
    return "" if is_missing(text) else re.sub(r"^age|(?<=[a-z])[-.]", "", code)


def pass_number(text: str) -> float:
    """NaN for an empty cell, and 0 for one that names no pass."""
    code = plain_code(text)
    if not code:
        return np.nan
    match = _PASS.fullmatch(code)
    name = match[1] if match else ""
    return float(name) if name.isdecimal() else _PASS_NAMES.get(name, 0)


def age_classes(written: pd.Series, notes: Notes) -> pd.Series:
    """Our class for each row; empty where none is given, and UNKNOWN for a label not understood.

    What "parr" and "adult" include depends on the other classes that the file has.
    """
    classes = {text: _class_of(plain_code(text)) for text in written.unique()}
    present = set(classes.values())
    meanings = {_GROWN: ADULT, _PARR: UNKNOWN}
    if present.isdisjoint((YEARLING, OLDER, ADULT)) and present & {YOUNG, _PARR}:
        both = {_PARR, _GROWN} <= present
        meanings = {_PARR: YEARLING, _GROWN: ADULT} if both else dict.fromkeys(meanings, OLDER)
    for text, name in classes.items():
        if meanings.get(name) in (YEARLING, OLDER):
            meaning = "1+" if meanings[name] == YEARLING else "`older`, all fish aged 1 and over"
            notes.warn(
                f"The catches have no 1+ class, so {quoted(text)} is read as {meaning}. To change "
                "that, set brown_trout.codes.age_class."
            )
    return written.map({text: meanings.get(name, name) for text, name in classes.items()})


def _class_of(code: str) -> str:
    names = (name for name, pattern in _CLASS_CODES.items() if re.fullmatch(pattern, code))
    return next(names, UNKNOWN) if code else ""
