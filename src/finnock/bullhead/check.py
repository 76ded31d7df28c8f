"""Reading and checking all of the bullhead inputs."""

from pathlib import Path

import pandas as pd

from finnock.bullhead.inputs.reading import read_network
from finnock.bullhead.inputs.schemas import LINKS, PATCHES
from finnock.bullhead.settings import Inputs
from finnock.messages import Notes
from finnock.tables.doubts.slips import check_option_names


def check_inputs(
    settings: Inputs, notes: Notes, folder: Path = Path()
) -> tuple[pd.DataFrame, pd.DataFrame, str]:
    """The patches, the links, and their label."""
    check_option_names((PATCHES, LINKS), settings)
    return read_network(settings, notes, folder)
