"""The survey table: its columns, and the codes in them."""

from datetime import date
from pathlib import Path

import pandas as pd

from finnock.messages import Notes, quoted, some
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.rivers import unknown_rivers
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.headers import check_option_names
from finnock.tables.schema import GRAMS, MILLIMETRES
from finnock.tables.table import FileReading, refuse
from finnock.tables.values.cells import is_missing
from finnock.tables.values.dates import FIRST_YEAR, LAST_YEAR, full_year, month_number

_LENGTHS = (
    "fork length",
    "fl",
    "fresh length",
    "length fresh",
    "len",
    "total length",
    "tl",
    "longueur",
)
_WEIGHTS = ("fresh weight", "weight fresh", "wt", "mass", "body weight", "wgt", "poids")
SURVEY = Schema(
    "survey",
    (
        Column("id", "text", synonyms=("fish id", "sample id", "fish no", "individual")),
        Column("river", "text", synonyms=("river name", "river code", "stream", "rivière")),
        Column(
            "date",
            "date",
            synonyms=(
                "capture date",
                "date of capture",
                "catch date",
                "date caught",
                "sample date",
                "datetime",
            ),
        ),
        Column("year", synonyms=("capture year", "catch year", "yr", "année")),
        Column("month", "text", synonyms=("capture month", "catch month", "mois")),
        Column("length", synonyms=_LENGTHS, units=MILLIMETRES),
        Column("weight", synonyms=_WEIGHTS, units=GRAMS),
        Column(
            "thawed_length",
            synonyms=("length thawed", "frozen length"),
            units=MILLIMETRES,
            unit_key="length",
        ),
        Column(
            "thawed_weight",
            synonyms=("weight thawed", "frozen weight"),
            units=GRAMS,
            unit_key="weight",
        ),
        Column("sex", "text", synonyms=("gender", "sexe")),
        Column("age_reliable", "flag", synonyms=("reliable", "reliable age")),
        Column("habitat", "text"),
        Column("species", "text", synonyms=("espèce",)),
        Column("recapture", "text", synonyms=("recaptured", "recap")),
        Column(
            "age_formula",
            "text",
            synonyms=(
                "scale reading",
                "scale formula",
                "ageing formula",
                "age reading",
                "reading",
                "formula",
                "scale age",
                "age",
            ),
        ),
        Column(
            "smolt_age",
            "text",
            synonyms=("freshwater age", "fw age", "river age", "scale smolt age"),
        ),
        Column("sea_winters", "text", synonyms=("sea age", "sw", "scale sea age")),
        Column("indeterminate_marks", "text", synonyms=("im",)),
        Column("spawning_marks", "text", synonyms=("sm",)),
        Column("sea_formula", "text"),
    ),
    section="sea_trout",
    one_of=(
        (("date",), ("year",)),
        (("length",), ("thawed_length",)),
        (("age_formula",), ("smolt_age", "sea_winters"), ("smolt_age", "sea_formula")),
    ),
)
_SEXES = dict.fromkeys(("f", "female", "hen", "femelle", "♀"), "F") | dict.fromkeys(
    ("m", "male", "cock", "mâle", "♂"), "M"
)
_UNSEXED = {"u", "i", "x", "indeterminate", "immature", "not examined", "unsexed"}
_MARINE = {"marine", "sea", "ocean", "coast", "coastal", "offshore", "marine zone"}
_FRESH = {"river", "freshwater", "fresh water", "fresh", "fw", "stream", "lake", "loch", "lough"}


def read_survey(settings: Cleaning, notes: Notes, folder: Path = Path()) -> Table:
    check_option_names((SURVEY,), settings)
    table = read_table(settings.survey, SURVEY, settings, notes, folder)
    problems = []
    for file in table.files:
        rows = table.frame["file"] == file.name
        river = getattr(file.source, "river", None)
        if "river" not in file.columns and (river or settings.river):
            table.frame.loc[rows, "river"] = river or settings.river
        elif "river" not in file.columns:
            problems.append(
                f"{file.name}: no column for `river`. Name yours under sea_trout.columns, as "
                'in {river: "your header"}, or give the river as sea_trout.river.'
            )
        elif river:
            notes.warn(
                f"{file.name}: its column {file.columns['river']} is used, not `river: {river}`."
            )
        _check_separate_columns(table, file, rows, notes)
    refuse(problems)
    species = table.frame["species"].str.casefold().unique()
    if len(named := [name for name in species if not is_missing(name)]) > 1:
        notes.warn(
            f"The survey has several species ({some(named)}), which are modelled as one. Pick "
            "yours with sea_trout.where: {species: ...}."
        )
    return table


