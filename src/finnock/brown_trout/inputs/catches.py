"""Removal catches, in long form or with a column for each pass, to one row a class and pass."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.seasons import trout_time
from finnock.brown_trout.settings import ADULT, OLDER, YEARLING, YOUNG, Inputs
from finnock.messages import Notes, counted, quoted, some
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.schema import SQUARE_METRES
from finnock.tables.table import refuse

MOST_PASSES = 10
PASSES = [f"pass_{number}" for number in range(1, MOST_PASSES + 1)]
REACH = Column("reach", "text", True, ("site", "station", "reach id", "sector", "secteur"))
DATE = Column("date", "date", True, ("survey date",))
CATCHES = Schema(
    "catches",
    (
        REACH,
        DATE,
        Column("age_class", "text", True, ("age", "age group", "class", "stage")),
        Column("area_m2", required=True, synonyms=("area", "surface"), units=SQUARE_METRES),
        Column("pass", synonyms=("run", "pass number", "passage")),
        Column("count", synonyms=("catch", "n", "number")),
        *(
            Column(name, synonyms=tuple(f"{word} {number}" for word in ("run", "catch", "p", "c")))
            for number, name in enumerate(PASSES, 1)
        ),
        Column("species", "text", synonyms=("espèce",)),
    ),
    section="brown_trout",
    one_of=((("pass", "count"), ("pass_1", "pass_2")),),
)
_CLASS_CODES = {
    YOUNG: r"0\+?|yoy|fry",
    YEARLING: r"1\+?",
    ADULT: r"adults?|ad|(>=|≥)?2\+*|[3-9]\+*|>1\+",
    OLDER: r"older|>0\+|(>=|≥)1\+?|1\+\+",
}
_SURVEY = ["reach", "date"]


def read_catches(settings: Inputs, notes: Notes, folder: Path) -> tuple[pd.DataFrame, str]:
    """reach, date, age_class, pass, count and area_m2, with every fished pass; and the label."""
    table = read_table(settings.catches, CATCHES, settings, notes, folder)
    frame = table.frame
    frame["date"] = frame["date"].dt.normalize()
    frame["reach"] = frame.groupby(frame["reach"].str.casefold())["reach"].transform("first")
    codes = (
        frame["age_class"]
        .str.normalize("NFKC")
        .str.casefold()
        .str.replace(r" |\.0?$", "", regex=True)
    )
    classes = codes.map({code: _age_class(code) for code in codes.unique()})
    refuse(
        table.fault_messages()
        + table.gaps("reach", "date", "age_class", "area_m2")
        + _cell_problems(table, classes)
    )
    rows = _long(table, notes).assign(code=codes, age_class=classes)
    refuse(_survey_problems(table, rows))
    totals = rows.groupby([*_SURVEY, "age_class", "pass"], sort=False)["count"].sum(min_count=1)
    catches = _with_absent_rows(totals.reset_index(), settings, notes)
    catches = catches.join(rows.groupby(_SURVEY)["area_m2"].first(), on=_SURVEY)
    if not catches["pass"].max() >= 2:
        refuse(
            [
                f"{table.files[0].name}: no survey has a second pass, so catchability is unknown. "
                "Add the later passes."
            ]
        )
    _report_outliers(table, rows, notes)
    order = [*_SURVEY, "age_class", "pass"]
    return catches.astype({"pass": int, "count": int}).sort_values(
        order, ignore_index=True
    ), table.origin


def _age_class(code: str) -> str:
    return next((name for name, pattern in _CLASS_CODES.items() if re.fullmatch(pattern, code)), "")


def _cell_problems(table: Table, classes: pd.Series) -> list[str]:
    frame = table.frame
    unknown = (classes == "") & (frame["age_class"] != "")
    counts, filled = frame[["count", *PASSES]], frame[PASSES].notna()
    species = frame["species"].str.casefold().unique()
    holes = (~filled & filled.iloc[:, ::-1].cummax(axis=1)[PASSES]).any(axis=1)
    return [
        *table.problem(
            unknown,
            f"age class {some(map(quoted, frame['age_class'][unknown].unique()))} is not 0+, 1+, "
            "adult or older (1+ and adults pooled).",
        ),
        *table.problem(
            ((counts < 0) | (counts % 1 > 0) | (counts > 1e6)).any(axis=1),
            "a count must be a whole number of fish, from 0 to 1,000,000.",
        ),
        *table.problem(frame["area_m2"] <= 0, "the area must be above 0."),
        *table.problem(
            frame["count"].notna() & ~frame["pass"].isin(range(1, MOST_PASSES + 1)),
            f"pass must be a whole number from 1 to {MOST_PASSES}.",
        ),
        *table.problem(
            holes, "a pass is empty although a later one is filled. Enter 0 if it caught nothing."
        ),
        *[
            f"{table.files[0].name}: there are several species "
            f"({some(frame['species'].unique())}). "
            "Pick the trout with brown_trout.where: {species: ...}."
        ]
        * (len(set(species) - {""}) > 1),
    ]


def _long(table: Table, notes: Notes) -> pd.DataFrame:
    """Keeps the table's index, for messages. A row that says a pass has no count keeps NaN."""
    frame, keys = table.frame, [*_SURVEY, "area_m2"]
    wide = frame[PASSES].notna().any(axis=1)
    for text in table.problem(
        ~wide & frame["count"].isna(), "there is no count, so it is read as not fished."
    ):
        notes.warn(text)
    parts = [frame.loc[~wide, [*keys, "pass", "count"]]]
    parts += [
        frame.loc[wide, keys].assign(**{"pass": number, "count": frame.loc[wide, name]})
        for number, name in enumerate(PASSES, 1)
        if frame[name].notna().any()
    ]
    return pd.concat(parts).fillna({"pass": 1})


