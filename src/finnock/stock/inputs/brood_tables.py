"""Pairs with a column for each age: the recruits added up, and unfinished broods left out."""

import numpy as np
import pandas as pd

from finnock.messages import Notes, some
from finnock.stock.inputs.age_headers import AgeColumn, headers_of
from finnock.stock.inputs.problems import beside_path, negatives
from finnock.tables import Table
from finnock.tables.table import refuse

_RARE = 0.05  # of a river's recruits


def _unfinished(at_age: pd.DataFrame) -> pd.Series:
    """Broods with an empty age at which earlier broods have fish, or which is not rare."""
    has_had_fish = (at_age > 0).cummax()
    is_common = at_age.mean() > _RARE * at_age.mean().sum()
    is_missing = at_age.isna() & (has_had_fish | is_common)
    return is_missing.any(axis=1) & at_age.notna().any(axis=1)


def _share_still_at_sea(at_age: pd.DataFrame, years: pd.Series, ages: list[int]) -> pd.Series:
    """For each brood, the usual share of its ages that are 0 and fall after the last return."""
    return_years = np.add.outer(years.to_numpy(), ages)  # [brood, age]
    last_return = return_years[(at_age > 0).to_numpy()].max(initial=0)
    is_to_come = (at_age == 0) & (return_years > last_return)
    usual = at_age.mask(is_to_come).mean().fillna(0)
    return (is_to_come * usual).sum(axis=1) / usual.sum()


def _warn_of_early_zeros(
    table: Table, broods: pd.DataFrame, share: pd.Series, notes: Notes
) -> None:
    early = broods[share > 0]
    if early.empty:
        return
    river = str(early["river"].iloc[0])
    years = early["year"].astype(int).tolist()
    remedy = beside_path(table, "where_not", {"year": years}, early["file"].iloc[0])
    remark_on = notes.doubt if share[early.index].max() > _RARE else notes.warn
    remark_on(
        f"{river}: the broods of {some(years)} have 0 at ages that come back after the table's "
        "last fish, and are taken as complete. If those fish are still to come, empty the cells, "
        f"or leave the broods out with {remedy}.",
        river,
    )


def recruits_of_finished_broods(table: Table, columns: list[AgeColumn], notes: Notes) -> pd.Series:
    """The stated total, or else the sum of the ages. It is empty for an unfinished brood."""
    frame = table.frame
    names = [column.name for column in columns]
    has_no_total = frame["recruits"].isna()
    refuse(table.fault_messages(*names, rows=has_no_total) or negatives(table, names))
    recruits = frame["recruits"].fillna(frame[names].sum(axis=1, min_count=1))
    if table.has("recruits"):
        use = "show which broods are complete, and are added up where there is no total"
    else:
        use = "are added up as the recruits"
    notes.tell(f"{headers_of(columns)} {use}. They are not used as covariates.")

    ages = [column.years for column in columns]
    for river, broods in frame.sort_values("year").groupby("river", sort=False):
        unfinished = _unfinished(broods[names])
        if unfinished.any():
            recruits[broods.index[unfinished]] = np.nan
            notes.warn(
                f"{river}: the broods of {some(broods['year'][unfinished].astype(int), 30)} have "
                "an empty age at which other broods have fish, so they are not complete and are "
                "left out. If no fish came back at that age, write 0.",
                str(river),
            )
        share = _share_still_at_sea(broods[names], broods["year"], ages)
        _warn_of_early_zeros(table, broods, share.mask(unfinished, 0), notes)
    return recruits
