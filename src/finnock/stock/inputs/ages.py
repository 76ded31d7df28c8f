"""The ages table, with a row for each age or fish, or with a column for each age."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import InputError, Notes, Place, places_named, some
from finnock.stock.inputs.problems import (
    any_by_river,
    files_of,
    given_twice,
    negatives,
    year_problems,
)
from finnock.stock.inputs.schemas import AGE_COLUMN
from finnock.tables import Table
from finnock.tables.table import refuse

KEYS = ["river", "year", "age", "spawned_before", "repeats_recorded"]
COLUMNS = ["river", "year", "age", "count", "spawned_before", "repeats_recorded"]
OLDEST = 30
ASSUMED_SAMPLE = 100  # fish a year, where ages are given as shares


@dataclass(frozen=True)
class AgeColumn:
    name: str
    age: int
    holds_repeats: bool


def _age_columns(frame: pd.DataFrame) -> list[AgeColumn]:
    columns = []
    for name in frame:
        match = re.fullmatch(AGE_COLUMN, name.replace("_", ""))
        if match:
            age, kind = match.groups(default="maiden")
            columns.append(AgeColumn(name, int(age), holds_repeats=not kind.startswith("m")))
    return columns


def _from_columns(table: Table, columns: list[AgeColumn]) -> pd.DataFrame:
    """`count`, in such a file, is the size of the year's sample."""
    frame = table.frame[table.frame["age"].isna()].rename(columns={"count": "sample"})
    if any(column.holds_repeats for column in columns):
        # Beside a column of repeat spawners, the others hold maidens.
        frame["spawned_before"] = frame["spawned_before"].fillna(0.0)
    parts = []
    for column in columns:
        part = frame.assign(age=column.age, count=frame[column.name])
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
    is_relative = is_share | is_per_cent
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
        if "age" not in file.columns and file.name not in files_with_ages
    ]
    if ageless and not (columns and len(ageless) == len(table.files)):
        raise InputError(
            f"{some(ageless)}: no column for `age`, nor a column for each age, such as age_3 and "
            "age_4. "
            "Ages run from the parents' spawning, so classes such as 1SW and MSW do not tell them. "
            'Name yours under stock.columns, as in {age: "your header"}, or for each age as in '
            '{age_3: "your header", age_4: "another"}.'
        )
    has_age = frame["age"].notna()
    refuse(table.fault_messages())
    refuse(negatives(table, ["count"] + [column.name for column in columns]))
    problems = year_problems(table) + table.problem(
        has_age & ~frame["age"].isin(range(1, OLDEST + 1)),
        f"the age is not a whole number from 1 to {OLDEST}. Give the years from the parents' "
        "spawning to this run, in the file or as in stock.codes: {age: {0: 3}}.",
    )
    for column in columns:
        if not 1 <= column.age <= OLDEST:
            files = places_named(files_of(table, frame[column.name].notna()))
            problems.append(
                f"{files or 'stock.ages'}: in {column.name}, the age is outside 1 to {OLDEST}. "
                "Give its header its age under stock.columns, or list it under stock.ignore."
            )
    if table.has("count") and not columns:
        problems += given_twice(table, ["river", "year", "age", "spawned_before"], "an age")
        problems += table.problem(
            has_age & frame["count"].isna(), f"count is empty. {table.remedy_for_gaps('count')}"
        )
    refuse(problems)


def checked_ages(table: Table, notes: Notes) -> pd.DataFrame:
    frame = table.frame
    columns = _age_columns(frame)
    _refuse_problems(table, columns)
    has_age = frame["age"].notna()
    parts = [frame.assign(count=frame["count"].fillna(1), sample=np.nan)[has_age]]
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
    fish = fish[fish["count"] > 0].astype({"year": int, "age": int})
    return fish.groupby(KEYS, as_index=False)["count"].sum()[COLUMNS]
