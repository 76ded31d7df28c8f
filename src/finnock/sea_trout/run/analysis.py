"""Each modelled river's fish to the tables of the run's life cycle, with their limits."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from finnock.messages import Notes
from finnock.sea_trout.growth.histories import eggs_at_length
from finnock.sea_trout.run import life_cycle, projection, size_limits, year_classes
from finnock.sea_trout.run.estimates import Estimates, Quantities, estimate, with_limits
from finnock.sea_trout.run.fishing import EFFECTS
from finnock.sea_trout.run.limits import Resampler, key_resampler, simple_resampler
from finnock.sea_trout.run.lives import Lives, Run, winters_before_spawning
from finnock.sea_trout.run.return_limits import return_limits
from finnock.sea_trout.scales.reading import SPAWNING
from finnock.sea_trout.settings import RunSettings
from finnock.study.seeds import random_stream

QUANTITIES = (
    "generation_time",
    *life_cycle.ELASTICITIES,
    *life_cycle.EGG_SHARES,
    *life_cycle.RETURN_RATES,
    "worst_shortfall",
    "lasting_shortfall",
)
_ROUNDING = 1e-9
Row = dict[str, object]


def _with_low_and_high(*names: str) -> list[str]:
    columns = []
    for name in names:
        columns += [name, f"{name}_low", f"{name}_high"]
    return columns


COLUMNS = {
    "run": [
        "n",
        "measured",
        "years",
        "marks_recorded",
        *_with_low_and_high(*QUANTITIES),
        "worst_year",
        *(f"steady_{name}_{end}" for name in life_cycle.RETURN_RATES for end in ("low", "high")),
        "egg_weights",
        "year_class_sd",
        "year_class_sd_source",
        "years_to_halve",
        "narrowing_by_fish",
    ],
    "run_histories": [
        "age_formula",
        "smolt_age",
        "winters_before_spawning",
        "spawning",
        "total_age",
        "n",
        "fish_share",
        *_with_low_and_high("egg_share"),
    ],
    "run_shortfalls": ["year", *_with_low_and_high("shortfall")],
    "run_scenarios": ["scenario", *_with_low_and_high(*EFFECTS), "changes_sea"],
    "run_sea_changes": ["change", *_with_low_and_high("growth_ratio", "eggs_change")],
    "run_frontier": [
        "kind",
        "min_length",
        "max_length",
        *EFFECTS,
        "frontier_by_fish",
        "frontier_by_weight",
    ],
    "run_size_limits": [
        "measure",
        "catch_share",
        "kind",
        "min_length",
        "max_length",
        *_with_low_and_high(*EFFECTS, "egg_cost", "extra_cost"),
        "verdict",
        *_with_low_and_high("eggs_gain"),
    ],
    "run_risk": ["growth_rate", "year_class_sd", "spawners", "threshold", "years", "chance_below"],
}


def analyse_runs(
    fish: pd.DataFrame, rivers: Sequence[str], settings: RunSettings, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    """The tables of COLUMNS. A limit that a rule does not have is empty."""
    rows: dict[str, list[Row]] = {name: [] for name in COLUMNS}
    by_river = fish.groupby("river")
    for river in rivers:
        river_tables = _analyse_river(river, by_river.get_group(river), settings, seed, notes)
        for name, river_rows in river_tables.items():
            rows[name] += [{"river": river} | row for row in river_rows]
    absent_limits = {"min_length": {0: np.nan}, "max_length": {np.inf: np.nan}}
    return {
        name: pd.DataFrame(rows[name], columns=["river", *columns]).replace(absent_limits)
        for name, columns in COLUMNS.items()
    }


def _analyse_river(
    river: str, fish: pd.DataFrame, settings: RunSettings, seed: int, notes: Notes
) -> dict[str, list[Row]]:
    fecundity = settings.fecundity_of(river)
    eggs = eggs_at_length(fish["length"].to_numpy(float), fecundity)
    lives = Lives.from_fish(fish, eggs, settings)
    stream = random_stream(seed, "the run", river)
    resampler = _resampler(fish, settings.bootstrap.replicates, stream)
    run = Run(lives, resampler.whole())
    _warn_of_weak_sample(river, run, settings, notes)

    tried = size_limits.try_limits(run, settings.slot_map, settings.current_harvest_rate)
    best_limits = size_limits.best_of_each_kind(tried)
    rivals = size_limits.cheapest_rivals(run, best_limits, settings)

    luck_stream = random_stream(seed, "year classes", river)
    ages = year_classes.AgeTable.of(fish["year"].to_numpy(int), lives.years, run.weights[0])
    spread = year_classes.estimate_spread(ages, settings.year_class_sd, luck_stream)
    level = settings.bootstrap.level
    of_fish, estimates = with_limits(
        lambda weights: estimate(
            Run(lives, weights), best_limits, rivals, settings, fecundity.slope
        ),
        resampler,
        year_classes.lucky_weights(ages, spread, luck_stream),
        level,
    )
    fish_width = np.ptp(of_fish.river["generation_time"])
    width = np.ptp(estimates.river["generation_time"])
    fish_error = fish_width / (2 * ndtri((1 + level) / 2))
    sampling: Row = {
        "years": len(ages.years),
        "year_class_sd": spread.draws.mean().round(12),
        "year_class_sd_source": spread.source,
        "years_to_halve": year_classes.years_to_halve(
            ages, run.egg_shares[0], spread, fish_error, luck_stream
        ),
        "narrowing_by_fish": _narrowing_by_fish(fish_width, width),
    }
    return {
        "run": [_river_row(run, estimates, settings) | sampling],
        "run_histories": _history_rows(run, estimates),
        "run_shortfalls": [
            {"year": year} | _cells(shortfall) for year, shortfall in enumerate(estimates.years, 1)
        ],
        "run_scenarios": [
            {"scenario": name, "changes_sea": settings.scenarios[name].changes_sea}
            | _cells(effects)
            for name, effects in zip(settings.scenarios, estimates.scenarios, strict=True)
        ],
        "run_sea_changes": [
            {"change": key} | _cells(effects) for key, effects in estimates.sea_changes.items()
        ],
        "run_frontier": size_limits.frontier(tried).to_dict("records"),
        "run_size_limits": _size_limit_rows(best_limits, rivals, estimates),
        "run_risk": _risk_rows(river, run, resampler, settings, seed),
    }


def _narrowing_by_fish(fish_width: float, width: float) -> float:
    """The share of the limits' width that endless fish from the same years would take away."""
    if not width > _ROUNDING:
        return np.nan
    return float(1 - np.sqrt(max(1 - (fish_width / width) ** 2, 0)))


