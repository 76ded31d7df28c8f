"""Survey files to one table, with a river for each row."""

from pathlib import Path

from finnock.messages import Notes
from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.columns import SURVEY
from finnock.tables import Table, read_table
from finnock.tables.doubts.slips import check_option_names


def read_survey(settings: Cleaning, notes: Notes, folder: Path = Path()) -> Table:
    check_option_names((SURVEY,), settings)
    return read_table(settings.survey, SURVEY, settings, notes, folder)
