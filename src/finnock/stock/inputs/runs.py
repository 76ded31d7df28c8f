"""The runs table: counts, catches and rates by year."""

import pandas as pd

from finnock.messages import Notes, Place
from finnock.stock.inputs.dated import added_up_by_year, fill_years_from_dates
from finnock.stock.inputs.problems import (
    any_by_river,
    bound_problems,
    given_twice,
    negatives,
    year_problems,
)
from finnock.stock.inputs.schemas import COUNTS, NONE_KILLED, RUNS, UNCERTAIN
from finnock.tables import Table
from finnock.tables.table import WHOLE_ROW, refuse

COLUMNS = [
    column.name for column in RUNS.columns if column.name not in ("released", "date", "month")
]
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
    if table.has("exploitation"):
        rate_remedy = 'for empty cells, as in stock.codes: {exploitation: {"": 0.15}}'
    else:
        rate_remedy = (
            "name its column under stock.columns.exploitation, or give one rate for all years, "
            "as in stock.set: {exploitation: 0.15}"
        )
    return (
        table.problem(
            (frame[_RATES] > 1).any(axis=1),
            "exploitation is above 1. Give it as a share of the run, such as 0.15, in every row, "
            "or correct single values as in stock.codes: {exploitation: {12: 0.12}}.",
        )
        + table.problem(
            caught & ~counted & rate.isna() & ~failed_count,
            "there is a catch but no exploitation rate, and a catch alone says nothing of the "
            f"run. Give a count, or the share of the run that is caught: {rate_remedy}.",
        )
        + table.problem(
            caught & (rate == 0),
            "fish were caught at an exploitation rate of 0. Correct it, or give the right rate "
            "as in stock.codes: {exploitation: {0: 0.15}}.",
        )
        + table.problem(
            (rate == 1) & (frame["spawners"] > 0) & frame["harvest"].isna(),
            "exploitation is 1, yet there are spawners. For 1%, write stock.codes: "
            "{exploitation: {1: 0.01}}.",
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
            "unit. If the count was made above the fishery, name its header under "
            "stock.columns.spawners. If fish were released, name their column under "
            "stock.columns.released.",
        )
        + table.problem(
            frame["released"] > frame["catch"],
            "more fish were released than caught. `catch` counts both killed and released fish. "
            "If yours is of those killed, name its header under stock.columns.harvest, and write "
            "`released: []` beside it.",
        )
        + table.problem(
            frame["spawners"] > frame["run"] * (1 + _MOST_DISAGREEMENT),
            "there are more spawners than fish in the run. Correct one, or read only the "
            "spawners with stock.columns: {run: []}.",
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
        "no fish were caught, which is read as no run. If nobody fished, write stock.missing: "
        "{catch: [0]}.",
    )
    total = frame["spawners"] + frame["harvest"]
    table.warn(
        notes,
        (total - frame["run"]).abs() > _MOST_DISAGREEMENT * frame["run"],
        "spawners and harvest do not add up to the run. Check that the run is that of the "
        "same year. If it is the brood's recruits, write stock.columns: {run: []}.",
    )


def _warn_of_unused_values(table: Table, notes: Notes) -> None:
    """Where a row gives one thing in two ways, only one can be used."""
    frame = table.frame

    def differs(value: pd.Series, used: pd.Series) -> pd.Series:
        return (value - used).abs() > _MOST_DISAGREEMENT * used

    table.warn(
        notes,
        differs(frame["catch"] - frame["released"], frame["harvest"]),
        "the catch less those released is not the harvest, which is used. To go by the catch, "
        "write stock.columns: {harvest: []}.",
    )
    run = frame["run"].fillna(frame["spawners"] + frame["harvest"].fillna(frame["catch"]))
    caught = frame["catch"].fillna(frame["harvest"]).fillna(run - frame["spawners"])
    table.warn(
        notes,
        (caught / run - frame["exploitation"]).abs() > _MOST_DISAGREEMENT,
        "exploitation is not the share of the run that the counts give, and the spawners go by "
        "the counts. If that is right, write stock.columns: {exploitation: []}.",
    )
    table.warn(
        notes,
        differs(frame["spawners"] * frame["eggs_per_spawner"], frame["eggs"]),
        "spawners times eggs_per_spawner is not the eggs, which are used. To go by the spawners, "
        "write stock.columns: {eggs: []}.",
    )
    has_limits = pd.Series(False, frame.index)
    for name in reversed(COUNTS):
        has_limits = has_limits.mask(frame[name].notna(), frame[f"{name}_low"].notna())
    table.warn(
        notes,
        has_limits & (frame["cv"] > 0),
        "cv is not used, as the count has _low and _high. If that is right, write stock.columns: "
        "{cv: []}.",
    )
    without_catch = frame[(frame["released"] > 0) & frame["catch"].isna()]
    is_summed = any("harvest" in file.source.add for file in table.files)
    # A sum of catches may well include the fish that were released.
    remark_on = notes.doubt if is_summed else notes.warn
    if len(without_catch):
        remark_on(
            "released is not used, as there is no catch to take it from. If the harvest includes "
            "those fish, read it as `catch` under stock.columns or stock.add. If not, write "
            "stock.columns: {released: []}.",
            places=table.places_of(without_catch.index),
        )


def _assume_for_empty_cells(table: Table, notes: Notes) -> None:
    """The reader lists what is assumed of a whole file, but not of one river in it."""
    fishery = ["harvest", "catch", "exploitation"]
    for river, rows in table.frame.groupby("river", sort=False):
        has_count = rows[["spawners", "run"]].notna()
        tells_harvest = rows[fishery].notna().any(axis=None) or has_count.all(axis=1).any()
        if any(map(table.has, fishery)) and has_count.any(axis=None) and not tells_harvest:
            notes.assume(NONE_KILLED, str(river))
        all_killed = (rows["catch"] > 0) & rows["harvest"].isna()
        if all_killed.any() and (table.has("released") or table.has("harvest")):
            notes.assume("every fish caught was killed, where no other figure is given", str(river))


def checked_runs(table: Table, notes: Notes) -> pd.DataFrame:
    _from_percentages(table, _RATES, notes)
    _from_percentages(table, ["cv"], notes)
    refuse(table.fault_messages(*COLUMNS, "released", WHOLE_ROW))
    amounts = [name for name in COLUMNS if name not in ("river", "year")]
    refuse(negatives(table, [*amounts, "released"]))
    fill_years_from_dates(table)
    problems = year_problems(table)
    for name in UNCERTAIN:
        problems += bound_problems(table, name)
    refuse(problems)

    table = added_up_by_year(table, notes)
    frame = table.frame
    frame["harvest"] = frame["harvest"].fillna(frame["catch"] - frame["released"])
    problems = given_twice(table, ["river", "year"], "a river's year")
    problems += table.problem(
        frame["eggs_per_spawner"] == 0,
        "eggs_per_spawner is 0. If it is not known, write stock.missing: {eggs_per_spawner: [0]}.",
    )
    problems += _rate_problems(table)
    problems += _harvest_problems(table)
    refuse(problems)
    _warn_of_doubts(table, notes)
    _warn_of_unused_values(table, notes)
    _assume_for_empty_cells(table, notes)
    return frame[COLUMNS].astype({"year": int})
