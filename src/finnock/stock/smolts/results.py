"""The tables `smolt_runs` and `river_or_sea`, for every river that has smolts."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.settings import Assessment
from finnock.stock.smolts import cohorts, split
from finnock.stock.status.scales import Survey
from finnock.stock.status.spawners import draws_of, fish_of, with_harvest
from finnock.stock.status.trend import FEWEST_YEARS
from finnock.study.seeds import random_stream

Tables = Mapping[str, pd.DataFrame]
INPUTS = ("smolts", "runs", "abundance", "sea_ages")


def _run_draws(
    rows: pd.DataFrame, runs: pd.Series, river: str, settings: Assessment, seed: int
) -> dict[int, np.ndarray]:
    """By year, with its groups added up. A run known only through its eggs is taken as it is."""
    draws = {year: np.zeros(settings.replicates) for year in runs.index}
    # The assessment has warned of unknown harvests already.
    for row in with_harvest(rows, river, Notes()).to_dict("records"):
        if row["year"] in draws:
            keys = (river, str(row["year"]), str(row["group"]))
            value = partial(_input_draws, row, settings, seed, keys)
            draws[row["year"]] += fish_of(row, value)["run"]
    return {year: np.where(np.isfinite(run), run, runs[year]) for year, run in draws.items()}


def _input_draws(
    row: Mapping[str, object], settings: Assessment, seed: int, keys: tuple[str, ...], name: str
) -> np.ndarray:
    return draws_of(row, name, settings, seed, *keys)


def _fish_aged(
    given: pd.DataFrame, survey: Survey | None, river: str, notes: Notes
) -> pd.DataFrame:
    if len(given) or survey is None:
        return cohorts.fish_by_sea_age(given)
    aged = cohorts.fish_by_sea_age(survey.sea_ages(river))
    if len(aged):
        notes.assume("smolts return at the sea ages of the sea trout survey", river)
    return aged


def _lack(runs: pd.Series, aged: pd.DataFrame, trends: pd.DataFrame) -> str:
    if trends["return_trend"].notna().all():
        return ""
    needs = []
    if runs.empty:
        needs.append("the adult run, in stock.runs")
    if aged.empty:
        needs.append("the adults' sea ages, in stock.ages or a sea trout survey")
    too_few = f"{FEWEST_YEARS} smolt years whose adults are home and counted"
    return f"To tell river from sea needs {', and '.join(needs) or too_few}."


def _warn_of_impossible_rates(smolt_runs: pd.DataFrame, river: str, notes: Notes) -> None:
    years = smolt_runs["year"][smolt_runs["adults"] > smolt_runs["smolts"]]
    if len(years):
        notes.warn(
            f"{river}: the return rate of the smolts of {some(years)} is over 100%, so the years "
            "or the units are wrong. Check that stock.smolts is in fish, by the year in which they "
            "left, and for the same river as stock.runs.",
            river,
        )


def smolt_tables(
    tables: Tables, survey: Survey | None, settings: Assessment, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    """`tables` has those named in INPUTS."""
    smolt_runs = []
    splits = []
    for river in tables["smolts"]["river"].unique():
        given = {name: tables[name][tables[name]["river"] == river] for name in INPUTS}
        runs = given["abundance"].set_index("year")["run"].dropna()
        aged = _fish_aged(given["sea_ages"], survey, river, notes)
        run_draws = _run_draws(given["runs"], runs, river, settings, seed)
        stream = random_stream(seed, "stock", "smolts", river)
        years = cohorts.cohorts(given["smolts"], runs, run_draws, aged, settings.replicates, stream)
        _warn_of_impossible_rates(years, river, notes)
        trends = split.split_trend(years, river, notes)
        smolt_runs.append(years.assign(river=river))
        splits.append(trends.assign(river=river, note=_lack(runs, aged, trends)))
    return {
        "smolt_runs": _stacked(smolt_runs, ["river", *cohorts.COLUMNS]),
        "river_or_sea": _stacked(splits, ["river", *split.COLUMNS, "note"]),
    }


def _stacked(parts: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    return pd.concat(parts, ignore_index=True)[columns] if parts else pd.DataFrame(columns=columns)
