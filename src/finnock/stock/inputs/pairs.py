"""The pairs table: stock and recruits that the user already has, with any covariates."""

import pandas as pd

from finnock.messages import Notes, Place, some
from finnock.stock.inputs.problems import given_twice, negatives, year_problems
from finnock.stock.settings import FEWEST_TO_POOL
from finnock.tables import Table
from finnock.tables.covariates import covariate_columns
from finnock.tables.table import refuse

COLUMNS = ["river", "year", "stock", "recruits"]
COVARIATE = "covariate_"
# Recruits to a unit of stock. No fishery or failure keeps a river beyond the first for years.
_IMPOSSIBLE_RATIO = 30
_ODD_RATIO = 8


def _unit_problems(table: Table, notes: Notes) -> list[str]:
    frame = table.frame
    positive = frame[(frame["stock"] > 0) & (frame["recruits"] > 0)]
    ratios = positive["recruits"] / positive["stock"]
    problems = []
    for river, ratio in ratios.groupby(positive["river"]).median().items():
        river_rows = frame["river"] == river
        text = (
            f"{river} has about {ratio:.2g} recruits to a unit of stock. The two must be in one "
            "unit, such as adults or eggs, or no reference point means anything. Convert one of "
            "them"
        )
        if not 1 / _IMPOSSIBLE_RATIO < ratio < _IMPOSSIBLE_RATIO:
            problems += table.problem(river_rows, f"{text}.")
        elif not 1 / _ODD_RATIO < ratio < _ODD_RATIO:
            notes.doubt(f"{text}, if they are not.", str(river), table.places_of(river_rows))
    return problems


def _warn_of_unused_covariates(table: Table, notes: Notes) -> None:
    if table.frame["river"].nunique() >= FEWEST_TO_POOL:
        return
    for file in table.files:
        ours = table.schema.all_columns
        headers = [match.header for match in file.matches if match.column not in ours]
        if headers:
            notes.warn(
                f"no use is made of {some(headers, 30)}: covariates serve only to pool "
                f"{FEWEST_TO_POOL} rivers or more. If that is right, list them under stock.ignore.",
                places=[Place(file.name)],
            )


def checked_pairs(table: Table, notes: Notes) -> pd.DataFrame:
    frame = table.frame
    refuse(table.fault_messages(*COLUMNS, "(row)") or negatives(table, COLUMNS[2:]))
    refuse(
        year_problems(table)
        + given_twice(table, ["river", "year"], "a river's year")
        + _unit_problems(table, notes)
    )
    _warn_of_unused_covariates(table, notes)
    is_incomplete = frame[["stock", "recruits"]].isna().any(axis=1)
    if is_incomplete.any():
        notes.tell(f"{table.places(is_incomplete)}: left out, as stock or recruits is empty.")
    # Covariates tell rivers apart, so one river has no use for them.
    names = covariate_columns(table, notes) if frame["river"].nunique() > 1 else []
    problems = []
    for name in names:
        if frame[name].isna().any():
            problems += table.fault_messages(name)
    refuse(problems)
    pairs = frame[COLUMNS].join(frame[names].add_prefix(COVARIATE))
    return pairs.dropna(subset=["stock", "recruits"]).astype({"year": int})
