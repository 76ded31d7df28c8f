"""What can be wrong in any of the stock's tables."""

import json

import pandas as pd

from finnock.messages import Notes, Place, quoted, some
from finnock.tables import Table
from finnock.tables.values.cells import is_missing, key

MOST_YEARS = 300


def files_of(table: Table, rows: pd.Series) -> list[Place]:
    """For a remark on the whole of each file that has these rows."""
    return [Place(place.file) for place in table.places_of(rows)]


def beside_path(table: Table, option: str, value: object, file_name: str = "") -> str:
    """A setting for one file, as one for the whole branch would also be tried on other tables."""
    file = next((file for file in table.files if file.name == file_name), table.files[0])
    path = json.dumps(file.source.path, ensure_ascii=False)
    setting = json.dumps(value, ensure_ascii=False)
    return f"stock.{table.schema.name}: {{path: {path}, {option}: {setting}}}"


def other_columns(table: Table) -> list[str]:
    """The headers that are neither read nor named in the config."""
    headers = []
    for file in table.files:
        source = file.source
        named = set(map(key, (*source.ignore, *source.where, *source.where_not)))
        headers += [header for header in file.ignored if key(header) not in named]
    return list(dict.fromkeys(headers))


def species_problems(table: Table, notes: Notes) -> list[str]:
    """Each river's rows must be of one species."""
    frame = table.frame
    named = frame[~frame["species"].map(is_missing).astype(bool)]
    named = named.assign(kind=named["species"].str.casefold())
    problems = []
    for river, rows in named.groupby("river", sort=False):
        if rows["kind"].nunique() == 1:
            continue
        first = rows.iloc[0]
        choice = beside_path(table, "where", {"species": first["species"]}, first["file"])
        remark = (
            f"{river} has several species ({some(map(quoted, rows['species'].unique()))}), and a "
            f"stock is of one. Choose it, as in {choice}. Join spellings of one species under "
            "stock.codes.species."
        )
        years = rows.reindex(columns=["year"])["year"].fillna(0)
        if rows["kind"].groupby(years).nunique().max() > 1:
            problems.append(f"{table.places(rows.index)}: {remark}")
        else:
            notes.doubt(remark, str(river), table.places_of(rows.index))
    kinds = named.drop_duplicates("river").drop_duplicates("kind")
    if len(kinds) > 1:
        notes.warn(
            f"the rivers are of several species ({some(map(quoted, kinds['species']))}). Each is "
            "assessed alone, but pooled curves mix them. To keep one, put `where` by the path.",
            places=[Place(file) for file in named["file"].unique()],
        )
    return problems


def year_problems(table: Table) -> list[str]:
    years = table.frame["year"]
    usual = years.groupby(table.frame["river"]).transform("median")
    return (
        table.gaps("year")
        + table.problem(
            years % 1 > 0,
            "the year is not a whole number. Correct it, or give the right one under "
            "stock.codes.year.",
        )
        + table.problem(
            (years - usual).abs() > MOST_YEARS / 2,
            f"the year is over {MOST_YEARS // 2} years from the river's others. Correct it, and "
            "write all years with four digits, or give the right one as in stock.codes: "
            "{year: {22: 2022}}.",
        )
    )


def given_twice(table: Table, keys: list[str], what: str) -> list[str]:
    frame = table.frame
    is_repeated = frame.duplicated(keys, keep=False) & frame[keys].notna().all(axis=1)
    remedy = "Keep one row."
    if unread := other_columns(table):
        remedy += (
            f" If one of {some(map(quoted, unread), 30)} tells the rows apart, name it under "
            f"`columns`, as in {beside_path(table, 'columns', {'river': unread[0]})}, or choose "
            "rows with `where` in the same place."
        )
    if table.schema.column("group"):
        remedy += " Parts of one year, such as grilse and older salmon, each need their `group`."
    if table.schema.column("date"):
        remedy += " A year's rows are added up if each has a `date` or a `month`."
    return table.problem(is_repeated, f"{what} is given twice. {remedy}")


def negatives(table: Table, columns: list[str]) -> list[str]:
    problems = []
    for name in columns:
        values = table.frame[name]
        codes = some((f"{value:g}" for value in values[values < 0].unique()), 3)
        problems += table.problem(
            values < 0,
            f"{name} is negative. Correct it, or if it stands for no value, list it under "
            f"stock.missing.{name}, as in [{codes}].",
        )
    return problems


def bound_problems(table: Table, name: str) -> list[str]:
    value = table.frame[name]
    low = table.frame[f"{name}_low"]
    high = table.frame[f"{name}_high"]
    neither = f"stock.columns: {{{name}_low: [], {name}_high: []}}"
    return (
        table.problem(
            value.notna() & (low.isna() != high.isna()),
            f"only one of {name}_low and {name}_high is given. Give both, or read neither "
            f"with {neither}.",
        )
        + table.problem(
            value.isna() & low.notna() & high.notna(),
            f"{name} has limits but no value. Fill in the best estimate.",
        )
        + table.problem(
            (low > value) | (high < value),
            f"{name} does not lie between {name}_low and {name}_high. Give them as values in "
            f"the same unit, not as differences or multipliers, or read neither with {neither}.",
        )
    )


def any_by_river(marked: pd.Series, frame: pd.DataFrame) -> pd.Series:
    """For each row, whether any row of its river is marked."""
    return marked.groupby(frame["river"]).transform("any")
