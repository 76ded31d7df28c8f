"""The pairs table: stock and recruits that the user already has, with any covariates."""

import pandas as pd

from finnock.messages import Notes, Place, quoted, some
from finnock.stock.inputs.age_headers import age_columns, could_be_european
from finnock.stock.inputs.brood_tables import recruits_of_finished_broods
from finnock.stock.inputs.problems import any_by_river, given_twice, negatives, year_problems
from finnock.stock.settings import FEWEST_TO_POOL, Notation
from finnock.tables import Table
from finnock.tables.covariates import covariate_columns
from finnock.tables.table import refuse
from finnock.tables.values.cells import key

_GIVEN = ["river", "year", "stock", "recruits"]
# `spawners` repeats the stock of a brood table, whose ages show that it is in fish.
COLUMNS = [*_GIVEN, "spawners"]
COVARIATE = "covariate_"
# Recruits to a unit of stock. No fishery or failure keeps a river beyond the first for years.
_IMPOSSIBLE_RATIO = 30
_ODD_RATIO = 8


def _unit_problems(table: Table, recruit_value: float | None, notes: Notes) -> list[str]:
    """Of recruits that already have their value. A value of 1 confirms that the units are one."""
    frame = table.frame
    positive = frame[(frame["stock"] > 0) & (frame["recruits"] > 0)]
    ratios = positive["recruits"] / positive["stock"]
    problems = []
    for river, ratio in ratios.groupby(positive["river"]).median().items():
        if 1 / _ODD_RATIO < ratio < _ODD_RATIO:
            continue
        river_rows = frame["river"] == river
        is_impossible = not 1 / _IMPOSSIBLE_RATIO < ratio < _IMPOSSIBLE_RATIO
        if recruit_value is None:
            text = (
                f"{river} has about {ratio:.2g} recruits to a unit of stock. The two must be in "
                "one unit, such as adults or eggs, or no reference point means anything. Give the "
                "stock that one recruit is worth, as in stock.recruit_value: 250 for 250 eggs a "
                "smolt. If they are in one unit, write stock.recruit_value: 1."
            )
        else:
            text = (
                f"with stock.recruit_value at {recruit_value:g}, the recruits of {river} are worth "
                f"about {ratio:.2g} times their stock. Check that it is the stock that one recruit "
                "is worth, such as the eggs that a smolt will lay."
            )
        if is_impossible and recruit_value != 1:
            problems += table.problem(river_rows, text)
        elif recruit_value is None:
            notes.doubt(text, str(river), table.places_of(river_rows))
        elif is_impossible or recruit_value != 1:
            notes.warn(text, str(river), places=table.places_of(river_rows))
    return problems


def _assume_value(recruit_value: float, rivers: pd.Series, notes: Notes) -> None:
    clause = f"one recruit is worth {recruit_value:,g} of the stock, by stock.recruit_value"
    if recruit_value == 1:
        clause = "stock and recruits are in one unit, by stock.recruit_value"
    for river in rivers.unique():
        notes.assume(clause, river)


def stock_holds_names(table: Table) -> bool:
    """Whether a column headed Stock names the river, in files that have no other for that."""
    for file in table.files:
        headers = {match.column.name: key(match.header) for match in file.matches}
        if headers.get("stock") != "stock" or "river" in headers or "stock" in file.source.columns:
            return False
    return bool(table.frame["stock"].isna().all() and (table.faults["column"] == "stock").any())


def _covariates(table: Table, age_names: list[str], notes: Notes) -> list[str]:
    """The further columns that tell rivers apart, and so are constant for each."""
    frame = table.frame
    taken = {*age_names, *(column.name for column in table.schema.all_columns)}
    headers = {
        match.column.name: match.header
        for file in table.files
        for match in file.matches
        if match.column.name not in taken
    }
    files = [Place(file.name) for file in table.files]
    varying = [name for name in headers if frame.groupby("river")[name].nunique().max() > 1]
    if headers and frame["river"].nunique() < FEWEST_TO_POOL:
        notes.warn(
            f"no use is made of {some(headers.values(), 30)}: covariates serve only to pool "
            f"{FEWEST_TO_POOL} rivers or more. If that is right, list them under stock.ignore.",
            places=files,
        )
    elif varying:
        notes.warn(
            f"no use is made of {some((quoted(headers[name]) for name in varying), 30)}: only "
            "what is constant for each river is a covariate. Give each river one value, or list "
            "them under stock.ignore.",
            places=files,
        )
    if frame["river"].nunique() == 1:
        return []
    names = covariate_columns(table, notes, [name for name in headers if name not in varying])
    problems = []
    for name in names:
        if frame[name].isna().any():
            problems += table.fault_messages(name)
    refuse(problems)
    # Yes and no have only here become numbers.
    return [name for name in names if frame.groupby("river")[name].nunique().max() == 1]


def checked_pairs(
    table: Table,
    notes: Notes,
    notation: Notation | None = None,
    recruit_value: float | None = None,
) -> pd.DataFrame:
    """A brood table keeps the spawners of its unfinished broods, with no recruits.

    Recruits are multiplied by `recruit_value`, which then has a column of its own.
    """
    frame = table.frame
    refuse(table.fault_messages(*_GIVEN, "(row)") or negatives(table, _GIVEN[2:]))
    refuse(year_problems(table) + given_twice(table, ["river", "year"], "a river's year"))
    ages = age_columns(table, notation)
    if notation is None and could_be_european(ages):
        # The sum is the same either way. The ages serve only to find zeros that come too early.
        ages = age_columns(table, "european")
    age_names = [column.name for column in ages]
    is_empty = frame["stock"].isna() | frame[["recruits", *age_names]].isna().all(axis=1)
    if is_empty.any():
        notes.tell(f"{table.places(is_empty)}: not fitted, as stock or recruits is empty.")
    if ages:
        frame["recruits"] = recruits_of_finished_broods(table, ages, notes)
    if recruit_value is not None:
        frame["recruits"] = frame["recruits"] * recruit_value
        _assume_value(recruit_value, frame["river"], notes)
    refuse(_unit_problems(table, recruit_value, notes))
    names = _covariates(table, age_names, notes)
    is_brood_table = any_by_river(frame[age_names].notna().any(axis=1), frame)
    pairs = frame[_GIVEN].assign(spawners=frame["stock"].where(is_brood_table))
    if recruit_value not in (None, 1):
        # The ages of recruits in another unit do not show that the stock is in fish.
        pairs = pairs.assign(spawners=float("nan"), recruit_value=recruit_value)
    pairs = pairs.join(frame[names].add_prefix(COVARIATE))
    is_kept = pairs["stock"].notna() & (pairs["recruits"].notna() | is_brood_table)
    return pairs[is_kept].astype({"year": int})
