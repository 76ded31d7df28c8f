"""The brown trout's tables, as `finnock init` tries files against them."""

from finnock.brown_trout.inputs.columns import CATCHES, PASSES
from finnock.brown_trout.inputs.flow import FLOW
from finnock.brown_trout.inputs.habitat import HABITAT
from finnock.tables.roles import Role

ROLES = (
    Role(CATCHES, starts_branch=True, counts=("count", *PASSES, "marked")),
    Role(HABITAT),
    Role(FLOW),
)
