"""The runs table: counts, catches and rates by year."""

import pandas as pd

from finnock.messages import Notes
from finnock.stock.inputs.problems import (
    any_by_river,
    bound_problems,
    given_twice,
    negatives,
    year_problems,
)
from finnock.stock.inputs.schemas import RUNS, UNCERTAIN
from finnock.tables import Table
from finnock.tables.table import refuse

COLUMNS = [column.name for column in RUNS.columns if column.name != "released"]
_RATES = ["exploitation", "exploitation_low", "exploitation_high"]
_MOST_DISAGREEMENT = 0.05


def _from_percentages(table: Table, columns: list[str], notes: Notes) -> None:
    frame = table.frame
    for file in table.files:
        own = frame["file"] == file.name
        values = frame.loc[own & (frame[columns[0]] > 0), columns[0]]
        if values.median() > 1 and values.max() <= 100:
            frame.loc[own, columns] /= 100
            notes.warn(f"{file.name}: {columns[0]} is mostly above 1, so it is read as per cent.")


def _rate_problems(table: Table) -> list[str]:
    frame = table.frame
    counted = frame[["spawners", "run", "eggs"]].notna().any(axis=1)
    rate, caught = frame["exploitation"], frame["catch"] > 0
    # Among counted years, a year with only a catch is one in which the count failed.
    failed_count = any_by_river(counted, frame) & ~any_by_river(rate.notna(), frame)
    return (
        table.problem(
            (frame[_RATES] > 1).any(axis=1),
            "exploitation is above 1. Give it as a share of the run, such as 0.15, in every row.",
        )
        + table.problem(
            caught & ~counted & rate.isna() & ~failed_count,
            "there is a catch but no exploitation rate, and a catch alone says nothing of the "
            "run. Add `exploitation`, the share of the run that is caught, or a count.",
        )
        + table.problem(
            caught & (rate == 0),
            "fish were caught at an exploitation rate of 0. Correct the rate, or leave it empty.",
        )
        + table.problem(
            (rate == 1) & (frame["spawners"] > 0) & frame["harvest"].isna(),
            "exploitation is 1, yet there are spawners. For 1%, write 0.01.",
        )
    )


def _harvest_problems(table: Table) -> list[str]:
    frame = table.frame
    from_catch = frame["catch"] / frame["exploitation"].where(frame["exploitation"] > 0)
    run = frame["run"].fillna(from_catch.where(frame["spawners"].isna()))
    return (
        table.problem(
            frame["harvest"].fillna(frame["catch"]) > run,
            "the harvest is above the run. Give the run before any fish are killed, in the same "
            "unit. If the count was made above the fishery, call it `spawners`; if fish were "
            "released, give those killed as `harvest`.",
        )
        + table.problem(
            frame["released"] > frame["catch"],
            "more fish were released than caught. `catch` counts both killed and released fish.",
        )
        + table.problem(
            frame["spawners"] > frame["run"] * (1 + _MOST_DISAGREEMENT),
            "there are more spawners than fish in the run. Correct one, or leave it empty.",
        )
    )


def _doubts(table: Table) -> list[str]:
    frame = table.frame
    uncounted = frame[["spawners", "run", "eggs"]].isna().all(axis=1)
    total = frame["spawners"] + frame["harvest"]
    return (
        table.problem(
            uncounted & frame["catch"].notna() & ~(frame["exploitation"] > 0),
            "with no count and no exploitation above 0, as in a closed fishery, nothing tells "
            "the run. The year is taken as a gap.",
        )
        + table.problem(
            uncounted & (frame["catch"] == 0) & (frame["exploitation"] > 0),
            "no fish were caught, which is read as no run. If nobody fished, leave it empty.",
        )
        + table.problem(
            (total - frame["run"]).abs() > _MOST_DISAGREEMENT * frame["run"],
            "spawners and harvest do not add up to the run. Check that the run is that of the "
            "same year, and not the brood's recruits.",
        )
    )


def checked_runs(table: Table, notes: Notes) -> pd.DataFrame:
    frame = table.frame
    _from_percentages(table, _RATES, notes)
    _from_percentages(table, ["cv"], notes)
    refuse(table.fault_messages() or negatives(table, [*COLUMNS[2:], "released"]))
    frame["harvest"] = frame["harvest"].fillna(frame["catch"] - frame["released"])
    refuse(
        year_problems(table)
        + given_twice(table, ["river", "year"], "a river's year")
        + [text for name in UNCERTAIN for text in bound_problems(table, name)]
        + table.problem(frame["eggs_per_spawner"] == 0, "eggs_per_spawner is 0. Correct it.")
        + _rate_problems(table)
        + _harvest_problems(table)
    )
    for text in _doubts(table):
        notes.warn(text)
    return frame[COLUMNS].astype({"year": int})
