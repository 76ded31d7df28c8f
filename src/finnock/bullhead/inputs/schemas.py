"""The columns of the patches and links tables."""

from finnock.bullhead.inputs.network import EGG_COLUMNS
from finnock.tables import Column, Schema
from finnock.tables.schema import CELSIUS, METRES, PER_100_M2, SQUARE_METRES

PATCHES = Schema(
    "patches",
    (
        Column("patch", "text", True, ("patch id", "reach", "barrier id", "barrier", "id", "name")),
        Column("area_m2", synonyms=("area", "surface"), units=SQUARE_METRES),
        Column("mature_at_2"),
        *map(Column, EGG_COLUMNS),
        Column("survival_factor"),
        Column("observed_density", synonyms=("density",), units=PER_100_M2),
        Column("capacity", units=PER_100_M2),
        Column("temperature", synonyms=("summer temperature", "temp"), units=CELSIUS),
        Column("temperature_limit", units=CELSIUS, unit_key="temperature"),
        Column("downstream", "text", synonyms=("downstream patch", "downstream id", "next down")),
        Column("passability", share=True),
        Column("length_m", synonyms=("length", "stream length", "upstream length"), units=METRES),
        Column("cost", synonyms=("removal cost",)),
        Column("kind", "text", synonyms=("type", "barrier type")),
    ),
    section="bullhead",
    one_of=((("area_m2",), ("length_m",)),),
)
LINKS = Schema(
    "links",
    (
        Column("upstream", "text", True, ("upstream patch", "from")),
        Column("downstream", "text", True, ("downstream patch", "to")),
        Column("pass_down", share=True),
        Column("pass_up", share=True),
        Column("passability", share=True),
        Column("drift", "flag"),
        Column("kind", "text", synonyms=("type", "barrier")),
        Column("cost", synonyms=("removal cost",)),
    ),
    section="bullhead",
    one_of=((("pass_down", "pass_up"), ("passability",)),),
    may_be_empty=True,
)
# Of the checked tables, in which all links are in the second.
_OF_A_LINK = ("downstream", "passability", "cost", "kind")
# An outlet may have a barrier of its own, which is no link.
OUTLET_COLUMNS = {name: f"outlet_{name}" for name in ("passability", "cost", "kind")}
PATCH_COLUMNS = [column.name for column in PATCHES.columns if column.name not in _OF_A_LINK]
PATCH_COLUMNS += OUTLET_COLUMNS.values()
LINK_COLUMNS = [column.name for column in LINKS.columns if column.name != "passability"]
