"""The survey table: its columns, and the headers they go by."""

from dataclasses import replace

from finnock.sea_trout.survey.absences import ABSENCES, annulus_absence
from finnock.study.limits import MAX_ANNULI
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
SEA_COLUMNS = ("sea_winters", "sea_age", "total_age", "sea_formula")
ANNULI = tuple(f"annulus_{number}" for number in range(1, MAX_ANNULI + 1))
_COLUMNS = (
    Column("id", "text", synonyms=("fish id", "sample id", "fish no", "individual")),
    Column(
        "river", "text", required=True, synonyms=("river name", "river code", "stream", "rivière")
    ),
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
    Column("length", synonyms=_LENGTHS, units=MILLIMETRES, typical=(150, 1200)),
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
    Column(
        "species",
        "text",
        synonyms=(
            "species code",
            "species name",
            "spp",
            "sp",
            "espèce",
            "especie",
            "art",
            "fiskeart",
            "laji",
        ),
    ),
    Column("life_stage", "text", synonyms=("stade",)),
    Column(
        "count",
        synonyms=(
            "number of fish",
            "no of fish",
            "fish count",
            "frequency",
            "quantity",
            "effectif",
            "antall",
            "anzahl",
        ),
        family=r"\bcount|number of|no\.? of",
        adds_up_to="count",
    ),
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
            "first reading",
            "reading 1",
            "formula",
            "scale age",
            "age",
        ),
    ),
    Column(
        "smolt_age",
        "text",
        synonyms=(
            "freshwater age",
            "fw age",
            "river age",
            "scale smolt age",
            "fresh age",
            "âge de rivière",
            "smoltalder",
        ),
    ),
    Column("sea_winters", "text", synonyms=("sw",)),
    Column(
        "sea_age",
        "text",
        synonyms=(
            "scale sea age",
            "ocean age",
            "salt age",
            "saltwater age",
            "marine age",
            "âge de mer",
            "sjøalder",
        ),
    ),
    Column("total_age", "text", synonyms=("age total", "âge total")),
    Column(
        "first_spawning_age",
        "text",
        synonyms=(
            "age at first spawning",
            "age at first spawn",
            "age of first spawning",
            "first spawned",
        ),
    ),
    Column("indeterminate_marks", "text", synonyms=("im",)),
    Column(
        "spawning_marks",
        "text",
        synonyms=("sm", "spawning checks", "spawn marks", "marques de frai"),
    ),
    Column("sea_formula", "text"),
    Column(
        "scale_edge",
        "text",
        synonyms=("edge", "edge type", "scale margin", "margin", "marginal growth"),
    ),
    Column("second_reading", "text", synonyms=("reading 2", "2nd reading", "age formula 2")),
    Column("reader", "text", synonyms=("scale reader", "read by", "aged by", "ager", "lecteur")),
    Column("scale_radius", synonyms=("radius", "radcap", "total radius")),
)
_ANNULUS_COLUMNS = tuple(
    Column(name, synonyms=(f"anu_{number}", f"radius_{number}"), absence=annulus_absence(number))
    for number, name in enumerate(ANNULI, 1)
)
SURVEY = Schema(
    "survey",
    (
        *(replace(column, absence=ABSENCES.get(column.name)) for column in _COLUMNS),
        *_ANNULUS_COLUMNS,
    ),
    section="sea_trout",
    preprinted=("id", "river", "year"),
    one_of=(
        (("date",), ("year",)),
        # Readers can be compared without lengths.
        (("length",), ("thawed_length",), ("second_reading",), ("reader", "id")),
        (
            ("age_formula",),
            *(("smolt_age", sea) for sea in SEA_COLUMNS),
            ("total_age", "first_spawning_age"),
        ),
    ),
)
