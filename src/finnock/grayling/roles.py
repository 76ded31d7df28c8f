"""The grayling's tables, as `finnock init` tries files against them."""

from pathlib import Path

from finnock.grayling.inputs.columns import RECORD
from finnock.grayling.inputs.exports import read_exports
from finnock.grayling.inputs.observed import OBSERVED
from finnock.grayling.settings import Record
from finnock.messages import Notes
from finnock.tables import Table
from finnock.tables.roles import Role


def _read_record(settings: Record, folder: Path) -> Table:
    table, _ = read_exports(settings, Notes(), folder)
    return table


ROLES = (Role(RECORD, starts_branch=True, read=_read_record), Role(OBSERVED))
