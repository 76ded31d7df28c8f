"""Survey files to one table, with a river for each row."""

from pathlib import Path

import pandas as pd

from finnock.messages import Notes, some
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.columns import SURVEY
from finnock.tables import Table, read_table
from finnock.tables.headers import check_option_names
from finnock.tables.table import FileReading, refuse
from finnock.tables.values.cells import is_missing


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