def _check_separate_columns(table: Table, file: FileReading, rows: pd.Series, notes: Notes) -> None:
    if "smolt_age" not in file.columns or file.columns.keys().isdisjoint(
        ("sea_winters", "sea_formula")
    ):
        return
    formulas = table.frame.loc[rows, "age_formula"]
    filled = formulas[~formulas.map(is_missing).astype(bool)]
    if filled.str.contains(r"[.,:/](?!0$)").mean() > 0.5:
        return
    # Beside smolt and sea ages, an `age` column of plain numbers is a total and no formula.
    table.frame.loc[rows, "age_formula"] = ""
    if file.columns.keys().isdisjoint(("spawning_marks", "sea_formula")):
        notes.warn(
            f"{file.name} has no spawning_marks or sea_formula column, so all its fish count as "
            "first spawners. If it has one, name it under sea_trout.columns."
        )
    elif "spawning_marks" in file.columns and "age" in file.columns.get("sea_winters", "").lower():
        notes.warn(
            f"{file.name}: {file.columns['sea_winters']} is read as the winters before first "
            "spawning, and the spawning marks are added to it. If it already includes them, "
            "repeat spawners come out too old: give their reading in a sea_formula column."
        )


def river_codes(table: Table, settings: Cleaning, notes: Notes) -> pd.Series:
    """One spelling for each river, whatever its letter case, with merged rivers as one."""
    written = table.frame["river"]
    spellings: dict[str, list[str]] = {}
    for name in written.value_counts(sort=False).sort_values(ascending=False, kind="stable").index:
        spellings.setdefault(name.casefold(), []).append(name)
    codes = {folded: names[0] for folded, names in spellings.items()}
    for names in spellings.values():
        if len(names) > 1:
            notes.tell(f"{some(map(quoted, names))} are taken as one river, {quoted(names[0])}.")
    for merged, members in settings.merge_rivers.items():
        codes |= {name.casefold(): merged for name in (merged, *members)}
        if absent := [name for name in members if name.casefold() not in spellings]:
            notes.warn(f"sea_trout.merge_rivers names {some(absent)}, not found in the survey.")
    # NA and ND can be rivers' codes, but the other ways to write "no value" cannot.
    broken = written.map(is_missing) & ~written.str.fullmatch("[A-Za-z]{2,3}")
    return written.str.casefold().map(codes).mask(broken, "").astype(str)


def capture_times(table: Table, notes: Notes) -> pd.DataFrame:
    """Year and month. A year column comes first, as it may hold the season of a winter catch."""
    frame = table.frame
    stated = frame["year"].replace({short: full_year(f"{short:02d}") for short in range(1, 100)})
    stated = stated.where(stated.between(FIRST_YEAR, LAST_YEAR) & (stated % 1 == 0))
    future = stated.fillna(frame["date_year"]) > date.today().year + 1
    for text in table.problem(future, "the year of capture is in the future. Check the dates."):
        notes.warn(text)
    differing = stated.notna() & frame["date_year"].notna() & (stated != frame["date_year"])
    for text in table.problem(differing, "date and year disagree; the year column was used."):
        notes.warn(text)
    months = {text: _month(text) for text in frame["month"].unique()}
    return pd.DataFrame(
        {
            "year": stated.fillna(frame["date_year"]),
            "month": frame["date"].dt.month.fillna(frame["month"].map(months).astype(float)),
        }
    )


def _month(text: str) -> int | None:
    return (
        int(text)
        if text[:3].isdecimal() and len(text) < 3 and 1 <= int(text) <= 12
        else month_number(text)
    )


def sexes(table: Table, notes: Notes) -> pd.Series:
    codes = table.frame["sex"].str.casefold()
    odd = [c for c in codes.unique() if c not in _SEXES and c not in _UNSEXED and not is_missing(c)]
    for text in table.problem(
        codes.isin(odd), f"sex {some(map(quoted, odd), 4)} is not F or M, and counts as unsexed."
    ):
        notes.warn(text)
    return codes.map(_SEXES).fillna("").astype(str)


def marine_catches(table: Table, rivers: pd.Series, settings: Cleaning, notes: Notes) -> pd.Series:
    codes = table.frame["habitat"].str.casefold()
    odd = [c for c in codes.unique() if c not in _MARINE | _FRESH and not is_missing(c)]
    for text in table.problem(
        codes.isin(odd),
        f"habitat {some(map(quoted, odd), 4)} is neither river nor marine, and counts as river.",
    ):
        notes.warn(text)
    if absent := unknown_rivers(settings.marine_zones, rivers.unique()):
        notes.warn(f"sea_trout.marine_zones names {some(absent)}, not found in the survey.")
    zones = [zone.casefold() for zone in settings.marine_zones]
    return codes.isin(_MARINE) | rivers.str.casefold().isin(zones)


def report_repeats(table: Table, kept: pd.Series, notes: Notes) -> None:
    """Two rows of one fish count as two fish, which the user has to know."""
    frame = table.frame
    ids = frame["id"].where(kept & ~frame["id"].map(is_missing))
    repeated = ids.notna() & ids.duplicated(keep=False)
    for text in table.problem(
        repeated,
        f"the id occurs more than once ({some(map(quoted, ids[repeated].unique()), 4)}). Each row "
        "counts as a fish: remove double entries, and all but the last capture of a fish.",
    ):
        notes.warn(text)
    codes = frame["recapture"].str.casefold()
    flagged = kept & ~codes.map(is_missing) & ~codes.isin(["0", "n", "no", "false", "f"])
    for text in table.problem(
        flagged,
        "marked as recaptures. Each row counts as a fish: to count a fish once, keep only its "
        "last capture.",
    ):
        notes.warn(text)
