"""The columns of the catches."""

from finnock.tables import Column, Schema
from finnock.tables.schema import METRES, MILLIMETRES, SQUARE_METRES

MOST_PASSES = 10
PASSES = [f"pass_{number}" for number in range(1, MOST_PASSES + 1)]
SURVEY = ["reach", "date"]
_PASS_WORDS = ("run", "catch", "p", "c", "r", "passage", "removal", "count")
_ORDINALS = ("1st", "2nd", "3rd", *(f"{number}th" for number in range(4, MOST_PASSES + 1)))


def _pass_column(number: int) -> Column:
    ordinal = _ORDINALS[number - 1]
    numbered = [f"{word} {number}" for word in _PASS_WORDS]
    return Column(f"pass_{number}", synonyms=(*numbered, f"{ordinal} pass", f"{ordinal} run"))


REACH = Column(
    "reach",
    "text",
    True,
    ("site", "station", "reach id", "sector", "secteur", "site name", "site code", "site id"),
)
DATE = Column("date", "date", True, ("survey date", "event date", "sample date", "visit date"))
CATCHES = Schema(
    "catches",
    (
        REACH,
        DATE,
        Column("age_class", "text", False, ("age", "age group", "class", "stage", "life stage")),
        Column(
            "area_m2",
            synonyms=("area", "surface", "survey area", "fished area", "wetted area", "site area"),
            units=SQUARE_METRES,
        ),
        Column(
            "length_m",
            synonyms=("reach length", "site length", "section length", "survey length"),
            units=METRES,
            patterns=((r"^length\W*(ft|feet)\W*$", "ft"),),
        ),
        Column(
            "width_m",
            synonyms=("width", "mean width", "wetted width", "reach width", "site width"),
            units=METRES,
        ),
        Column(
            "length",
            synonyms=("fork length", "total length", "fish length", "fl", "tl", "length group"),
            units=MILLIMETRES,
            never=(r"\W(ft|feet)\W*$",),
        ),
        Column("pass", "text", synonyms=("run", "pass number", "passage", "run number", "removal")),
        Column(
            "count",
            synonyms=("catch", "n", "number", "number of fish", "number caught", "fish count"),
        ),
        *map(_pass_column, range(1, MOST_PASSES + 1)),
        Column("species", "text", synonyms=("espèce", "species name", "species code", "taxon")),
    ),
    section="brown_trout",
    one_of=((("pass",), ("pass_1", "pass_2")),),
)
