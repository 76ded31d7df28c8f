"""Scale readings in three notations, and the stages they imply."""

import re
from dataclasses import dataclass
from functools import lru_cache

from finnock.sea_trout.settings import Notation
from finnock.study.limits import MAX_MARKS

WINTER, INDETERMINATE, SPAWNING = "W", "I", "S"
MAX_SMOLT_AGE = 9
UNREADABLE_SMOLT_AGES = ("x", "?", "r")
EXAMPLES: dict[Notation, str] = {"sea_trout": "2.1+1SM+", "steelhead": "2.1S1", "alaska": "3.2s1s"}

_WHOLE = re.compile(r"(\d+|[x?r])\+? ?[.,:/] ?(.+)", re.ASCII)
_SEA_TROUT_MARK = re.compile(r"(\d*) ?(sm|im)(?!\d+(?![\d ]*[si]m))|(\d+)|[+. ]", re.ASCII)


class ReadingError(ValueError):
    """Why a text is not a reading."""


@dataclass(frozen=True)
class Reading:
    """`marks` has a letter for each winter between smolting and capture, oldest first:
    W without spawning, I indeterminate, S spawning. An unreadable smolt age is None."""

    smolt_age: int | None
    marks: str

    def __post_init__(self) -> None:
        if self.smolt_age is not None and not 1 <= self.smolt_age <= MAX_SMOLT_AGE:
            raise ReadingError(f"has a smolt age outside 1 to {MAX_SMOLT_AGE}")
        _check_count(len(self.marks))

    @property
    def total_age(self) -> int:
        return len(self.stages()) - 1

    def stages(self) -> tuple[str, ...]:
        """The stage of each year from age 0 to the spawning of the capture year."""
        if self.smolt_age is None:
            raise ReadingError("has an unreadable smolt age")
        stages, spawnings = ["FW"] * self.smolt_age, 0
        for mark in self.marks + SPAWNING:
            if mark == SPAWNING:
                spawnings += 1
                stages.append(f"SM{spawnings}")
            elif spawnings:
                stages.append(f"R{spawnings}")
            else:
                stages.append("SW" if mark == WINTER else "IM")
        return tuple(stages)


@lru_cache(maxsize=8192)
def parse_reading(text: str, notation: Notation = "sea_trout") -> Reading:
    """Read a whole formula such as 2.1+3SM+. Raises ReadingError with the reason."""
    found = _WHOLE.fullmatch(text.strip().casefold())
    if not found:
        raise _not_in(notation)
    smolt_age = None if found[1] in UNREADABLE_SMOLT_AGES else _count(found[1])
    return Reading(smolt_age, parse_sea_formula(found[2], notation))


def parse_sea_formula(text: str, notation: Notation = "sea_trout") -> str:
    """The marks of a reading without its smolt age, such as 1S1."""
    plain = text.strip().casefold().removeprefix(".")
    if len(plain) > 8 * MAX_MARKS:
        _check_count(len(plain))
    read = {"sea_trout": _sea_trout, "steelhead": _steelhead, "alaska": _alaska}[notation]
    marks = read(plain) if plain else None
    if marks is None:
        raise _not_in(notation)
    _check_count(len(marks))
    return marks


def format_reading(reading: Reading, notation: Notation = "sea_trout") -> str:
    """Write a reading so that `parse_reading` gives it back."""
    smolt = "x" if reading.smolt_age is None else reading.smolt_age
    if notation == "sea_trout":
        runs = re.findall(r"W+|I+|S+", reading.marks)
        suffixes = {WINTER: "", INDETERMINATE: "IM", SPAWNING: "SM"}
        parts = [f"{len(run)}{suffixes[run[0]]}+" for run in runs]
        return f"{smolt}.{'' if reading.marks.startswith(WINTER) else '0+'}{''.join(parts)}"
    if INDETERMINATE in reading.marks:
        raise ReadingError(f"has indeterminate marks, which {notation} notation cannot show")
    first, *later = (len(run) for run in reading.marks.split(SPAWNING))
    if notation == "steelhead":
        return f"{smolt}.{first}" + "".join(f"S{winters or ''}" for winters in later)
    return f"{smolt}.{first}s" + "".join(f"{winters + 1}s" for winters in later)


def _not_in(notation: Notation) -> ReadingError:
    return ReadingError(f"is not in {notation} notation (such as {EXAMPLES[notation]})")


def _check_count(count: int) -> int:
    if count > MAX_MARKS:
        raise ReadingError(f"has more than {MAX_MARKS} marks, the limit")
    return count


def _count(digits: str) -> int:
    return _check_count(int(digits) if len(digits) < 9 else MAX_MARKS + 1)


def _sea_trout(text: str) -> str | None:
    marks, position = "", 0
    while position < len(text):
        found = _SEA_TROUT_MARK.match(text, position)
        if not found:
            return None
        if found[2]:
            marks += (SPAWNING if found[2] == "sm" else INDETERMINATE) * _count(found[1] or "1")
        elif found[3]:
            marks += WINTER * _count(found[3])
        position = found.end()
    # In 2.1.2011 or 2.1.1, two counts of winters with no mark between them are not a reading.
    return None if re.search(r"\d[+. ]+\d+(?!\d* ?[si]m)", text) or not text.strip(". ") else marks


def _steelhead(text: str) -> str | None:
    if not re.fullmatch(r"[0-9s+ ]+", text) or re.search(r"\d[+ ]+\d", text):
        return None
    tokens = re.findall(r"\d+|s", text)
    return "".join(SPAWNING if token == "s" else WINTER * _count(token) for token in tokens)


def _alaska(text: str) -> str | None:
    if not re.fullmatch(r"\d+s([1-9]\d*s)*", text.replace(" s", "s").replace("s ", "s"), re.ASCII):
        return None
    first, *later = (_count(digits) for digits in re.findall(r"\d+", text))
    # The year that follows a spawning is the one in which its mark is laid down.
    return WINTER * first + "".join(SPAWNING + WINTER * (years - 1) for years in later)
