"""Scale readings as text, in each notation."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from finnock.sea_trout.scales import sea_marks
from finnock.sea_trout.scales.reading import (
    INDETERMINATE,
    SPAWNING,
    WINTER,
    Reading,
    ReadingError,
    check_count,
    count_of,
)
from finnock.sea_trout.settings import Notation
from finnock.study.limits import MAX_MARKS

UNREADABLE_SMOLT_AGES = ("x", "?", "r")
# Words for the growth at a scale's edge, which add no year.
EDGE_WORDS = ("open", "opening", "closing", "closed", "plus growth", "plus", "pg")

_SMOLT_AGE = r"(\d+|[x?r])\+? ?"
_DOTTED = re.compile(_SMOLT_AGE + r"[.,:/] ?(.+)", re.ASCII)
_HYPHENED = re.compile(_SMOLT_AGE + r"- ?(.+)", re.ASCII)
_UNDOTTED = re.compile(r"([\dx?])(\d)", re.ASCII)
_YEARS_OF_LIFE = re.compile(r"(\d\d?) ?(?:[_.,:/(-]|sub)? ?(\d)\)?", re.ASCII)
_SEA_WINTERS_ONLY = re.compile(r"m(\d)|(\d)m", re.ASCII)
_EDGE = re.compile(rf"(?<=[\d+m]) ?\(?({'|'.join(EDGE_WORDS)})\)?$")


@dataclass(frozen=True)
class Rules:
    """`shapes` part a reading into its smolt age and the rest, which `marks` reads."""

    example: str
    shapes: tuple[re.Pattern[str], ...]
    marks: Callable[[str], str | None]


NOTATIONS: dict[Notation, Rules] = {
    "sea_trout": Rules("2.1+1SM+", (_DOTTED,), sea_marks.sea_trout),
    "steelhead": Rules("2.1S1", (_DOTTED,), sea_marks.steelhead),
    "alaska": Rules("3.2s1s", (_DOTTED,), sea_marks.alaska),
    "european": Rules("1.3 or 13", (_DOTTED, _UNDOTTED), sea_marks.steelhead),
    "gilbert_rich": Rules("52 or 5_2", (_YEARS_OF_LIFE,), sea_marks.steelhead),
    "norwegian": Rules("2-1-g-1", (_HYPHENED,), sea_marks.norwegian),
}
# Those of Pacific salmon, which spawn once, and whose readings may be bare digits.
DIGIT_NOTATIONS = ("european", "gilbert_rich")


def _plain(text: str) -> str:
    """Subscripts as digits, all dashes as hyphens, and no word for the edge."""
    if len(text) > 8 * MAX_MARKS:
        check_count(len(text))
    plain = unicodedata.normalize("NFKC", text).strip().casefold()
    return _EDGE.sub("", re.sub("[‐–—−]", "-", plain))


@lru_cache(maxsize=8192)
def parse_reading(text: str, notation: Notation = "sea_trout") -> Reading:
    """Read a whole formula such as 2.1+3SM+. Raises ReadingError with the reason."""
    plain = _plain(text)
    if notation in DIGIT_NOTATIONS and (part := _SEA_WINTERS_ONLY.fullmatch(plain)):
        return Reading(None, WINTER * int(part[1] or part[2]))
    first_part, second_part = _parts(plain, notation)
    if notation == "gilbert_rich":
        # The years of life in which the fish returned, and in which it left the river.
        at_return = int(first_part)
        at_leaving = int(second_part)
        if not 1 <= at_leaving <= at_return:
            raise _not_in(notation)
        return Reading(at_leaving - 1, WINTER * (at_return - at_leaving))
    smolt_age = None if first_part in UNREADABLE_SMOLT_AGES else count_of(first_part)
    return Reading(smolt_age, parse_sea_formula(second_part, notation))


def _parts(plain: str, notation: Notation) -> tuple[str, str]:
    for shape in NOTATIONS[notation].shapes:
        if match := shape.fullmatch(plain):
            return match[1], match[2]
    raise _not_in(notation)


def parse_sea_formula(text: str, notation: Notation = "sea_trout") -> str:
    """The marks of a reading without its smolt age, such as 1S1."""
    plain = _plain(text).removeprefix(".")
    marks = NOTATIONS[notation].marks(plain) if plain else None
    if marks is None:
        raise _not_in(notation)
    check_count(len(marks))
    return marks


def format_reading(reading: Reading, notation: Notation = "sea_trout") -> str:
    """Write a reading so that `parse_reading` gives it back."""
    smolt = "x" if reading.smolt_age is None else reading.smolt_age
    if notation == "sea_trout":
        runs = re.findall(r"W+|I+|S+", reading.marks)
        suffixes = {WINTER: "", INDETERMINATE: "IM", SPAWNING: "SM"}
        parts = [f"{len(run)}{suffixes[run[0]]}+" for run in runs]
        if not reading.marks.startswith(WINTER):
            parts.insert(0, "0+")
        return f"{smolt}.{''.join(parts)}"
    if INDETERMINATE in reading.marks:
        raise ReadingError(f"has indeterminate marks, which {notation} notation cannot show")
    # Winters before the first spawning, and after each spawning.
    first, *later = (len(run) for run in reading.marks.split(SPAWNING))
    if notation == "gilbert_rich":
        if later or reading.smolt_age is None or reading.smolt_age > 8:
            raise ReadingError("has a spawning or a smolt age that gilbert_rich cannot show")
        return f"{reading.smolt_age + first + 1}_{reading.smolt_age + 1}"
    if notation == "norwegian":
        return f"{smolt}-{first}" + "".join(f"-g-{n}" if n else "-g" for n in later)
    if notation == "alaska":
        return f"{smolt}.{first}s" + "".join(f"{winters + 1}s" for winters in later)
    return f"{smolt}.{first}" + "".join(f"S{winters or ''}" for winters in later)


def _not_in(notation: Notation) -> ReadingError:
    return ReadingError(f"is not in {notation} notation (such as {NOTATIONS[notation].example})")
