"""The checked tables to each river's status, trend and broods, and to what it lacks."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.files import file_stems
from finnock.messages import InputError, Notes, some
from finnock.stock.integrated import record
from finnock.stock.settings import Assessment
from finnock.stock.status import broods, trend
from finnock.stock.status.compliance import Compliance
from finnock.stock.status.scales import Survey
from finnock.stock.status.spawners import with_harvest
from finnock.stock.uncertain import spread, with_limits

FEWEST_BROODS = 5
_PER_SPAWNER = with_limits("eggs_per_spawner")
_MOST_SURVIVAL = 0.9
# Units of eggs differ a thousandfold, which no stock does from its limit.
_OTHER_UNIT, _SAME_UNIT = 200, 20
Tables = dict[str, pd.DataFrame]


def _with_eggs_per_spawner(
    runs: pd.DataFrame, river: str, survey: Survey | None, settings: Assessment, notes: Notes
) -> pd.DataFrame:
    empty = runs["eggs_per_spawner"].isna()
    runs = runs.assign(eggs_per_spawner_source=np.where(empty | runs["eggs"].notna(), "", "runs"))
    if not (empty := empty & runs["eggs"].isna()).any():
        return runs
    if settings.eggs_per_spawner:
        source, values = "config", (settings.eggs_per_spawner, np.nan, np.nan)
    elif runs["eggs_per_spawner"].notna().any():
        source, values = "other years", tuple(runs[_PER_SPAWNER].mean())
        values = values if values[1] <= values[0] <= values[2] else (values[0], np.nan, np.nan)
    elif survey and (found := survey.eggs_per_spawner(river, notes)):
        source, values = "survey", found
    else:
        return runs
    runs.loc[empty, [*_PER_SPAWNER, "eggs_per_spawner_source"]] = (*values, source)
    notes.tell(f"{river}: {values[0]:,.0f} eggs per spawner, from the {source}.", river)
    return runs


def _unit_mismatch(status: pd.DataFrame, river: str) -> str:
    """What to tell the user if eggs and limit cannot be in one unit; otherwise nothing."""
    ratio = (status["eggs"] / status["limit"]).astype(float)
    if ratio.min() > _OTHER_UNIT or 0 < ratio.max() < 1 / _OTHER_UNIT:
        return (
            f"{river}: its eggs (stock.runs) are about {ratio.median():.2g} times its limit "
            "(stock.limits) in every year, so they are in different units. Give the limit in "
            "eggs, not spawners, or set stock.units, as in {eggs: million} or {limit: million}."
        )
    return ""


def _pairs_to_fit(own: Tables, given: pd.DataFrame, river: str, notes: Notes) -> pd.DataFrame:
    pairs, survival = given.drop(columns="river"), 0.0
    if given.empty:
        table = own["brood_table"]
        pairs = table.loc[table["complete"].astype(bool), ["year", "stock", "recruits"]]
        survival = broods.kelt_survival(own["abundance"], own["age_counts"]) if len(pairs) else 0
        if len(pairs) and not own["age_counts"]["repeats_recorded"].any():
            notes.warn(
                f"{river}: its ages have no `spawned_before`, so any repeat spawners count as "
                "recruits again, and α includes them.",
                river,
            )
    if survival > _MOST_SURVIVAL:
        notes.warn(
            f"{river}: its repeat spawners come to {survival:.0%} of the spawners before them. "
            f"{_MOST_SURVIVAL:.0%} is used. Check that the fish aged are a fair sample.",
            river,
        )
    if (zero := (pairs[["stock", "recruits"]] <= 0).any(axis=1)).any():
        notes.warn(
            f"{river}: the broods of {some(pairs['year'][zero])} have a stock or recruits of 0, "
            "and are left out of its curve, which may flatter it.",
            river,
        )
    return pairs[~zero].assign(survival=min(survival, _MOST_SURVIVAL))


def _limit_as_stock(own: Tables, limit: np.ndarray, given_pairs: bool) -> np.ndarray:
    """In spawners. The user's own pairs may be in either unit, which their size tells."""
    years = own["abundance"]
    per_spawner = (years["eggs"] / years["spawners"].where(years["spawners"] > 0)).dropna()
    in_fish = limit / (per_spawner.tail(5).mean() if len(per_spawner) else np.nan)
    if not given_pairs:
        return in_fish
    usual = own["fitted_pairs"]["stock"].median()
    near = [d for d in (in_fish, limit) if 1 / _SAME_UNIT < np.median(d) / usual < _SAME_UNIT]
    return near[0] if near else limit * np.nan


