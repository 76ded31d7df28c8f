"""Reading and checking all of the grayling inputs."""

from pathlib import Path

import pandas as pd

from finnock.grayling.calibration.fitting import counts_to_fit
from finnock.grayling.inputs.columns import record_schema
from finnock.grayling.inputs.observed import OBSERVED, read_observed
from finnock.grayling.inputs.record import read_record
from finnock.grayling.settings import Calibration, Record
from finnock.messages import Notes, all_or_problems, joined_labels
from finnock.tables.doubts.slips import check_option_names


def check_inputs(
    settings: Record, notes: Notes, folder: Path = Path()
) -> tuple[pd.DataFrame, pd.DataFrame, str]:
    """The daily record, the observed counts, and their label."""
    check_option_names((record_schema(settings), OBSERVED), settings)
    (record, origin), (observed, counts_origin) = all_or_problems(
        lambda: read_record(settings, notes, folder), lambda: read_observed(settings, notes, folder)
    )
    if isinstance(settings, Calibration) and settings.calibrate:  # as for `finnock check`
        counts_to_fit(record, observed, settings)
    return record, observed, joined_labels(origin, counts_origin)
