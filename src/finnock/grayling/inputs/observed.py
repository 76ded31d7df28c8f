"""Counts from the river, as one row for each day and age class."""

from pathlib import Path

import pandas as pd

from finnock.grayling.inputs.exports import as_setting
from finnock.grayling.settings import AGES, STEP_DAYS, Record
from finnock.messages import Notes, quoted, some
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.schema import Absence
from finnock.tables.table import refuse

_NOT_COMPARED = Absence("that age is not compared with the model", listed=False, unless=("count",))
OBSERVED = Schema(
    "observed",
    (
        Column("date", "date", absence=Absence("fish were counted on the day of the census")),
        Column("year", absence=Absence("the date gives the year", listed=False, unless=("date",))),
        Column(
            "age",
            "text",
            synonyms=("age class",),
            absence=Absence("`count` cannot be used", listed=False, only_with=("count",)),
        ),
        Column(
            "count",
            synonyms=("number", "n", "estimate", "abundance", "observed"),
            absence=Absence("`age` is not used", listed=False, only_with=("age",)),
            family=r"count(?!r?y)|catch(?!ment)",
            adds_up_to="count",
        ),
        Column("adults", absence=_NOT_COMPARED),
        *(Column(age, absence=_NOT_COMPARED) for age in AGES),
    ),
    section="grayling",
    # Remedies go beside this table's path: under `grayling`, one for `date` would hit the record.
    own_options=True,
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
    undated = ~frame["year"].between(1800, 2200)
    ageless = frame["count"].notna() & classes.isna()
    problems = table.fault_messages() + _several_species(table)
    remedy = table.remedy_for_gaps("date" if table.has("date") else "year")
    problems += table.problem(undated, f"there is no date or year. {remedy}")
    if ageless.any():
        age = as_setting(frame["age"][ageless].iloc[0])
        problems += table.problem(
            ageless,
            "age must be 0 to 4, or adults. Say what yours means, as in grayling.observed.codes: "
            f"{{age: {{{age}: adults}}}}, or leave it out with grayling.observed.where_not: "
            f"{{age: {age}}}.",
        )
    for name in counts:
        problems += table.problem(
            frame[name] < 0,
            "a count is negative. Correct it or, if it stands for no count, set "
            f"grayling.observed.missing: {{{name}: {frame[name].min():g}}}.",
        )
    refuse(problems)

    uncounted = frame[counts].isna().all(axis=1)
    table.warn(notes, uncounted, "no count, so not used.")
    table.warn(
        notes,
        ~uncounted & frame["count"].isna() & (frame["age"] != ""),
        "`age` is not used, as there is no `count` beside it.",
    )
    table.warn(
        notes,
        table.frame["year"].notna() & (table.frame["year"] != frame["year"]),
        "the year is not that of the date, which is used.",
    )
    parts = [frame.assign(age_class=classes, observed=frame["count"])]
    parts += [frame.assign(age_class=name, observed=frame[name]) for name in counts[1:]]
    observed = pd.concat(parts).dropna(subset="observed")
    if observed.duplicated(["date", "year", "age_class"]).any():
        notes.assume("counts of one day and age are repeats, and not parts of a total")
    return observed[_COLUMNS].astype({"year": int}), table.origin


def _several_species(table: Table) -> list[str]:
    species = table.frame["species"][table.frame["species"] != ""]
    if species.str.casefold().nunique() < 2:
        return []
    names = list(species.unique())
    likeliest = next((name for name in names if "grayling" in name.casefold()), names[0])
    return [
        f"{some(file.name for file in table.files)}: the counts are of several species "
        f"({some(map(quoted, names))}). Pick one, as in grayling.observed.where: "
        f"{as_setting({'species': likeliest})}."
    ]


def placed(observed: pd.DataFrame, start: pd.Timestamp, steps: int, census: str) -> pd.DataFrame:
    """The counts within the period, each with the `step` of its day or its year's census."""
    census_days = pd.to_datetime(observed["year"].astype(str) + f"-{census}")
    dates = pd.to_datetime(observed["date"]).fillna(census_days)
    counts = observed.assign(date=dates, step=(dates - start).dt.days // STEP_DAYS)
    return counts[counts["step"].between(0, steps - 1)]
