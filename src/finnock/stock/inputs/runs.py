"""The runs table: counts, catches and rates by year."""

import pandas as pd

from finnock.messages import Notes, Place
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
    """The first column decides for its _low and _high twins."""
    frame = table.frame
    name = columns[0]
    for file in table.files:
        file_rows = frame["file"] == file.name
        values = frame.loc[file_rows & (frame[name] > 0), name]
        if values.median() > 1 and values.max() <= 100:
            frame.loc[file_rows, columns] /= 100
            notes.warn(
                f"{name} is mostly above 1, so it is read as per cent.", places=[Place(file.name)]
            )


def _rate_problems(table: Table) -> list[str]:
    frame = table.frame
    counted = frame[["spawners", "run", "eggs"]].notna().any(axis=1)
    rate = frame["exploitation"]
    caught = frame["catch"] > 0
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


def _warn_of_doubts(table: Table, notes: Notes) -> None:
    frame = table.frame
    uncounted = frame[["spawners", "run", "eggs"]].isna().all(axis=1)
    table.warn(
        notes,
        uncounted & frame["catch"].notna() & ~(frame["exploitation"] > 0),
        "with no count and no exploitation above 0, as in a closed fishery, nothing tells "
        "the run. The year is taken as a gap.",
    )
    table.warn(
        notes,
        uncounted & (frame["catch"] == 0) & (frame["exploitation"] > 0),
        "no fish were caught, which is read as no run. If nobody fished, leave it empty.",
    )
    total = frame["spawners"] + frame["harvest"]
    table.warn(
        notes,
        (total - frame["run"]).abs() > _MOST_DISAGREEMENT * frame["run"],
        "spawners and harvest do not add up to the run. Check that the run is that of the "
        "same year, and not the brood's recruits.",
    )


def checked_runs(table: Table, notes: Notes) -> pd.DataFrame:
    frame = table.frame
    _from_percentages(table, _RATES, notes)
    _from_percentages(table, ["cv"], notes)
    refuse(table.fault_messages())
    amounts = [name for name in COLUMNS if name not in ("river", "year")]
    refuse(negatives(table, [*amounts, "released"]))
    frame["harvest"] = frame["harvest"].fillna(frame["catch"] - frame["released"])

    problems = year_problems(table)
    problems += given_twice(table, ["river", "year"], "a river's year")
    for name in UNCERTAIN:
        problems += bound_problems(table, name)
    problems += table.problem(frame["eggs_per_spawner"] == 0, "eggs_per_spawner is 0. Correct it.")
    problems += _rate_problems(table)
    problems += _harvest_problems(table)
    refuse(problems)
    _warn_of_doubts(table, notes)
    return frame[COLUMNS].astype({"year": int})
