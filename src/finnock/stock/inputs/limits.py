"""The limits table: in eggs or in spawners, for all years or for each."""

from dataclasses import replace

import pandas as pd

from finnock.messages import Notes
from finnock.stock.inputs.problems import bound_problems, given_twice, negatives, year_problems
from finnock.stock.uncertain import with_limits
from finnock.tables import Table
from finnock.tables.table import refuse

_KINDS = ["limit", "limit_spawners"]
COLUMNS = ["river", *with_limits(*_KINDS), "year"]


def only_rows(table: Table, rows: pd.Series) -> Table:
    frame = table.frame[rows]
    return replace(table, frame=frame, faults=table.faults[table.faults["index"].isin(frame.index)])


def checked_limits(table: Table, _: Notes) -> pd.DataFrame:
    frame = table.frame
    has_several = frame.duplicated("river", keep=False)
    # A river's only limit stands for all years, so its year need not be readable.
    unreadable = table.fault_messages("year", rows=has_several)
    table = replace(table, faults=table.faults[table.faults["column"] != "year"])
    refuse(unreadable + table.fault_messages() or negatives(table, with_limits(*_KINDS)))
    if table.has("year"):
        problems = year_problems(only_rows(table, has_several & frame[_KINDS].notna().any(axis=1)))
        problems += given_twice(table, ["river", "year"], "a river's limit for one year")
    else:
        problems = given_twice(table, ["river"], "a river's limit")
    for name in _KINDS:
        problems += bound_problems(table, name)
        problems += table.problem(
            frame[name] == 0,
            f"the limit is 0. If it is not known, write stock.missing: {{{name}: [0]}}.",
        )
    refuse(problems)
    return frame[COLUMNS].dropna(subset=_KINDS, how="all")
