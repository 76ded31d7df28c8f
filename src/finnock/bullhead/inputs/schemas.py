"""The columns of the patches and links tables."""

from finnock.bullhead.inputs.network import EGG_COLUMNS
from finnock.tables import Column, Schema
from finnock.tables.schema import CELSIUS, SQUARE_METRES

PATCHES = Schema(
    "patches",
    (
        Column("patch", "text", True, ("patch id", "reach", "id", "name")),
        Column("area_m2", required=True, synonyms=("area", "surface"), units=SQUARE_METRES),
        Column("mature_at_2", required=True),
        *(Column(name, required=True) for name in EGG_COLUMNS),
        Column("survival_factor"),
        Column("observed_density", synonyms=("density",)),
        Column("capacity"),
        Column("temperature", synonyms=("summer temperature", "temp"), units=CELSIUS),
        Column("temperature_limit", units=CELSIUS, unit_key="temperature"),
    ),
    section="bullhead",
)
LINKS = Schema(
    "links",
    (
        Column("upstream", "text", True, ("upstream patch", "from")),
        Column("downstream", "text", True, ("downstream patch", "to")),
        Column("pass_down", required=True),
        Column("pass_up", required=True),
        Column("drift", "flag"),
        Column("kind", "text", synonyms=("type", "barrier")),
    ),
    section="bullhead",
    may_be_empty=True,
)
PATCH_COLUMNS, LINK_COLUMNS = ([column.name for column in s.columns] for s in (PATCHES, LINKS))