def _resampler(fish: pd.DataFrame, replicates: int, stream: np.random.Generator) -> Resampler:
    if "key_weight" not in fish or (fish["key_weight"] == 1).all():
        return simple_resampler(len(fish), replicates, stream)
    classes, weights = fish[["length_class", "key_weight"]].to_numpy(float).T
    return key_resampler(classes, weights, replicates, stream)


def _cells(quantities: Quantities) -> Row:
    row: Row = {}
    for name, interval in quantities.items():
        row.update(zip(_with_low_and_high(name), interval, strict=True))
    return row


def _river_row(run: Run, estimates: Estimates, settings: RunSettings) -> Row:
    shortfalls = [year["shortfall"][0] for year in estimates.years]
    # Rounded, so that the first of equally bad years is the worst.
    worst_year = 1 + int(np.nan_to_num(shortfalls).round(12).argmax())
    row: Row = {
        "n": len(run.lives),
        "measured": round(run.weights.sum()),
        "marks_recorded": int(run.lives.marks_recorded.sum()),
        "egg_weights": "all" if run.lives.sex is None else "females",
        "worst_year": worst_year,
    }
    # A spread of 0 asks for the limits of fish alone.
    growth_unknown = settings.year_class_sd != 0
    returns = return_limits(run.lives, estimates.river, settings.bootstrap.level, growth_unknown)
    return row | _cells(estimates.river) | returns


def _history_rows(run: Run, estimates: Estimates) -> list[Row]:
    lives = run.lives
    counts = np.bincount(lives.history)
    fish_shares = np.bincount(lives.history, run.fish_shares[0])
    rows = []
    for history, reading in enumerate(lives.readings):
        row: Row = {
            "age_formula": lives.formulas[history],
            "smolt_age": reading.smolt_age,
            "winters_before_spawning": winters_before_spawning(reading),
            "spawning": reading.marks.count(SPAWNING) + 1,
            "total_age": reading.total_age,
            "n": counts[history],
            "fish_share": fish_shares[history],
        }
        rows.append(row | _cells(estimates.histories[history]))
    return rows


def _size_limit_rows(
    limits: list[size_limits.SizeLimit], rivals: list[int], estimates: Estimates
) -> list[Row]:
    rows = []
    for index, limit in enumerate(limits):
        effects = estimates.size_limits[index]
        _, lowest_extra_cost, _ = effects["extra_cost"]
        if rivals[index] == index:
            verdict = "best"
        elif lowest_extra_cost > _ROUNDING:
            verdict = "worse"
        else:
            verdict = "not clearly worse"
        rows.append(asdict(limit) | _cells(effects) | {"verdict": verdict})
    return rows


def _risk_rows(
    river: str, run: Run, resampler: Resampler, settings: RunSettings, seed: int
) -> list[Row]:
    """One future for each resample, under each stated growth rate and spread of year classes."""
    risk = settings.risk
    if risk is None or np.isnan(run.egg_shares).any():
        return []
    options = settings.projection
    rows = []
    for growth_rate, year_class_sd in product(risk.growth_rate, risk.year_class_sd):
        stream = random_stream(seed, "risk", river)
        fell_below = []
        for weights in resampler.resamples():
            resampled = Run(run.lives, weights)
            fell_below.append(
                projection.falls_below(resampled, growth_rate, year_class_sd, options, stream)
            )
        row: Row = {
            "growth_rate": growth_rate,
            "year_class_sd": year_class_sd,
            "chance_below": np.concatenate(fell_below).mean(),
        }
        rows.append(row | options.model_dump())
    return rows


def _warn_of_weak_sample(river: str, run: Run, settings: RunSettings, notes: Notes) -> None:
    changes_kelts = any(scenario.kelt_survival != 1 for scenario in settings.scenarios.values())
    if changes_kelts and not (run.lives.spawning > 1).any():
        notes.warn(
            f"{river}: none of its fish is known to have spawned before, so `kelt_survival` "
            "changes nothing in its scenarios.",
            river,
        )
    if np.isnan(run.egg_shares).any():
        notes.warn(
            f"{river}: none of its fish lays eggs under sea_trout.egg_weights and "
            "sea_trout.mature_whitling, so its life cycle cannot be estimated.",
            river,
        )
    elif run.lives.sex is not None and (run.lives.sex == "").all():
        notes.warn(f"{river}: sex was not recorded, so all its fish count as females.", river)
