"""The columns of the patches and links tables."""

from finnock.bullhead.inputs.network import EGG_COLUMNS
from finnock.tables import Column, Schema
from finnock.tables.schema import CELSIUS, PER_100_M2, SQUARE_METRES

PATCHES = Schema(
    "patches",
    (
        Column("patch", "text", True, ("patch id", "reach", "id", "name")),
        Column("area_m2", required=True, synonyms=("area", "surface"), units=SQUARE_METRES),
        Column("mature_at_2", required=True),
        *(Column(name, required=True) for name in EGG_COLUMNS),
        Column("survival_factor"),
        Column("observed_density", synonyms=("density",), units=PER_100_M2),
        Column("capacity", units=PER_100_M2),
        Column("temperature", synonyms=("summer temperature", "temp"), units=CELSIUS),
        Column("temperature_limit", units=CELSIUS, unit_key="temperature"),
        Column("downstream", "text", synonyms=("downstream patch", "downstream id", "next down")),
        Column("passability"),
    ),
    section="bullhead",
)
LINKS = Schema(
    "links",
    (
        Column("upstream", "text", True, ("upstream patch", "from")),
        Column("downstream", "text", True, ("downstream patch", "to")),
        Column("pass_down"),
        Column("pass_up"),
        Column("passability"),
        Column("drift", "flag"),
        Column("kind", "text", synonyms=("type", "barrier")),
    ),
    section="bullhead",
    one_of=((("pass_down", "pass_up"), ("passability",)),),
    may_be_empty=True,
)
# Of the checked tables, in which all links are in the second.
PATCH_COLUMNS = [c.name for c in PATCHES.columns if c.name not in ("downstream", "passability")]
LINK_COLUMNS = [c.name for c in LINKS.columns if c.name != "passability"]
