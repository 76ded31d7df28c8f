"""The columns of the runs, ages, limits and pairs tables."""

from dataclasses import replace

from finnock.tables import Column, Schema
from finnock.tables.schema import Units

COUNTS = ("spawners", "run", "catch", "eggs")
UNCERTAIN = (*COUNTS, "harvest", "exploitation", "eggs_per_spawner")
_EGGS: Units = {
    "eggs": (1, 0),
    "thousand": (1e3, 0),
    "million": (1e6, 0),
    "thousands": (1e3, 0),
    "millions": (1e6, 0),
}
_LOW = ("lower", "min", "lcl", "lo")
_HIGH = ("upper", "max", "ucl", "hi")
# A header such as 4, age_4, "4 years", n_age4M_obs or "age 5 repeat", without its punctuation.
AGE_COLUMN = (
    r"(?:n|p)?(?:totalage|age|a)?(\d\d?)(?:y|yr|yrs|years?)?(m|maiden|k|kelt|r|repeat)?s?(?:obs)?"
)

_RIVER = Column("river", "text", synonyms=("river name", "population", "pop", "catchment"))
_YEAR = Column("year", required=True, synonyms=("run year", "return year", "season", "yr"))


def _with_bounds(name: str, *synonyms: str, eggs: bool = False) -> tuple[Column, ...]:
    """A column with its _low and _high twins."""
    units = _EGGS if eggs else {}
    column = Column(name, synonyms=synonyms, units=units, share=name == "exploitation")

    def bound(end: str, words: tuple[str, ...]) -> Column:
        headers = [f"{stem} {word}" for stem in (name, *synonyms) for word in (end, *words)]
        return replace(column, name=f"{name}_{end}", synonyms=tuple(headers), unit_key=name)

    return column, bound("low", _LOW), bound("high", _HIGH)


RUNS = Schema(
    "runs",
    (
        _RIVER,
        _YEAR,
        *_with_bounds("spawners", "escapement", "spawning escapement", "spawning stock", "s obs"),
        # Not "return": in a table of broods, that is the recruits.
        *_with_bounds("run", "total run", "run size", "returning adults"),
        *_with_bounds("catch", "rod catch", "total catch", "declared catch"),
        *_with_bounds("eggs", "egg deposition", eggs=True),
        *_with_bounds("harvest", "killed", "retained", "kept"),
        *_with_bounds("exploitation", "exploitation rate", "harvest rate"),
        *_with_bounds("eggs_per_spawner"),
        Column("released"),
        Column("cv", share=True),
    ),
    section="stock",
    one_of=(tuple((name,) for name in COUNTS),),
)
AGES = Schema(
    "ages",
    (
        _RIVER,
        _YEAR,
        Column("age", synonyms=("total age",)),
        Column("count", synonyms=("n", "number", "fish", "sample size")),
        Column("spawned_before", "flag", synonyms=("repeat", "repeat spawner", "previous spawner")),
    ),
    section="stock",
    extra=AGE_COLUMN,
)
LIMITS = Schema(
    "limits",
    (_RIVER, *_with_bounds("limit", "conservation limit", "cl", "spawning target", eggs=True)),
    section="stock",
    one_of=((("limit",),),),
)
PAIRS = Schema(
    "pairs",
    (
        _RIVER,
        Column("year", required=True, synonyms=("brood year", "brood", "cohort", "yr")),
        Column("stock", required=True, synonyms=("spawners", "escapement", "s")),
        Column("recruits", required=True, synonyms=("recruitment", "return", "returns", "r")),
    ),
    section="stock",
    extra=".+",
)
SCHEMAS = (RUNS, AGES, LIMITS, PAIRS)
