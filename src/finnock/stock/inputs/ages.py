"""The ages table, with a row for each age or fish, or with a column for each age."""

from dataclasses import replace

import pandas as pd

from finnock.messages import InputError, Notes, Place, places_named, some
from finnock.stock.inputs.age_headers import (
    MSW_WINTERS,
    NOTATION_REMEDY,
    AgeColumn,
    age_columns,
    could_be_european,
    headers_of,
)
from finnock.stock.inputs.problems import (
    any_by_river,
    beside_path,
    files_of,
    given_twice,
    negatives,
    year_problems,
)
from finnock.stock.settings import Notation
from finnock.tables import Table
from finnock.tables.table import refuse

KEYS = ["river", "year", "age", "spawned_before", "repeats_recorded"]
COLUMNS = ["river", "year", "age", "count", "spawned_before", "repeats_recorded"]
SEA_KEYS = ["river", "year", "sea_age", "spawned_before", "repeats_recorded"]
SEA_COLUMNS = [*SEA_KEYS, "count"]
OLDEST = 30
ASSUMED_SAMPLE = 100  # fish a year, where ages are given as shares
_ROUNDING = 0.01
_MSW = f"MSW is read as {MSW_WINTERS} sea winters, so any older fish are put in too late a brood."
_NO_SMOLT_AGE = (
    "ages run from the parents' spawning, so classes such as 1SW and MSW need a whole smolt age "
    "too. Give a column `smolt_age`, or one for all, as in stock.set: {smolt_age: 2}."
)


def _ages_from_european(table: Table, notation: Notation | None) -> None:
    """In the column `age`, 1.2 or 12 becomes 1 + 2 + 1 years."""
    frame = table.frame
    age = frame["age"]
    is_dotted = (age % 1 > 0).groupby(frame["file"]).transform("any")
    is_two_digits = age.groupby(frame["file"]).transform("min") >= 10
    if notation is None:
        refuse(table.problem(is_two_digits, f"every age has two digits. {NOTATION_REMEDY}"))
    if notation == "european":
        digits = age.mask(is_dotted, (10 * age).round(6))
        frame["age"] = digits // 10 + digits % 10 + 1
        frame["sea_age"] = frame["sea_age"].mask(age.notna(), (digits % 10).astype(str))


def _sea_winters(frame: pd.DataFrame) -> pd.Series:
    written = frame["sea_age"].str.casefold().str.replace(" ", "")
    winters = pd.to_numeric(written.str.removesuffix("sw"), errors="coerce")
    return winters.mask(written == "msw", MSW_WINTERS)


def _ages_from_sea_ages(table: Table, notes: Notes) -> None:
    """Fills `age` in files that have none, as the smolt age plus the sea winters plus one."""
    frame = table.frame
    files = [file.name for file in table.files if "age" not in file.columns]
    written = frame["sea_age"].str.casefold().str.replace(" ", "")
    rows = frame["file"].isin(files) & (written != "")
    winters = _sea_winters(frame)
    refuse(
        table.problem(
            rows & ~((winters >= 0) & (winters % 1 == 0)),
            "the sea age is not a number of winters, such as 1 or 1SW. Give it as in "
            "stock.codes: {sea_age: {grilse: 1}}.",
        )
        + table.problem(rows & ~frame["smolt_age"].isin(range(OLDEST)), _NO_SMOLT_AGE)
    )
    table.warn(notes, rows & (written == "msw"), _MSW)
    frame.loc[rows, "age"] = frame["smolt_age"] + winters + 1


def _check_headers(
    table: Table, columns: list[AgeColumn], notation: Notation | None, notes: Notes
) -> None:
    frame = table.frame[table.frame["age"].isna()]

    def rows_with(chosen: list[AgeColumn]) -> pd.Series:
        is_filled = frame[[column.name for column in chosen]].notna().any(axis=1)
        return is_filled.reindex(table.frame.index, fill_value=False)

    if notation is None and (unclear := could_be_european(columns)):
        remark = f"{headers_of(unclear)} could be read in two ways. {NOTATION_REMEDY}"
        if any(column.years >= 10 for column in unclear):
            refuse(table.problem(rows_with(unclear), remark))
        table.warn(notes, rows_with(unclear), f"{remark} Until then they are read as years.")
    at_sea = [column for column in columns if column.is_sea_age]
    lacks_smolt_age = rows_with(at_sea) & ~table.frame["smolt_age"].isin(range(OLDEST))
    refuse(table.problem(lacks_smolt_age, _NO_SMOLT_AGE))
    multi = [column for column in at_sea if "msw" in column.name.replace("_", "")]
    older = [column for column in at_sea if column.years >= MSW_WINTERS and column not in multi]
    refuse(
        table.problem(
            rows_with(multi) & rows_with(older),
            f"MSW stands beside {headers_of(older)}. If it is their sum, list it under "
            "stock.ignore. If not, give it its age, as in stock.columns: {3SW: MSW}.",
        )
    )
    table.warn(notes, rows_with(multi), _MSW)


