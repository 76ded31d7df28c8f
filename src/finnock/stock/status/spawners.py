"""One year's inputs to its spawners, run and eggs, as stated and as draws."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock import uncertain
from finnock.stock.inputs.schemas import COUNTS, UNCERTAIN
from finnock.stock.settings import Assessment
from finnock.study.seeds import random_stream

Row = Mapping[str, Any]


def draws_of(row: Row, name: str, settings: Assessment, seed: int, *keys: str) -> np.ndarray:
    """`cv` belongs to the year's count: the first of spawners, run, catch and eggs."""
    value, low, high = (row[column] for column in uncertain.with_limits(name))
    has_cv = row.get("cv", 0) > 0 and name == next((n for n in COUNTS if row[n] >= 0), "")
    if not (low < high or has_cv) or np.isnan(value):
        return np.full(settings.replicates, float(value))
    at = uncertain.places(settings.replicates, random_stream(seed, "stock", name, *keys))
    if not low < high:
        return uncertain.from_cv(value, row["cv"], at)
    if settings.bounds == "range":
        return uncertain.from_range(value, low, high, at)
    return uncertain.from_limits(value, low, high, at, share=name == "exploitation")


def fish_of(row: Row, value: Callable[[str], Any]) -> dict[str, Any]:
    """Spawners, run, harvest and eggs; NaN where the row does not tell.

    `value` gives an input by its name, as a number or as draws.
    """
    given = {name for name in UNCERTAIN if not np.isnan(row[name])}
    rate, per_spawner = value("exploitation"), value("eggs_per_spawner")
    # A released fish counts towards the catch, and then spawns.
    catch = value("catch")
    harvest = value("harvest") if "harvest" in given else catch
    killed_known = bool(given & {"harvest", "catch"})
    if "spawners" in given or (given & set(COUNTS) == {"eggs"}):
        spawners = value("spawners") if "spawners" in given else value("eggs") / per_spawner
        run = spawners + harvest if killed_known else spawners / (1 - rate)
        run = value("run") if "run" in given else run
    else:
        caught = catch if "catch" in given else harvest
        from_catch = caught / rate if row["exploitation"] > 0 else rate * np.nan
        run = value("run") if "run" in given else from_catch
        spawners = np.maximum(run - harvest, 0) if killed_known else run * (1 - rate)
    return {
        "spawners": spawners,
        "run": run,
        "harvest": harvest if killed_known else np.maximum(run - spawners, 0),
        "eggs": value("eggs") if "eggs" in given else spawners * per_spawner,
    }


def with_harvest(runs: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    """A river with no word of a fishery is taken to have none. A blank among others is unknown."""
    both = runs["spawners"].notna() & runs["run"].notna()
    told = runs[["harvest", "catch", "exploitation"]].notna().any(axis=1) | both
    untold = runs["year"][~told & runs[["spawners", "run"]].notna().any(axis=1)]
    if told.any() and len(untold):
        notes.warn(
            f"{river}: there is no harvest or exploitation for {some(untold)}, so the run and "
            "the spawners cannot be told from each other. Write 0 if no fish were killed.",
            river,
        )
    elif len(untold):
        notes.warn(
            f"{river}: no harvest is given, so the run and the spawners are taken to be the "
            "same. Add `harvest` or `exploitation`, even if it is 0.",
            river,
        )
        return runs.assign(harvest=0.0)
    return runs


def count_error(draws: np.ndarray) -> float:
    """As a CV, from the middle two thirds of the draws. NaN where none was stated."""
    low, high = np.quantile(draws, [0.1587, 0.8413])
    if not low < high:
        return np.nan
    return float(np.sqrt(np.expm1((np.log(high / max(low, high / 20)) / 2) ** 2)))
