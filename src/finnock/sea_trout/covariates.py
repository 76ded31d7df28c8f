"""Whether anything known about the rivers goes with their life cycles."""

from pathlib import Path

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.sea_trout.growth.histories import GROUPS
from finnock.sea_trout.settings import Covariates
from finnock.study.settings import ReadOptions
from finnock.tables import Column, Schema, read_table
from finnock.tables.covariates import covariate_columns
from finnock.tables.table import WHOLE_ROW, refuse, respelled

RIVER_COVARIATES = Schema(
    "river_covariates",
    (Column("river", "text", True, ("river code",)),),
    section="sea_trout",
    extra=".+",
    own_options=True,
)
MATRIX_RESPONSES = ("lambda", "e_whitling", "e_sea_winter", "e_first_spawn", "e_repeat_spawn")
RUN_RESPONSES = ("generation_time", *(f"elasticity_{group}" for group in GROUPS))
FEWEST_RIVERS = 6
_PLACES = ["river", "latitude", "longitude"]
_PLACE_NAMES = {
    "lat": "latitude",
    "latitude": "latitude",
    "lon": "longitude",
    "long": "longitude",
    "lng": "longitude",
    "longitude": "longitude",
}
_COLUMNS = ["covariate", "response", "rivers", "slope", "spearman", "p", "p_adjusted"]


def read_covariates(
    settings: Covariates, notes: Notes, folder: Path = Path()
) -> tuple[pd.DataFrame, str]:
    """river and its covariates; and their label. The survey's reading options do not apply."""
    if not settings.river_covariates:
        return pd.DataFrame(columns=["river"]), ""
    table = read_table(settings.river_covariates, RIVER_COVARIATES, ReadOptions(), notes, folder)
    names = covariate_columns(table, notes)
    twice = table.frame["river"].str.casefold().duplicated(keep=False)
    refuse(
        table.fault_messages(WHOLE_ROW)
        + [
            text
            for name in names
            for text in table.fault_messages(name, rows=table.frame[name].isna())
        ]
        + table.gaps("river")
        + table.problem(twice, "the river is listed twice. Keep one row.")
    )
    return table.frame[["river", *names]], table.origin


def river_places(rivers: pd.DataFrame, covariates: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """river, latitude and longitude, for those of `rivers` that have both."""
    named = covariates.rename(columns=lambda name: _PLACE_NAMES.get(name.split("_")[0], name))
    places = named.loc[:, ~named.columns.duplicated()].reindex(columns=_PLACES).dropna()
    if places.empty or rivers.empty:
        return places.iloc[:0]
    places["river"] = respelled(places["river"], rivers["river"])
    in_degrees = (places["latitude"].abs() <= 90) & (places["longitude"].abs() <= 360)
    if not in_degrees.all():
        notes.warn(
            f"sea_trout.river_covariates: {some(places['river'][~in_degrees])} are left off the "
            "map. Give latitude and longitude in decimal degrees."
        )
    return places[in_degrees & places["river"].isin(rivers["river"])]


def relate_covariates(
    rivers: pd.DataFrame,
    covariates: pd.DataFrame,
    notes: Notes,
    responses: tuple[str, ...] = MATRIX_RESPONSES,
) -> pd.DataFrame:
    """Rank correlations, with Holm's allowance for the number of tests."""
    if covariates.empty or rivers.empty:
        return pd.DataFrame(columns=_COLUMNS)
    from scipy.stats import spearmanr

    codes = rivers["river"]
    by_river = covariates.set_index(respelled(covariates["river"], codes)).drop(columns="river")
    absent = codes[~codes.isin(by_river.index)]
    if len(absent):
        notes.warn(f"sea_trout.river_covariates has no row for {some(absent)}.")
    rows = []
    for name, column in by_river.items():
        values = codes.map(column)
        if values.count() < FEWEST_RIVERS or values.nunique() < 2:
            notes.warn(
                f"{name} is not tested: that needs {FEWEST_RIVERS} modelled rivers that "
                "differ in it."
            )
            continue
        for response in responses:
            x, y = pd.concat([values, rivers[response]], axis=1).dropna().to_numpy().T
            if len(set(y)) > 1:
                rows.append((name, response, len(x), np.polyfit(x, y, 1)[0], *spearmanr(x, y)))
    table = pd.DataFrame(rows, columns=_COLUMNS[:-1])
    table = table.sort_values("p", kind="stable", ignore_index=True)
    # Holm: the smallest of m p-values is multiplied by m, the next by m - 1, and none may fall.
    tests_left = np.arange(len(table), 0, -1)
    return table.assign(p_adjusted=(table["p"] * tests_left).cummax().clip(upper=1))
