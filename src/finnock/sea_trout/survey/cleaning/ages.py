"""Each fish's reading, and the fish that have no usable one."""

import numpy as np
import pandas as pd

from finnock.messages import Notes, quoted, some
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.ages.file_ages import read_file_ages
from finnock.sea_trout.survey.ages.meanings import filled
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.study.seeds import random_stream

_JUVENILE = r"(?i)smolt|parr|fry|juv|tacon|alevin|yoy"
_ADULT = r"(?i)adult|kelt|grilse|spawner|whitling|finnock|jack|mature|msw|\dsw"


def read_readings(rows: SurveyRows) -> None:
    frame = rows.table.frame.assign(river=rows.fish["river"])
    ages_by_file = []
    for file in rows.table.files:
        in_file = frame["file"] == file.name
        if in_file.any():
            file_ages, problems = read_file_ages(
                frame[in_file],
                rows.fish["length"][in_file],
                file,
                rows.settings.notation,
                rows.notes,
            )
            ages_by_file.append(file_ages)
            rows.problems += problems
    ages = pd.concat(ages_by_file)
    rows.fish = rows.fish.join(ages[~ages.index.duplicated()])


def drop_juveniles(rows: SurveyRows) -> None:
    """By the reading, or by a life stage that the reading does not contradict."""
    fish = rows.fish
    stages = rows.table.frame["life_stage"]
    rows.drop(fish["reason"] == reasons.JUVENILE, reasons.JUVENILE, fish["detail"])
    young = stages.str.contains(_JUVENILE)
    rows.drop(young & (fish["marks"] == ""), reasons.JUVENILE, "its life stage is " + stages)
    rows.warn(
        young & rows.kept,
        "its life stage is a juvenile's, but its reading has been to sea. It is kept.",
    )
    unknown = ~young & ~stages.str.contains(_ADULT) & filled(stages)
    rows.warn_of_cells(stages[unknown], _unknown_stages)


def _unknown_stages(cells: pd.Series) -> str:
    return (
        f"life stage {some(map(quoted, cells.unique()), 4)} is not understood, and counts as "
        "adult. Say which are juvenile or adult under sea_trout.codes.life_stage."
    )


def drop_unread(rows: SurveyRows) -> None:
    for reason in (reasons.NO_READING, reasons.BAD_READING):
        rows.drop(rows.fish["reason"] == reason, reason, rows.fish["detail"])


def drop_unreliable(rows: SurveyRows) -> None:
    doubt = rows.table.faults_in("age_reliable")
    rows.drop((rows.table.frame["age_reliable"] == 0) | (doubt != ""), reasons.UNRELIABLE, doubt)


def impute_or_drop_unknown_smolt_ages(rows: SurveyRows) -> None:
    fish = rows.fish
    fish["smolt_age_imputed"] = fish["smolt_age"].isna()
    if rows.settings.unknown_smolt_age == "impute":
        imputed = _imputed_smolt_ages(fish[rows.kept], rows.seed, rows.notes)
        fish["smolt_age"] = fish["smolt_age"].fillna(imputed)
    rows.drop(fish["smolt_age"].isna(), reasons.NO_SMOLT_AGE)


def _imputed_smolt_ages(rows: pd.DataFrame, seed: int, notes: Notes) -> pd.Series:
    """Each unreadable age is drawn, with replacement, from its river's readable ones."""
    ages = rows["smolt_age"].copy()
    for river, group in ages.groupby(rows["river"]):
        unknown = group.index[group.isna()]
        if 0 < len(unknown) < len(group):
            stream = random_stream(seed, "smolt ages", river)
            ages[unknown] = stream.choice(np.sort(group.dropna()), len(unknown))
            notes.warn(
                f"{river}: {len(unknown):,} of {len(group):,} smolt ages were unreadable and were "
                "drawn from the river's other fish. They are flagged in fish.csv.",
                river,
            )
    return ages