def _lacks(own: Tables, integrated: bool, limit_unused: bool) -> dict[str, str]:
    status, pairs = own["status"], len(own["fitted_pairs"])
    no_runs = "it has no counts or catches in stock.runs" * own["abundance"].empty
    no_fish = "it has only eggs, and no fish" * bool(own["abundance"]["run"].isna().all())
    no_ages = "it has no ages, in stock.ages or a sea trout survey" * own["age_counts"].empty
    no_limit = "it has no limit in stock.limits"
    if limit_unused:
        no_limit = "its limit in stock.limits is not in the unit of its eggs"
    reasons = {
        "status": (
            no_runs
            or "it has no eggs_per_spawner, in stock.runs or the config" * status.empty
            or no_limit,
            status["p_above_limit"].notna().any(),
        ),
        "trend": (no_runs or f"that needs {trend.FEWEST_YEARS} years", len(own["trend"])),
        "curve": (
            (no_runs or no_fish or no_ages) * (not pairs)
            or f"that needs {FEWEST_BROODS} complete broods, and it has {pairs}",
            pairs >= FEWEST_BROODS or integrated,
        ),
        "forecast": (
            no_runs
            or no_fish
            or no_ages
            or f"that needs {record.FEWEST_YEARS} years of spawners, with ages from those years",
            integrated,
        ),
    }
    return {
        f"lacks_{name}": "" if has else f"There is no {name}: {why}."
        for name, (why, has) in reasons.items()
    }


def _assess_river(
    river: str, given: Tables, survey: Survey | None, settings: Assessment, seed: int, notes: Notes
) -> Tables:
    runs = with_harvest(given["runs"], river, notes)
    runs = _with_eggs_per_spawner(runs, river, survey, settings, notes)
    limit = given["limits"].reset_index().reindex(index=[0], columns=with_limits("limit"))
    compliance = Compliance(river, limit.astype(float).iloc[0].to_dict(), settings, seed)
    own = compliance.tables(runs, notes)
    if mismatch := _unit_mismatch(own["status"], river):
        if not (runs["eggs_per_spawner_source"] == "survey").any():
            raise InputError(mismatch)
        # `finnock check` has no eggs from the survey, so it has called this study ready.
        notes.warn(f"{mismatch} Until then the limit is not used.", river)
        compliance = replace(compliance, limit=dict.fromkeys(compliance.limit, np.nan))
        own = compliance.tables(runs, Notes())
    ages = given["ages"]
    if ages.empty and survey and len(runs) and len(ages := survey.ages(river)):
        notes.tell(f"{river}: ages come from the sea trout survey.", river)
    own["age_counts"] = ages.drop(columns="river")
    own["trend"] = trend.trend_of(own["abundance"], river, notes)
    own["brood_table"] = broods.brood_table(own["abundance"], ages)
    own["fitted_pairs"] = _pairs_to_fit(own, given["pairs"], river, notes)
    integrated = record.can_be_fitted(own["abundance"], ages)
    in_stock = _limit_as_stock(own, compliance.limit_draws(), len(given["pairs"]) > 0)
    fits = {"alone": len(own["fitted_pairs"]) >= FEWEST_BROODS, "integrated": integrated}
    row = fits | spread("limit_spawners", in_stock) | _lacks(own, integrated, bool(mismatch))
    return own | {"rivers": pd.DataFrame([row])}


def assess(
    runs: pd.DataFrame,
    ages: pd.DataFrame,
    limits: pd.DataFrame,
    pairs: pd.DataFrame,
    survey: Survey | None,
    settings: Assessment,
    seed: int,
    notes: Notes,
) -> Tables:
    given = {"runs": runs, "ages": ages, "limits": limits, "pairs": pairs}
    rivers = list(dict.fromkeys([*runs["river"], *pairs["river"]]))
    if not rivers:
        raise InputError("stock.pairs has no row with both stock and recruits. Fill them in.")
    parts: dict[str, list[pd.DataFrame]] = {}
    for river in rivers:
        own = {name: table[table["river"] == river] for name, table in given.items()}
        for name, table in _assess_river(river, own, survey, settings, seed, notes).items():
            parts.setdefault(name, []).append(table.assign(river=river)[["river", *table]])
    tables = {
        name: pd.concat([part for part in own if len(part)] or own[:1], ignore_index=True)
        for name, own in parts.items()
    }
    tables["rivers"].insert(1, "file_stem", list(file_stems(rivers).values()))
    return tables
