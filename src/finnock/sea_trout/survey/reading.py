"""Survey files to one table, with a river for each row."""

from pathlib import Path

from finnock.messages import Notes
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.columns import SURVEY
from finnock.tables import Table, read_table
from finnock.tables.doubts.slips import check_option_names
from finnock.tables.table import refuse


def read_survey(settings: Cleaning, notes: Notes, folder: Path = Path()) -> Table:
    check_option_names((SURVEY,), settings)
    table = read_table(settings.survey, SURVEY, settings, notes, folder)
    refuse(
        [
            f"{file.name}: no column for `river`. Name yours under sea_trout.columns, as "
            'in {river: "your header"}, or give the river as sea_trout.river.'
            for file in table.files
            if "river" not in file.columns
        ]
    )
    return table
