"""What can be wrong in any of the stock's tables."""

import pandas as pd

from finnock.tables import Table

MOST_YEARS = 300


def year_problems(table: Table) -> list[str]:
    years = table.frame["year"]
    usual = years.groupby(table.frame["river"]).transform("median")
    return (
        table.gaps("year")
        + table.problem(years % 1 > 0, "the year is not a whole number. Correct it.")
        + table.problem(
            (years - usual).abs() > MOST_YEARS / 2,
            f"the year is over {MOST_YEARS // 2} years from the river's others. Correct it, and "
            "write all years with four digits.",
        )
    )


def given_twice(table: Table, keys: list[str], what: str) -> list[str]:
    frame = table.frame
    return table.problem(
        frame.duplicated(keys, keep=False) & frame[keys].notna().all(axis=1),
        f"{what} is given twice. Keep one row, or add them up if they are parts of one river.",
    )


def negatives(table: Table, columns: list[str]) -> list[str]:
    problems = []
    for name in columns:
        problems += table.problem(
            table.frame[name] < 0,
            f"{name} is negative. Correct it, or if it stands for no value, list it under "
            f"stock.missing.{name}.",
        )
    return problems


def bound_problems(table: Table, name: str) -> list[str]:
    value = table.frame[name]
    low = table.frame[f"{name}_low"]
    high = table.frame[f"{name}_high"]
    return (
        table.problem(
            value.notna() & (low.isna() != high.isna()),
            f"only one of {name}_low and {name}_high is given. Give both, or neither.",
        )
        + table.problem(
            value.isna() & low.notna() & high.notna(),
            f"{name} has limits but no value. Fill in the best estimate.",
        )
        + table.problem(
            (low > value) | (high < value),
            f"{name} does not lie between {name}_low and {name}_high. Give them as values in "
            "the same unit, not as differences or multipliers.",
        )
    )


def any_by_river(marked: pd.Series, frame: pd.DataFrame) -> pd.Series:
    """For each row, whether any row of its river is marked."""
    return marked.groupby(frame["river"]).transform("any")
