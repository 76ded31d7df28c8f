"""Reading and checking all of the brown trout inputs."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from finnock.brown_trout.inputs.catches import read_catches
from finnock.brown_trout.inputs.columns import CATCHES
from finnock.brown_trout.inputs.flow import FLOW, flood_velocities
from finnock.brown_trout.inputs.habitat import HABITAT, check_what_ifs, reach_covariates
from finnock.brown_trout.inputs.surveys import describe_surveys
from finnock.brown_trout.settings import Inputs, Outlook
from finnock.messages import Notes, all_or_problems, joined_labels
from finnock.tables import read_table
from finnock.tables.doubts.slips import check_option_names
from finnock.tables.table import respelled


@dataclass(frozen=True)
class Checked:
    """`habitat` has a row for each reach. `velocities` has reach, cohort and v10."""

    catches: pd.DataFrame
    lengths: pd.DataFrame
    habitat: pd.DataFrame
    velocities: pd.DataFrame
    origin: str


def check_inputs(settings: Inputs, notes: Notes, folder: Path = Path()) -> Checked:
    check_option_names((CATCHES, HABITAT, FLOW), settings)
    read, habitat, flow = all_or_problems(
        lambda: read_catches(settings, notes, folder),
        lambda: settings.habitat and read_table(settings.habitat, HABITAT, settings, notes, folder),
        lambda: settings.flow and read_table(settings.flow, FLOW, settings, notes, folder),
    )
    catches = read.counts
    reaches = pd.Series(catches["reach"].unique(), name="reach")
    for table in filter(None, (habitat, flow)):
        table.frame["reach"] = respelled(table.frame["reach"], reaches)
    covariates, velocities = all_or_problems(
        lambda: (
            reach_covariates(habitat, reaches, settings, notes) if habitat else reaches.to_frame()
        ),
        lambda: (
            flood_velocities(flow, catches, settings, notes)
            if flow
            else pd.DataFrame(columns=["reach", "cohort", "v10"])
        ),
    )
    describe_surveys(catches, settings, notes)
    if isinstance(settings, Outlook):  # `finnock check` passes the whole section
        check_what_ifs(settings, covariates.columns.drop("reach"))
    origin = joined_labels(read.origin, *(table.origin for table in (habitat, flow) if table))
    return Checked(catches, read.lengths, covariates, velocities, origin)
