"""Counts from the river, as one row for each day and age class."""

from pathlib import Path

import pandas as pd

from finnock.grayling.settings import AGES, STEP_DAYS, Record
from finnock.messages import Notes
from finnock.tables import Column, Schema, read_table
from finnock.tables.table import refuse

OBSERVED = Schema(
    "observed",
    (
        Column("date", "date"),
        Column("year"),
        Column("age", "text", synonyms=("age class",)),
        Column("count", synonyms=("number", "n", "estimate", "abundance", "observed")),
        *(Column(age) for age in AGES),
        Column("adults"),
    ),
    section="grayling",
    one_of=((("date",), ("year",)), (("age", "count"), *((name,) for name in (*AGES, "adults")))),
)
_CLASSES = {f"{age}{plus}": f"age_{age}" for age in range(5) for plus in ("", "+", ".0")}
_CLASSES |= {"adult": "adults", "adults": "adults", "juvenile": "age_1", "juveniles": "age_1"}
_COLUMNS = ["date", "year", "age_class", "observed"]


def read_observed(
    settings: Record, notes: Notes, folder: Path = Path()
) -> tuple[pd.DataFrame, str]:
    """date (empty where only the year is known), year, age_class and observed; and the label."""
    if not settings.observed:
        return pd.DataFrame(columns=_COLUMNS), ""
    table = read_table(settings.observed, OBSERVED, settings, notes, folder)
    frame = table.frame.assign(year=table.frame["date_year"].fillna(table.frame["year"]))
    classes = frame["age"].str.casefold().map(_CLASSES)
    counts = ["count", *AGES, "adults"]
    refuse(
        table.fault_messages()
        + table.problem(~frame["year"].between(1800, 2200), "there is no date or year. Fill it in.")
        + table.problem(frame["count"].notna() & classes.isna(), "age must be 0 to 4, or adults.")
        + table.problem((frame[counts] < 0).any(axis=1), "a count is negative. Correct it.")
    )
    table.warn(notes, frame[counts].isna().all(axis=1), "no count, so not used.")
    parts = [frame.assign(age_class=classes, observed=frame["count"])]
    parts += [frame.assign(age_class=name, observed=frame[name]) for name in counts[1:]]
    observed = pd.concat(parts).dropna(subset="observed")
    return observed[_COLUMNS].astype({"year": int}), table.origin


def placed(observed: pd.DataFrame, start: pd.Timestamp, steps: int, census: str) -> pd.DataFrame:
    """The counts within the period, each with the `step` of its day or its year's census."""
    census_days = pd.to_datetime(observed["year"].astype(str) + f"-{census}")
    dates = pd.to_datetime(observed["date"]).fillna(census_days)
    counts = observed.assign(date=dates, step=(dates - start).dt.days // STEP_DAYS)
    return counts[counts["step"].between(0, steps - 1)]
