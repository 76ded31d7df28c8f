"""Each fish's reading, and the fish that have no usable one."""

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.row_readings import read_ages
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.study.seeds import random_stream


def read_readings(rows: SurveyRows) -> None:
    ages = read_ages(rows.table, rows.fish["length"], rows.settings.notation, rows.notes)
    rows.fish = rows.fish.join(ages)


def drop_juveniles(rows: SurveyRows) -> None:
    rows.drop(rows.fish["reason"] == reasons.JUVENILE, reasons.JUVENILE, rows.fish["detail"])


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
        fish["smolt_age"] = _imputed_smolt_ages(fish[rows.kept], rows.seed, rows.notes)
    rows.drop(fish["smolt_age"].isna(), reasons.NO_SMOLT_AGE)


def _imputed_smolt_ages(rows: pd.DataFrame, seed: int, notes: Notes) -> pd.Series:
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
