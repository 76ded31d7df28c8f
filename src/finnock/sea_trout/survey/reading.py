"""Survey files to one table, with a river for each row."""

from pathlib import Path

from finnock.messages import Notes, Place
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.columns import SURVEY
from finnock.tables import Table, read_table
from finnock.tables.doubts.slips import check_option_names
from finnock.tables.table import refuse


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
                f"its column {file.columns['river']} is used, not `river: {river}`.",
                places=[Place(file.name)],
            )
    refuse(problems)
    return table
