"""The user's files to the four checked tables."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from finnock.messages import Notes, all_or_problems, joined_labels, quoted, some
from finnock.stock.inputs import ages, pairs, runs
from finnock.stock.inputs.problems import (
    beside_path,
    bound_problems,
    files_of,
    given_twice,
    negatives,
    species_problems,
)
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
        + table.problem(
            table.frame["limit"] == 0,
            "the limit is 0. If it is not known, write stock.missing: {limit: [0]}.",
        )
    )
    return table.frame[_LIMITS].dropna(subset="limit")


_CHECKS: dict[str, Callable[[Table, Notes], pd.DataFrame]] = {
    "runs": runs.checked_runs,
    "ages": ages.checked_ages,
    "limits": _checked_limits,
    "pairs": pairs.checked_pairs,
}
_COLUMNS = {"runs": runs.COLUMNS, "ages": ages.COLUMNS, "limits": _LIMITS, "pairs": pairs.COLUMNS}


def _name_rivers(tables: dict[str, Table], default: str | None) -> None:
    """One spelling for each river, and a name for the rows of files that have none."""
    first_spelling: dict[str, str] = {}
    for table in tables.values():
        for name in table.frame["river"].unique():
            if name:
                first_spelling.setdefault(name.casefold(), name)
    only_river = next(iter(first_spelling.values()), _UNNAMED_RIVER)
    problems = []
    for table in tables.values():
        frame = table.frame
        files_without_river = [file.name for file in table.files if "river" not in file.columns]
        unnamed = frame["file"].isin(files_without_river)
        if len(first_spelling) > 1 and not default:
            for file in files_without_river:
                problems.append(
                    f"{file}: there is no river column, and the study has several rivers. Name "
                    f"the file's river, as in {beside_path(table, 'river', only_river, file)}, or "
                    "its column under `columns` in the same place."
                )
        frame.loc[unnamed, "river"] = default or only_river
        frame["river"] = [first_spelling.get(name.casefold(), name) for name in frame["river"]]
        problems += table.gaps("river")
    refuse(problems)


def _warn_of_unused_rivers(tables: dict[str, Table], notes: Notes) -> None:
    rivers = {name: set(table.frame["river"]) for name, table in tables.items()}
    assessed = rivers.get("runs", set()) | rivers.get("pairs", set())
    for name in ("ages", "limits"):
        unused = sorted(rivers.get(name, set()) - assessed)
        if unused:
            notes.warn(
                f"the {name} of {some(unused)} are not used, as the rivers with runs or pairs are "
                f"{some(sorted(assessed))}. If they are the same, say so as in stock.codes: "
                f"{{river: {{{quoted(unused[0])}: {quoted(min(assessed))}}}}}.",
                places=files_of(tables[name], tables[name].frame["river"].isin(unused)),
            )


def _assign_rows_to_rivers(tables: dict[str, Table], notes: Notes) -> None:
    """A file in which one row holds several rivers, as when it is stacked, bears on all."""
    rows = pd.concat([table.frame[["file", "row", "river"]] for table in tables.values()])
    river_of_row = {}
    for file, of_file in rows.drop_duplicates().groupby("file"):
        if of_file["row"].is_unique:
            river_of_row[str(file)] = of_file.set_index("row")["river"].to_dict()
    notes.assign_rows(river_of_row)


def read_stock(settings: Inputs, notes: Notes, folder: Path = Path()) -> Checked:
    """Raises InputError with every problem."""
    check_option_names(SCHEMAS, settings)
    sources = settings.sources()

    def read(schema: Schema) -> Table:
        return read_table(sources[schema.name], schema, settings, notes, folder)

    readers = [partial(read, schema) for schema in SCHEMAS if schema.name in sources]
    tables = {table.schema.name: table for table in all_or_problems(*readers)}
    _name_rivers(tables, settings.river)
    refuse([problem for table in tables.values() for problem in species_problems(table, notes)])
    checks = [partial(_CHECKS[name], table, notes) for name, table in tables.items()]
    frames = {name: pd.DataFrame(columns=columns) for name, columns in _COLUMNS.items()}
    frames.update(zip(tables, all_or_problems(*checks), strict=True))
    _assign_rows_to_rivers(tables, notes)
    # After that, as these rows belong to no river that has a page.
    _warn_of_unused_rivers(tables, notes)
    origins = [table.origin for table in tables.values()]
    return Checked(**frames, origin=joined_labels(*origins))
