"""Reading and checking all of the brown trout inputs."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from finnock.brown_trout.inputs.catches import CATCHES, DATE, REACH, read_catches
from finnock.brown_trout.inputs.seasons import emergence_days, emergence_months, trout_time
from finnock.brown_trout.settings import ADULT, OLDER, YEARLING, YOUNG, Inputs, Outlook
from finnock.messages import Notes, all_or_problems, counted, joined_labels, quoted, some
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.covariates import covariate_columns
from finnock.tables.headers import check_option_names, words
from finnock.tables.schema import METRES_A_SECOND, ORIGIN
from finnock.tables.table import WHOLE_ROW, refuse, respelled

HABITAT = Schema("habitat", (REACH,), section="brown_trout", extra=".+")
FLOW = Schema(
    "flow",
    (
        REACH,
        DATE,
        Column("velocity", required=True, synonyms=("mean velocity", "v"), units=METRES_A_SECOND),
    ),
    section="brown_trout",
)
_FASTEST_USUAL_VELOCITY = 3
_MOST_COVARIATES = 12


@dataclass(frozen=True)
class Checked:
    """`habitat` has a row for each reach. `velocities` has reach, cohort and v10."""

    catches: pd.DataFrame
    habitat: pd.DataFrame
    velocities: pd.DataFrame
    origin: str


def covariate_name(text: str) -> str:
    return "_".join(words(text))


def check_what_ifs(settings: Outlook, covariates: pd.Index) -> None:
    refuse(
        [
            f'config, brown_trout.scenarios.{name}: "{given}" is not a covariate. '
            f"Remove it, or use one of the habitat table's: {some(covariates) or 'there are none'}."
            for name, scenario in settings.scenarios.items()
            for given in scenario.covariates
            if covariate_name(given) not in covariates
        ]
    )


def check_inputs(settings: Inputs, notes: Notes, folder: Path = Path()) -> Checked:
    check_option_names((CATCHES, HABITAT, FLOW), settings)
    (catches, origin), habitat, flow = all_or_problems(
        lambda: read_catches(settings, notes, folder),
        lambda: settings.habitat and read_table(settings.habitat, HABITAT, settings, notes, folder),
        lambda: settings.flow and read_table(settings.flow, FLOW, settings, notes, folder),
    )
    reaches = pd.Series(catches["reach"].unique(), name="reach")
    for table in filter(None, (habitat, flow)):
        table.frame["reach"] = respelled(table.frame["reach"], reaches)
    covariates, velocities = all_or_problems(
        lambda: _covariates(habitat, reaches, settings, notes) if habitat else reaches.to_frame(),
        lambda: (
            _velocities(flow, catches, settings, notes)
            if flow
            else pd.DataFrame(columns=["reach", "cohort", "v10"])
        ),
    )
    _describe(catches, settings, notes)
    if isinstance(settings, Outlook):  # `finnock check` passes the whole section
        check_what_ifs(settings, covariates.columns.drop("reach"))
    origin = joined_labels(origin, *(table.origin for table in (habitat, flow) if table))
    return Checked(catches, covariates, velocities, origin)


def _covariates(habitat: Table, reaches: pd.Series, settings: Inputs, notes: Notes) -> pd.DataFrame:
    frame, file = habitat.frame, habitat.files[0].name
    found = [name for name in frame if name not in ("file", "row", "reach", ORIGIN)]
    names = found if settings.covariates is None else list(map(covariate_name, settings.covariates))
    used = frame["reach"].isin(reaches)
    problems = habitat.fault_messages(WHOLE_ROW)
    problems += habitat.problem(
        used & frame["reach"].duplicated(keep=False), "the reach is listed twice. Keep one row."
    )
    if absent := sorted(set(reaches) - set(frame["reach"])):
        problems.append(
            f"{file}: no row for reach {some(map(quoted, absent))}. Add each, or leave out "
            "brown_trout.habitat."
        )
    if unknown := [name for name in names if name not in found]:
        refuse(
            [
                f"{file}: no column {some(unknown)}. brown_trout.covariates can name: "
                f"{some(found, 30)}."
            ]
        )
    kept = covariate_columns(habitat, notes, names)
    kept = [name for name in kept if frame.loc[used, name].nunique(dropna=False) > 1]
    for name in kept:
        problems += habitat.problem(
            used & frame[name].isna(),
            f"{name} has no number. Fill it in, or leave it out of brown_trout.covariates.",
        )
    if len(kept) > _MOST_COVARIATES:
        problems.append(
            f"{file}: {len(kept)} covariates are over the limit of {_MOST_COVARIATES}. Pick some "
            "as brown_trout.covariates."
        )
    refuse(problems)
    notes.tell(
        f"Covariates: {some(kept, _MOST_COVARIATES) or 'none'}. To choose, set "
        "brown_trout.covariates."
    )
    return reaches.to_frame().merge(frame[["reach", *kept]], on="reach")


def _velocities(flow: Table, catches: pd.DataFrame, settings: Inputs, notes: Notes) -> pd.DataFrame:
    """V10, the velocity exceeded on 10% of emergence days, where half of those days are known."""
    frame, file = flow.frame, flow.files[0].name
    problems = flow.fault_messages() + flow.gaps("reach", "date")
    problems += flow.problem(frame["velocity"] < 0, "a velocity cannot be negative.")
    if frame["velocity"].median() > _FASTEST_USUAL_VELOCITY:
        problems.append(
            f"{file}: the typical velocity is {frame['velocity'].median():.3g} m/s. If it "
            "is in cm/s, set brown_trout.units: {velocity: cm/s}. A discharge cannot "
            "stand in for it."
        )
    refuse(problems)
    frame = frame[frame["reach"].isin(catches["reach"])].assign(date=frame["date"].dt.normalize())
    days = frame.groupby(["reach", "date"])["velocity"].mean().dropna().reset_index()
    days = days.join(trout_time(days["date"], settings))
    by_year = days[days["months"] < emergence_months(settings) - 1e-9].groupby(["reach", "cohort"])[
        "velocity"
    ]
    v10 = by_year.quantile(0.9)[by_year.size() >= emergence_days(settings) / 2].rename("v10")
    if v10.empty:
        refuse(
            [
                f"{file}: no reach of the catches has velocities for half of the days of emergence "
                f"({' to '.join(settings.emergence)}). Check the reach names and "
                "brown_trout.emergence."
            ]
        )
    spans = (
        trout_time(catches["date"], settings)
        .groupby(catches["reach"])["cohort"]
        .agg(["min", "max"])
    )
    gaps = [
        f"{reach} {year}"
        for reach, first, last in spans.itertuples()
        for year in range(first + 1, last + 1)
        if (reach, year) not in v10.index
    ]
    if gaps:
        notes.warn(
            f"{file}: too few velocities during emergence for {some(gaps)}. Each gets its reach's "
            "median V10, or else that of all reaches, which weakens the flood effect."
        )
    return v10.reset_index()


def _describe(catches: pd.DataFrame, settings: Inputs, notes: Notes) -> None:
    surveys = catches.drop_duplicates(["reach", "date"])
    time = trout_time(surveys["date"], settings)
    notes.tell(
        f"{counted(len(surveys), 'survey')} at "
        f"{counted(surveys['reach'].nunique(), 'reach', 'reaches')}."
    )
    caught = set(catches["age_class"])
    wanted = (
        (YOUNG, YEARLING, ADULT)
        if caught & {YEARLING, ADULT} and OLDER not in caught
        else (YOUNG, OLDER)
    )
    if lacking := [name for name in wanted if name not in caught]:
        notes.warn(
            f"No survey records {some(lacking)} fish. Everything that the page says of them comes "
            "from the priors and the other classes, and should not be used."
        )
    early = (time["months"] < emergence_months(settings)).sum()
    if early and YOUNG in set(catches["age_class"]):
        notes.warn(
            f"{counted(early, 'survey')} fell during emergence "
            f"({' to '.join(settings.emergence)}), so the model does not use their 0+ catches. If "
            "fry emerge at another time in your rivers, as in the southern hemisphere, set "
            "brown_trout.emergence."
        )
    if not (time.groupby(surveys["reach"])["cohort"].nunique() > 1).any():
        notes.warn(
            "No reach was fished in two different years, so survival rests on the priors alone."
        )
