"""The user's files to the four checked tables."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from finnock.messages import Notes, all_or_problems, joined_labels, some
from finnock.stock.inputs import ages, pairs, runs
from finnock.stock.inputs.problems import bound_problems, given_twice, negatives
from finnock.stock.inputs.schemas import SCHEMAS
from finnock.stock.settings import Inputs
from finnock.tables import Schema, Table, read_table
from finnock.tables.doubts.slips import check_option_names
from finnock.tables.table import refuse

_LIMITS = ["river", "limit", "limit_low", "limit_high"]
_UNNAMED_RIVER = "River"


@dataclass(frozen=True)
class Checked:
    """A table that was not given is empty."""

    runs: pd.DataFrame
    ages: pd.DataFrame
    limits: pd.DataFrame
    pairs: pd.DataFrame
    origin: str


def _checked_limits(table: Table, _: Notes) -> pd.DataFrame:
    refuse(table.fault_messages() or negatives(table, _LIMITS[1:]))
    refuse(
        given_twice(table, ["river"], "a river's limit")
        + bound_problems(table, "limit")
        + table.problem(table.frame["limit"] == 0, "the limit is 0. Leave it empty if unknown.")
    )
    return table.frame[_LIMITS].dropna(subset="limit")


_CHECKS: dict[str, tuple[Callable[[Table, Notes], pd.DataFrame], list[str]]] = {
    "runs": (runs.checked_runs, runs.COLUMNS),
    "ages": (ages.checked_ages, ages.COLUMNS),
    "limits": (_checked_limits, _LIMITS),
    "pairs": (pairs.checked_pairs, pairs.COLUMNS),
}


def _name_rivers(tables: dict[str, Table], default: str | None) -> None:
    """One spelling for each river, and a name for the rows of files that have none."""
    names = [name for table in tables.values() for name in table.frame["river"].unique() if name]
    spelling = {name.casefold(): name for name in reversed(names)}
    problems = []
    for table in tables.values():
        frame = table.frame
        unnamed = frame["file"].isin([f.name for f in table.files if "river" not in f.columns])
        if len(spelling) > 1 and not default:
            problems += table.problem(unnamed, "there is no river column. Add one, or stock.river.")
        frame.loc[unnamed, "river"] = default or next(iter(spelling.values()), _UNNAMED_RIVER)
        frame["river"] = [spelling.get(name.casefold(), name) for name in frame["river"]]
        problems += table.gaps("river")
    refuse(problems)


def _warn_of_strangers(tables: dict[str, Table], notes: Notes) -> None:
    known = {r for name in ("runs", "pairs") if name in tables for r in tables[name].frame["river"]}
    for name in ("ages", "limits"):
        if name in tables and (unknown := sorted(set(tables[name].frame["river"]) - known)):
            notes.warn(
                f"{tables[name].files[0].name}: the {name} of {some(unknown)} are not used, as "
                f"the rivers with runs or pairs are {some(sorted(known))}. Spell them alike."
            )


def read_stock(settings: Inputs, notes: Notes, folder: Path = Path()) -> Checked:
    """Raises InputError with every problem."""
    check_option_names(SCHEMAS, settings)
    sources = settings.sources()

    def read(schema: Schema) -> Table:
        return read_table(sources[schema.name], schema, settings, notes, folder)

    given = [schema for schema in SCHEMAS if schema.name in sources]
    tables = {t.schema.name: t for t in all_or_problems(*(partial(read, s) for s in given))}
    _name_rivers(tables, settings.river)
    _warn_of_strangers(tables, notes)
    frames = all_or_problems(*(partial(_CHECKS[n][0], t, notes) for n, t in tables.items()))
    checked = {name: pd.DataFrame(columns=columns) for name, (_, columns) in _CHECKS.items()}
    checked |= dict(zip(tables, frames, strict=True))
    return Checked(**checked, origin=joined_labels(*(t.origin for t in tables.values())))
