"""Daily velocities to the size of each spring's floods."""

import pandas as pd

from finnock.brown_trout.inputs.columns import DATE, REACH
from finnock.brown_trout.inputs.seasons import (
    cohort_spans,
    emergence_days,
    emergence_months,
    trout_time,
)
from finnock.brown_trout.settings import Inputs
from finnock.messages import Notes, Place, some
from finnock.tables import Column, Schema, Table
from finnock.tables.schema import METRES_A_SECOND
from finnock.tables.table import refuse

FLOW = Schema(
    "flow",
    (
        REACH,
        DATE,
        Column("velocity", required=True, synonyms=("mean velocity", "v"), units=METRES_A_SECOND),
    ),
    section="brown_trout",
)
_FASTEST_USUAL_VELOCITY = 3  # m/s
_ROUNDING = 1e-9  # months; keeps out the day after emergence


def flood_velocities(
    flow: Table, catches: pd.DataFrame, settings: Inputs, notes: Notes
) -> pd.DataFrame:
    """V10, the velocity exceeded on 10% of emergence days, where half of those days are known."""
    _refuse_impossible(flow)
    file = flow.files[0].name
    frame = flow.frame.assign(date=flow.frame["date"].dt.normalize())
    frame = frame[frame["reach"].isin(catches["reach"])]
    days = frame.groupby(["reach", "date"])["velocity"].mean().dropna().reset_index()
    days = days.join(trout_time(days["date"], settings))
    in_emergence = days[days["months"] < emergence_months(settings) - _ROUNDING]
    by_year = in_emergence.groupby(["reach", "cohort"])["velocity"]
    v10 = by_year.quantile(0.9)[by_year.size() >= emergence_days(settings) / 2].rename("v10")
    if v10.empty:
        refuse(
            [
                f"{file}: no reach of the catches has velocities for half of the days of emergence "
                f"({' to '.join(settings.emergence)}). Check the reach names and "
                "brown_trout.emergence."
            ]
        )
    gaps = [
        f"{reach} {year}"
        for reach, first, last in cohort_spans(catches, settings).itertuples()
        for year in range(first + 1, last + 1)
        if (reach, year) not in v10.index
    ]
    if gaps:
        notes.warn(
            f"too few velocities during emergence for {some(gaps)}. Each gets its reach's "
            "median V10, or else that of all reaches, which weakens the flood effect.",
            places=[Place(file)],
        )
    return v10.reset_index()


def _refuse_impossible(flow: Table) -> None:
    velocity = flow.frame["velocity"]
    problems = flow.fault_messages() + flow.gaps("reach", "date")
    problems += flow.problem(
        velocity < 0,
        "a velocity cannot be negative. If it marks a gap, list it under brown_trout.missing, as "
        "in {velocity: -9}.",
    )
    if velocity.median() > _FASTEST_USUAL_VELOCITY:
        problems.append(
            f"{flow.files[0].name}: the typical velocity is {velocity.median():.3g} m/s. If it "
            "is in cm/s, set brown_trout.units: {velocity: cm/s}. A discharge cannot "
            "stand in for it."
        )
    refuse(problems)
