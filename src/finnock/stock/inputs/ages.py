"""The ages table, with a row for each age or fish, or with a column for each age."""

import re

import numpy as np
import pandas as pd

from finnock.messages import InputError, Notes
from finnock.stock.inputs.problems import any_by_river, given_twice, negatives, year_problems
from finnock.stock.inputs.schemas import AGE_COLUMN
from finnock.tables import Table
from finnock.tables.table import refuse

KEYS = ["river", "year", "age", "spawned_before", "repeats_recorded"]
COLUMNS = [*KEYS[:3], "count", *KEYS[3:]]
OLDEST, SHARES_WORTH = 30, 100


def _age_columns(frame: pd.DataFrame) -> dict[str, tuple[int, bool]]:
    """Each such column's age, and whether it holds repeat spawners."""
    found = {name: re.fullmatch(AGE_COLUMN, name.replace("_", "")) for name in frame}
    return {n: (int(m[1]), (m[2] or "m")[0] != "m") for n, m in found.items() if m}


def _from_columns(table: Table, columns: dict[str, tuple[int, bool]]) -> pd.DataFrame:
    """`count`, in such a file, is the size of the year's sample."""
    frame = table.frame[table.frame["age"].isna()].rename(columns={"count": "sample"})
    told = np.nan if not any(repeat for _, repeat in columns.values()) else 0.0
    parts = [
        frame.assign(
            age=age,
            count=frame[name],
            spawned_before=1.0 if repeat else frame["spawned_before"].fillna(told),
        )
        for name, (age, repeat) in columns.items()
    ]
    return pd.concat(parts).dropna(subset="count")


def _from_shares(fish: pd.DataFrame, name: str, notes: Notes) -> pd.Series:
    """Counts, where a year's numbers are shares or per cent."""
    years = [fish["river"], fish["year"]]
    total = fish["count"].groupby(years).transform("sum")
    broken = (fish["count"] % 1 > 0).groupby(years).transform("any")
    shares = (total - 1).abs().lt(0.03) & any_by_river(broken, fish)
    shares |= (total - 100).abs().lt(3) & (broken | fish["sample"].notna())
    if (shares & fish["sample"].isna()).any():
        notes.warn(
            f"{name}: ages are given as shares, so each year is taken to have had "
            f"{SHARES_WORTH} fish aged. Give the numbers of fish if you have them."
        )
    return fish["count"].mask(shares, fish["count"] / total * fish["sample"].fillna(SHARES_WORTH))


def checked_ages(table: Table, notes: Notes) -> pd.DataFrame:
    frame, columns, name = table.frame, _age_columns(table.frame), table.files[0].name
    if not columns and not table.has("age"):
        raise InputError(
            f"{name}: no column for `age`, nor a column for each age, such as age_3 and age_4. "
            "Ages run from the parents' spawning, so classes such as 1SW and MSW will not do. "
            'Name yours under stock.columns, as in {age: "your header"}.'
        )
    by_row = frame["age"].notna()
    refuse(table.fault_messages() or negatives(table, ["count", *columns]))
    problems = year_problems(table) + table.problem(
        by_row & ~frame["age"].isin(range(1, OLDEST + 1)),
        f"the age is not a whole number from 1 to {OLDEST}. Give the years from the parents' "
        "spawning to this run.",
    )
    if any(not 1 <= age <= OLDEST for age, _ in columns.values()):
        problems.append(f"{name}: a column's age is outside 1 to {OLDEST}. Rename or remove it.")
    if table.has("count") and not columns:
        problems += given_twice(table, ["river", "year", "age", "spawned_before"], "an age")
        problems += table.problem(by_row & frame["count"].isna(), "count is empty. Fill it in.")
    refuse(problems)
    if not columns:
        for text in table.problem(~by_row, "there is no age, so these are left out."):
            notes.warn(text)
    rows = frame.assign(count=frame["count"].fillna(1), sample=np.nan)[by_row]
    fish = pd.concat([rows, *([_from_columns(table, columns)] if columns else [])])
    fish = fish.reset_index(drop=True)
    fish["count"] = _from_shares(fish, name, notes)
    told = fish["spawned_before"].notna().groupby([fish["river"], fish["year"]]).transform("any")
    fish = fish.assign(spawned_before=fish["spawned_before"] == 1, repeats_recorded=told)
    fish = fish[fish["count"] > 0].astype({"year": int, "age": int})
    return fish.groupby(KEYS, as_index=False)["count"].sum()[COLUMNS]