def _survey_problems(table: Table, rows: pd.DataFrame) -> list[str]:
    surveys = rows.groupby(_SURVEY)["age_class"]
    pooled, split = (
        surveys.transform(lambda c, names=names: c.isin(names).any())
        for names in ([OLDER], [YEARLING, ADULT])
    )
    faults = {
        "the same reach, date, age class and pass occur twice. Add them up, "
        "or remove one.": rows.duplicated([*_SURVEY, "code", "pass"], keep=False),
        "one survey has different areas. Give all its rows the same.": rows.groupby(_SURVEY)[
            "area_m2"
        ].transform("nunique")
        > 1,
        "one survey has `older` beside 1+ or adults, which it includes. Keep one "
        "or the other.": pooled & split,
    }
    return [
        f"{table.places(rows.index[marked])}: {text}"
        for text, marked in faults.items()
        if marked.any()
    ]


def _with_absent_rows(totals: pd.DataFrame, settings: Inputs, notes: Notes) -> pd.DataFrame:
    """Add zero catches for the rows that a survey lacks, and say how each absence was read."""
    known = {(row[0], row[1], row[2], row[3]): row[4] for row in totals.itertuples(index=False)}
    recorded, rows = set(totals["age_class"]), []
    listed = totals.groupby(_SURVEY, sort=False)["age_class"].agg(set)
    last_passes = totals.dropna().groupby(_SURVEY)["pass"].max().to_dict()
    cohorts = trout_time(totals["date"], settings)["cohort"]
    cohort_of = dict(zip(totals["date"], cohorts, strict=True))
    in_year = totals.groupby(["reach", cohorts])["age_class"].agg(set).to_dict()
    zero_passes = zero_classes = unrecorded = 0
    for (reach, date), present in listed.items():
        pooled = OLDER in present or recorded.isdisjoint((YEARLING, ADULT))
        split_unknown = OLDER in recorded and present.isdisjoint((YEARLING, ADULT))
        expected = {YOUNG, OLDER} if pooled or split_unknown else {YOUNG, YEARLING, ADULT}
        for age_class in expected & recorded:
            if age_class not in present:
                # A class caught on another day that year was not looked for on this one.
                if (
                    settings.absent_classes != "zero"
                    or age_class in in_year[reach, cohort_of[date]]
                ):
                    unrecorded += 1
                    continue
                zero_classes += 1
            for run in range(1, int(last_passes.get((reach, date), 0)) + 1):
                zero_passes += age_class in present and (reach, date, age_class, run) not in known
                if np.isnan(count := known.get((reach, date, age_class, run), 0)):
                    break
                rows.append((reach, date, age_class, run, count))
    notes.tell("Passes after a survey's last recorded one are read as not fished.")
    readings = {
        f"{counted(zero_passes, 'row')} absent from a pass that was fished: read "
        "as zero catch.": zero_passes,
        f"{counted(zero_classes, 'time')} a survey lacks a whole age class: read as zero "
        "catch. If those fish were not recorded, set brown_trout.absent_classes: "
        "not_recorded.": zero_classes,
        f"{counted(unrecorded, 'time')} a survey lacks a whole age class and is read as "
        "not recorded, by that setting or since the class was caught on another "
        "day that year.": unrecorded,
    }
    for text, count in readings.items():
        if count:
            notes.warn(text)
    return pd.DataFrame(rows, columns=totals.columns)


def _report_outliers(table: Table, rows: pd.DataFrame, notes: Notes) -> None:
    counts = rows["count"].dropna().sort_values()
    if len(counts) > 20 and counts.iloc[-1] > 5 * max(counts.iloc[-2], 20):
        notes.warn(
            f"{table.places(counts.index[-1:])}: a catch of {counts.iloc[-1]:,.0f} is "
            f"far above the next largest, {counts.iloc[-2]:,.0f}. It is kept; check it."
        )
