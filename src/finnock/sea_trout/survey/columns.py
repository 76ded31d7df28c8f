"""The survey table: its columns, and the headers they go by."""

from finnock.tables import Column, Schema
from finnock.tables.schema import GRAMS, MILLIMETRES

_LENGTHS = (
    "fork length",
    "fl",
    "fresh length",
    "length fresh",
    "len",
    "total length",
    "tl",
    "longueur",
)
_WEIGHTS = ("fresh weight", "weight fresh", "wt", "mass", "body weight", "wgt", "poids")
SURVEY = Schema(
    "survey",
    (
        Column("id", "text", synonyms=("fish id", "sample id", "fish no", "individual")),
        Column("river", "text", synonyms=("river name", "river code", "stream", "rivière")),
        Column(
            "date",
            "date",
            synonyms=(
                "capture date",
                "date of capture",
                "catch date",
                "date caught",
                "sample date",
                "datetime",
            ),
        ),
        Column("year", synonyms=("capture year", "catch year", "yr", "année")),
        Column("month", "text", synonyms=("capture month", "catch month", "mois")),
        Column("length", synonyms=_LENGTHS, units=MILLIMETRES),
        Column("weight", synonyms=_WEIGHTS, units=GRAMS),
        Column(
            "thawed_length",
            synonyms=("length thawed", "frozen length"),
            units=MILLIMETRES,
            unit_key="length",
        ),
        Column(
            "thawed_weight",
            synonyms=("weight thawed", "frozen weight"),
            units=GRAMS,
            unit_key="weight",
        ),
        Column("sex", "text", synonyms=("gender", "sexe")),
        Column("age_reliable", "flag", synonyms=("reliable", "reliable age")),
        Column("habitat", "text"),
        Column("species", "text", synonyms=("espèce",)),
        Column("recapture", "text", synonyms=("recaptured", "recap")),
        Column(
            "age_formula",
            "text",
            synonyms=(
                "scale reading",
                "scale formula",
                "ageing formula",
                "age reading",
                "reading",
                "formula",
                "scale age",
                "age",
            ),
        ),
        Column(
            "smolt_age",
            "text",
            synonyms=("freshwater age", "fw age", "river age", "scale smolt age"),
        ),
        Column("sea_winters", "text", synonyms=("sea age", "sw", "scale sea age")),
        Column("indeterminate_marks", "text", synonyms=("im",)),
        Column("spawning_marks", "text", synonyms=("sm",)),
        Column("sea_formula", "text"),
    ),
    section="sea_trout",
    one_of=(
        (("date",), ("year",)),
        (("length",), ("thawed_length",)),
        (("age_formula",), ("smolt_age", "sea_winters"), ("smolt_age", "sea_formula")),
    ),
)
