"""The checked tables to each river's status, trend and broods, and to what it lacks."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.files import file_stems
from finnock.messages import InputError, Notes, some
from finnock.stock.integrated import record
from finnock.stock.settings import Assessment
from finnock.stock.status import broods, trend
from finnock.stock.status.compliance import Compliance
from finnock.stock.status.lacks import lacks
from finnock.stock.status.limits import LIMIT_COLUMN, Limit, limit_of, measure_of
from finnock.stock.status.scales import Survey
from finnock.stock.status.spawners import with_harvest
from finnock.stock.uncertain import spread, with_limits

_PER_SPAWNER = with_limits("eggs_per_spawner")
_MOST_SURVIVAL = 0.9
# Units of eggs differ a thousandfold, which no stock does from its limit.
_OTHER_UNIT = 200
_SAME_UNIT = 20
_RECENT_YEARS = 5
Tables = dict[str, pd.DataFrame]


def _with_eggs_per_spawner(
    runs: pd.DataFrame, river: str, survey: Survey | None, settings: Assessment, notes: Notes
) -> pd.DataFrame:
    """Fills years that need it from the config, or else the other years, or else the survey."""
    is_given = runs["eggs_per_spawner"].notna()
    is_needed = runs["eggs"].isna()
    runs = runs.assign(eggs_per_spawner_source=np.where(is_given & is_needed, "runs", ""))
    to_fill = is_needed & ~is_given
    if not to_fill.any():
        return runs
    low = high = np.nan
    if settings.eggs_per_spawner:
        source = "config"
        value = settings.eggs_per_spawner
    elif is_given.any():
        source = "other years"
        value, low, high = runs[_PER_SPAWNER].mean()
        if not low <= value <= high:
            low = high = np.nan
    else:
        source = "survey"
        estimate = survey.eggs_per_spawner(river, notes) if survey else None
        if estimate is None:
            return runs
        value, low, high = estimate
    runs.loc[to_fill, [*_PER_SPAWNER, "eggs_per_spawner_source"]] = (value, low, high, source)
    basis = "the sea trout survey's sizes and fecundity" if source == "survey" else f"the {source}"
    group = runs["group"].iloc[0]
    spawner = (
        f"a spawner of either sex in the group {group}" if group else "a spawner of either sex"
    )
    notes.assume(f"{spawner} stands for {value:,.0f} eggs, from {basis}", river)
    return runs


def _completed_runs(
    runs: pd.DataFrame, river: str, survey: Survey | None, settings: Assessment, notes: Notes
) -> pd.DataFrame:
    """With the harvest and the eggs per spawner that each group leaves unsaid."""
    runs = with_harvest(runs, river, notes)
    groups = [rows for _, rows in runs.groupby("group", sort=False)] or [runs]
    return pd.concat(
        [_with_eggs_per_spawner(rows, river, survey, settings, notes) for rows in groups]
    )


def _unit_mismatch(status: pd.DataFrame, river: str) -> str:
    """What to tell the user if stock and limit cannot be in one unit; otherwise nothing."""
    measure = measure_of(status)
    ratio = (status[measure] / status[LIMIT_COLUMN[measure]]).astype(float)
    if ratio.min() > _OTHER_UNIT or 0 < ratio.max() < 1 / _OTHER_UNIT:
        remedy = (
            "State the unit of a column of eggs, as in stock.units: {eggs: million} or "
            "{limit: million}. For a limit in spawners, name its header under "
            "stock.columns.limit_spawners."
        )
        if measure == "spawners":
            remedy = "Give both in fish. Name a limit in eggs under stock.columns.limit."
        return (
            f"{river}: its {measure} (stock.runs) are about {ratio.median():.2g} times its limit "
            f"(stock.limits) in every year, so they are in different units. {remedy}"
        )
    return ""


def _kelt_survival(tables: Tables, river: str, notes: Notes) -> float:
    survival = broods.kelt_survival(tables["abundance"], tables["age_counts"])
    if not tables["age_counts"]["repeats_recorded"].any():
        notes.warn(
            f"{river}: its ages have no `spawned_before`, so any repeat spawners count as "
            "recruits again, and α includes them. If all fish die after spawning, write "
            "stock.set: {spawned_before: 0}.",
            river,
        )
    if survival > _MOST_SURVIVAL:
        notes.warn(
            f"{river}: its repeat spawners come to {survival:.0%} of the spawners before them. "
            f"{_MOST_SURVIVAL:.0%} is used. Check that the fish aged are a fair sample.",
            river,
        )
    return min(survival, _MOST_SURVIVAL)


def _pairs_to_fit(tables: Tables, given: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    """The user's pairs, or else the complete broods, with the kelts' survival."""
    survival: float
    if given.empty:
        brood_table = tables["brood_table"]
        pairs = brood_table.loc[brood_table["complete"].astype(bool), ["year", "stock", "recruits"]]
        survival = _kelt_survival(tables, river, notes) if len(pairs) else 0
    else:
        pairs = given.dropna(subset="recruits").drop(columns=["river", "spawners"])
        survival = 0.0
    has_zero = (pairs[["stock", "recruits"]] <= 0).any(axis=1)
    if has_zero.any():
        notes.warn(
            f"{river}: the broods of {some(pairs['year'][has_zero])} have a stock or recruits of "
            "0, and are left out of its curve, which may flatter it.",
            river,
        )
    return pairs[~has_zero].assign(survival=survival)


def _limit_as_stock(tables: Tables, compliance: Compliance, given_pairs: bool) -> np.ndarray:
    """In spawners. The user's own pairs may be in either unit, which their size tells."""
    stated = compliance.limit_draws()
    abundance = tables["abundance"]
    spawners = abundance["spawners"].where(abundance["spawners"] > 0)
    eggs_per_spawner = (abundance["eggs"] / spawners).dropna().tail(_RECENT_YEARS)
    limit_in_fish = stated
    if compliance.limit.measure == "eggs":
        limit_in_fish = stated / (eggs_per_spawner.mean() if len(eggs_per_spawner) else np.nan)
    if not given_pairs:
        return limit_in_fish
    usual_stock = tables["fitted_pairs"]["stock"].median()
    for limit in (limit_in_fish, stated):
        if 1 / _SAME_UNIT < np.median(limit) / usual_stock < _SAME_UNIT:
            return limit
    return np.full(len(stated), np.nan)


