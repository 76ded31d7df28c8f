"""The bullhead's tables, as `finnock init` tries files against them."""

from finnock.bullhead.inputs.network import EGG_COLUMNS
from finnock.bullhead.inputs.schemas import LINKS, PATCHES
from finnock.tables.roles import Role

# Any list of sites has a name and a size.
_OF_A_NETWORK = ("downstream", "passability", "mature_at_2", "survival_factor", *EGG_COLUMNS)

ROLES = (Role(PATCHES, starts_branch=True, signs=_OF_A_NETWORK), Role(LINKS))