def _refuse_brood_tables(table: Table, columns: list[AgeColumn], notes: Notes) -> None:
    frame = table.frame
    aged = frame[[column.name for column in columns]].sum(axis=1, min_count=1)
    total = frame["brood_total"]
    for file, rows in frame[(total > 0) & aged.notna()].groupby("file"):
        adds_up = ((aged - total).abs() <= _ROUNDING * total)[rows.index]
        remedy = beside_path(table, "columns", {"brood_total": []}, str(file))
        advice = (
            "If a row is a brood, name the file under stock.pairs, and not under runs or ages. "
            f"If the ages are of the fish that came back in the row's year, write {remedy}."
        )
        if adds_up.mean() > 0.5:
            raise InputError(
                f"{file}: its ages add up to the return, as in a brood table. {advice}"
            )
        notes.warn(f"it has a return, as a brood table does. {advice}", places=[Place(str(file))])


def _from_rows(table: Table, notes: Notes) -> pd.DataFrame:
    """Beside shares, a `count` that is the same in all of a year's rows is its sample."""
    fish = table.frame[table.frame["age"].notna()]
    years = [fish["river"], fish["year"]]
    is_one_count = fish["count"].groupby(years).transform("nunique") <= 1
    shares_differ = fish["share"].groupby(years).transform("nunique") > 1
    by_share = fish["share"].notna() & (fish["count"].isna() | is_one_count & shares_differ)
    total = fish["share"].groupby(years).transform("sum")
    is_whole = ((total - 1).abs() < 0.03) | ((total - 100).abs() < 3) | (total == 0)
    table.warn(
        notes,
        (by_share & ~is_whole).reindex(table.frame.index, fill_value=False),
        "the year's shares do not add up to 1 or 100, and are scaled so that they do.",
    )
    shares = fish["share"] / total
    return fish.assign(
        count=fish["count"].fillna(1).mask(by_share, shares),
        sample=fish["count"].where(by_share),
        is_share=by_share,
        sea_age=_sea_winters(fish),
    )


def _from_columns(table: Table, columns: list[AgeColumn]) -> pd.DataFrame:
    """`count`, in such a file, is the size of the year's sample."""
    frame = table.frame[table.frame["age"].isna()].rename(columns={"count": "sample"})
    if any(column.holds_repeats for column in columns):
        # Beside a column of repeat spawners, the others hold maidens.
        frame["spawned_before"] = frame["spawned_before"].fillna(0.0)
    parts = []
    for column in columns:
        age = frame["smolt_age"] + column.years + 1 if column.is_sea_age else column.years
        part = frame.assign(age=age, count=frame[column.name], is_share=False)
        winters = column.years if column.is_sea_age else column.sea_winters
        part["sea_age"] = float("nan") if winters is None else float(winters)
        if column.holds_repeats:
            part["spawned_before"] = 1.0
        parts.append(part)
    return pd.concat(parts).dropna(subset="count")


def _from_shares(fish: pd.DataFrame, notes: Notes) -> pd.Series:
    """Counts, where a year's numbers are shares or per cent."""
    years = [fish["river"], fish["year"]]
    total = fish["count"].groupby(years).transform("sum")
    has_fractions = (fish["count"] % 1 > 0).groupby(years).transform("any")
    is_share = ((total - 1).abs() < 0.03) & any_by_river(has_fractions, fish)
    is_per_cent = ((total - 100).abs() < 3) & (has_fractions | fish["sample"].notna())
    is_relative = is_share | is_per_cent | fish["is_share"].astype(bool)
    has_no_sample = is_relative & fish["sample"].isna()
    if has_no_sample.any():
        notes.warn(
            "ages are given as shares, so each year is taken to have had "
            f"{ASSUMED_SAMPLE} fish aged. Give the numbers of fish if you have them. Beside a "
            "column for each age, `count` is the number aged.",
            places=[Place(file) for file in fish["file"][has_no_sample].unique()],
        )
    counts = fish["count"] / total * fish["sample"].fillna(ASSUMED_SAMPLE)
    return fish["count"].mask(is_relative, counts)


