"""The stock's tables, as `finnock init` tries files against them."""

from finnock.stock.inputs.schemas import AGES, LIMITS, PAIRS, RUNS, SMOLTS, TRAP_COUNTS
from finnock.tables import Table
from finnock.tables.roles import Role

_ROUNDING = 0.01


def _returns_are_the_run(pairs: Table) -> str:
    """People write "returns" both for a brood's recruits and for the run of the same year."""
    frame = pairs.frame.dropna(subset=["stock", "recruits"])
    others = frame.select_dtypes("number").drop(columns=["row", "year", "stock", "recruits"])
    for name, values in others.items():
        difference = (frame["stock"] + values - frame["recruits"]).abs()
        if (difference <= _ROUNDING * frame["recruits"]).mean() > 0.5:
            return f"Its recruits are that year's stock plus {name}, so they are the run."
    return ""


ROLES = (
    Role(
        RUNS,
        starts_branch=True,
        counts=("spawners", "run", "catch", "harvest", "released"),
        needs={"catch": "exploitation"},
    ),
    Role(PAIRS, starts_branch=True, counts=("stock", "recruits"), objection=_returns_are_the_run),
    Role(AGES, signs=("age", "sea_age"), counts=("count",)),
    Role(LIMITS),
    Role(SMOLTS, starts_branch=True, counts=("smolts", *TRAP_COUNTS)),
)
