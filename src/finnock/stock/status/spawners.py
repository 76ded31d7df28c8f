"""One year's inputs to its spawners, run and eggs, as stated and as draws."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock import uncertain
from finnock.stock.inputs.schemas import COUNTS, SHARES, UNCERTAIN
from finnock.stock.settings import Assessment
from finnock.study.seeds import random_stream

Row = Mapping[str, Any]
# A normal distribution's quantiles at one standard deviation either side.
_ONE_SD = [0.1587, 0.8413]
# Keeps a count's error finite where its lower draws are 0.
_WIDEST_RATIO = 20


def _has_cv(row: Row, name: str) -> bool:
    """`cv` belongs to the year's count: the first of spawners, run, catch, eggs and harvest."""
    if not row.get("cv", 0) > 0:
        return False
    given_counts = [count for count in (*COUNTS, "harvest") if row[count] >= 0]
    return given_counts[:1] == [name]


def draws_of(row: Row, name: str, settings: Assessment, seed: int, *keys: str) -> np.ndarray:
    """[replicate] draws of one input, all alike if it has no stated uncertainty."""
    value, low, high = (row[column] for column in uncertain.with_limits(name))
    has_limits = low < high
    if np.isnan(value) or not (has_limits or _has_cv(row, name)):
        return np.full(settings.replicates, float(value))
    stream = random_stream(seed, "stock", name, *keys)
    quantiles = uncertain.shuffled_quantiles(settings.replicates, stream)
    if not has_limits:
        return uncertain.from_cv(value, row["cv"], quantiles)
    if settings.bounds == "range":
        return uncertain.from_range(value, low, high, quantiles)
    return uncertain.from_limits(value, low, high, quantiles, share=name in SHARES)


def fish_of(row: Row, value: Callable[[str], Any]) -> dict[str, Any]:
    """Spawners, run and harvest in fish, and eggs; NaN where the row does not tell.

    What is not given follows from:

        run = spawners + harvest, or spawners / (1 - share killed),
              or catch / exploitation, or harvest / harvest_rate
        spawners = run - harvest, or run × (1 - share killed)
        eggs = spawners × eggs_per_spawner

    The share killed is `harvest_rate`, or else `exploitation`, which is the share caught.
    `value` gives an input by its name, as a number or as [replicate] draws.
    """
    given = {name for name in UNCERTAIN if not np.isnan(row[name])}
    exploitation = value("exploitation")
    share_killed = value("harvest_rate") if "harvest_rate" in given else exploitation
    eggs_per_spawner = value("eggs_per_spawner")
    catch = value("catch")
    harvest = value("harvest") if "harvest" in given else catch
    has_harvest = "harvest" in given or "catch" in given
    has_only_eggs = given & set(COUNTS) == {"eggs"}

    if "spawners" in given or has_only_eggs:
        spawners = value("eggs") / eggs_per_spawner if has_only_eggs else value("spawners")
        if "run" in given:
            run = value("run")
        elif has_harvest:
            run = spawners + harvest
        else:
            run = spawners / (1 - share_killed)
    else:
        if "run" in given:
            run = value("run")
        elif row["harvest_rate"] > 0 and not (row["exploitation"] > 0 and "catch" in given):
            if "harvest" in given and row["catch"] > 0 and np.isnan(row["harvest_low"]):
                harvest = harvest * catch / row["catch"]  # it shares the error of the catch
            run = harvest / share_killed
        elif row["exploitation"] > 0:
            # A released fish counts towards the catch, and then spawns.
            caught = catch if "catch" in given else harvest
            run = caught / exploitation
        else:
            run = exploitation * np.nan  # unknown, in the shape of the draws
        spawners = np.maximum(run - harvest, 0) if has_harvest else run * (1 - share_killed)

    if not has_harvest:
        harvest = np.maximum(run - spawners, 0)
    eggs = value("eggs") if "eggs" in given else spawners * eggs_per_spawner
    return {"spawners": spawners, "run": run, "harvest": harvest, "eggs": eggs}


def with_harvest(runs: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    """A river with no word of a fishery is taken to have none. A blank among others is unknown."""
    has_count = runs[["spawners", "run"]].notna()
    has_fishery = runs[["harvest", "catch", *SHARES]].notna().any(axis=1)
    tells_harvest = has_fishery | has_count.all(axis=1)
    silent_years = runs["year"][has_count.any(axis=1) & ~tells_harvest]
    if silent_years.empty:
        return runs
    if not tells_harvest.any():
        return runs.assign(harvest=0.0)
    given = [name for name in ("harvest", "catch", *SHARES) if runs[name].notna().any()]
    remedy = "Give both for those years."
    if given:
        remedy = f'If no fish were killed, write stock.codes: {{{given[0]}: {{"": 0}}}}.'
    notes.warn(
        f"{river}: there is no harvest or exploitation for {some(silent_years)}, so the run "
        f"and the spawners cannot be told from each other. {remedy}",
        river,
    )
    return runs


def count_error(draws: np.ndarray) -> float:
    """The CV, √(exp(s²) - 1), of a log-normal with the draws' middle two thirds.

    It is NaN where no error was stated.
    """
    low, high = np.quantile(draws, _ONE_SD)
    if not low < high:
        return np.nan
    log_sd = np.log(high / max(low, high / _WIDEST_RATIO)) / 2
    return float(np.sqrt(np.expm1(log_sd**2)))