def _refuse_problems(table: Table, columns: list[AgeColumn]) -> None:
    frame = table.frame
    age_names = [column.name for column in columns]
    has_any_age = frame[["age", *age_names]].notna().any(axis=1)
    files_with_ages = frame["file"][has_any_age].unique()
    ageless = [
        file.name
        for file in table.files
        if {"age", "sea_age"}.isdisjoint(file.columns) and file.name not in files_with_ages
    ]
    if ageless and not (columns and len(ageless) == len(table.files)):
        raise InputError(
            f"{some(ageless)}: no column for `age`, nor a column for each age, such as age_3 and "
            "age_4, 1.2 or 1SW. "
            'Name yours under stock.columns, as in {age: "your header"}, or for each age as in '
            '{age_3: "your header", age_4: "another"}.'
        )
    has_age = frame["age"].notna()
    problems = year_problems(table) + table.problem(
        has_age & ~frame["age"].isin(range(1, OLDEST + 1)),
        f"the age is not a whole number from 1 to {OLDEST}. Give the years from the parents' "
        "spawning to this run, in the file or as in stock.codes: {age: {0: 3}}. For European "
        "ages such as 1.2, write stock.notation: european.",
    )
    for column in columns:
        if not column.is_sea_age and not 1 <= column.years <= OLDEST:
            files = places_named(files_of(table, frame[column.name].notna()))
            problems.append(
                f"{files or 'stock.ages'}: in {column.name}, the age is outside 1 to {OLDEST}. "
                "Give its header its age under stock.columns, or list it under stock.ignore."
            )
    amounts = list(filter(table.has, ("count", "share")))
    if amounts and not columns:
        # Fish of one age may differ in their years in the river and at sea.
        keys = ["river", "year", "age", "spawned_before", "sea_age"]
        problems += given_twice(table, keys, "an age")
        problems += table.problem(
            has_age & frame[amounts].isna().all(axis=1),
            f"{amounts[0]} is empty. {table.remedy_for_gaps(amounts[0])}",
        )
    refuse(problems)


def checked_ages(table: Table, notes: Notes, notation: Notation | None = None) -> pd.DataFrame:
    """Rows of fish, for `by_total_age` and `by_sea_age` to add up."""
    frame = table.frame
    columns = age_columns(table, notation)
    # Beside an age, the smolt age is not needed, and so need not be readable.
    is_needless = table.faults["column"].eq("brood_total") | (
        table.faults["column"].eq("smolt_age") & table.has("age")
    )
    refuse(replace(table, faults=table.faults[~is_needless]).fault_messages())
    amounts = ["count", "share", *(column.name for column in columns)]
    refuse(negatives(table, amounts))
    _ages_from_european(table, notation)
    _ages_from_sea_ages(table, notes)
    _refuse_brood_tables(table, columns, notes)
    _check_headers(table, columns, notation, notes)
    _refuse_problems(table, columns)
    has_age = frame["age"].notna()
    parts = [_from_rows(table, notes)]
    if columns:
        parts.append(_from_columns(table, columns))
        table.warn(
            notes,
            has_age & frame[[column.name for column in columns]].notna().any(axis=1),
            "`age` is used, and not the columns for each age. To use those, write stock.columns: "
            "{age: []}.",
        )
    else:
        table.warn(notes, ~has_age, "there is no age, so these are left out.")
    fish = pd.concat(parts, ignore_index=True)
    fish["count"] = _from_shares(fish, notes)
    is_recorded = fish["spawned_before"].notna()
    fish["repeats_recorded"] = is_recorded.groupby([fish["river"], fish["year"]]).transform("any")
    fish["spawned_before"] = fish["spawned_before"] == 1
    fish["sea_age"] = fish["sea_age"].fillna(fish["age"] - fish["smolt_age"] - 1)
    return fish[fish["count"] > 0].astype({"year": int, "age": int})


def by_total_age(fish: pd.DataFrame) -> pd.DataFrame:
    return fish.groupby(KEYS, as_index=False)["count"].sum()[COLUMNS]


def by_sea_age(fish: pd.DataFrame) -> pd.DataFrame:
    """Only years in which every maiden has a sea age. Repeat spawners need none, and have 0."""
    sea_age = fish["sea_age"].mask(fish["spawned_before"].astype(bool), 0)
    is_known = sea_age.isin(range(OLDEST))
    is_whole_year = is_known.groupby([fish["river"], fish["year"]]).transform("all")
    known = fish.assign(sea_age=sea_age)[is_whole_year.astype(bool)]
    return known.groupby(SEA_KEYS, as_index=False)["count"].sum()[SEA_COLUMNS]