def _for_the_trend(abundance: pd.DataFrame, pairs: pd.DataFrame) -> pd.DataFrame:
    """A river with no runs has the spawners of its brood table, if it has one."""
    if len(abundance) or pairs.empty:
        return abundance
    return pairs[["year", "spawners"]].sort_values("year").reindex(columns=abundance.columns)


def _ages(given: Tables, river: str, survey: Survey | None, notes: Notes) -> pd.DataFrame:
    if len(given["ages"]) or given["runs"].empty or survey is None:
        return given["ages"]
    ages = survey.ages(river)
    if len(ages):
        notes.assume("the run has the ages of the sea trout survey", river)
    return ages


def _assess_river(
    river: str, given: Tables, survey: Survey | None, settings: Assessment, seed: int, notes: Notes
) -> Tables:
    runs = _completed_runs(given["runs"], river, survey, settings, notes)
    compliance = Compliance(river, limit_of(given["limits"], runs, river, notes), settings, seed)
    tables = compliance.tables(runs, notes)
    mismatch = _unit_mismatch(tables["status"], river)
    if mismatch:
        if not (runs["eggs_per_spawner_source"] == "survey").any():
            raise InputError(mismatch)
        # `finnock check` has no eggs from the survey, so it has called this study ready.
        notes.warn(f"{mismatch} Until then the limit is not used.", river)
        compliance = replace(compliance, limit=Limit())
        tables = compliance.tables(runs, Notes())

    ages = _ages(given, river, survey, notes)
    tables["age_counts"] = ages.drop(columns="river")
    tables["trend"] = trend.trend_of(
        _for_the_trend(tables["abundance"], given["pairs"]), river, notes
    )
    tables["brood_table"] = broods.brood_table(tables["abundance"], ages)
    tables["fitted_pairs"] = _pairs_to_fit(tables, given["pairs"], river, notes)

    integrated = record.can_be_fitted(tables["abundance"], ages)
    limit_as_stock = _limit_as_stock(tables, compliance, len(given["pairs"]) > 0)
    summary = {
        "alone": len(tables["fitted_pairs"]) >= broods.FEWEST_BROODS,
        "integrated": integrated,
        **spread("limit_spawners", limit_as_stock),
        # Advice is in fish, whatever the unit of the user's pairs.
        **spread("spawners_needed", _limit_as_stock(tables, compliance, given_pairs=False)),
        **lacks(tables, integrated, compliance.limit, limit_unused=bool(mismatch)),
    }
    tables["rivers"] = pd.DataFrame([summary])
    return tables


def _stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Empty parts are left out, as they would change the columns' types."""
    filled = [part for part in parts if len(part)]
    return pd.concat(filled or parts[:1], ignore_index=True)


def assess(
    runs: pd.DataFrame,
    ages: pd.DataFrame,
    limits: pd.DataFrame,
    pairs: pd.DataFrame,
    survey: Survey | None,
    settings: Assessment,
    seed: int,
    notes: Notes,
    smolt_rivers: Collection[str] = (),
) -> Tables:
    """The result tables by name, each with the rows of all rivers."""
    given = {"runs": runs, "ages": ages, "limits": limits, "pairs": pairs}
    rivers = list(dict.fromkeys([*runs["river"], *pairs["river"], *smolt_rivers]))
    if runs.empty and not len(smolt_rivers) and pairs["recruits"].isna().all():
        raise InputError("stock.pairs has no row with both stock and recruits. Fill them in.")
    parts_by_table: dict[str, list[pd.DataFrame]] = {}
    for river in rivers:
        river_inputs = {name: table[table["river"] == river] for name, table in given.items()}
        river_results = _assess_river(river, river_inputs, survey, settings, seed, notes)
        for name, table in river_results.items():
            labelled = table.assign(river=river)[["river", *table.columns]]
            parts_by_table.setdefault(name, []).append(labelled)
    tables = {name: _stacked(parts) for name, parts in parts_by_table.items()}
    tables["rivers"].insert(1, "file_stem", list(file_stems(rivers).values()))
    return tables
