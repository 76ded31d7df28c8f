"""Fishing rules: a harvest rate, a slot of legal lengths, and deaths after release."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.settings import SHORTEST_LIMIT_MM, Fishing, Harvest
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import percentile_limits
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import Sample, Spawnings, river_samples

_SCENARIOS = [
    "river",
    "scenario",
    "lambda",
    "lambda_change",
    "lambda_change_low",
    "lambda_change_high",
    "eggs_change",
    "eggs_change_low",
    "eggs_change_high",
    "catch_kept",
]
_MAP = ["river", "min_length", "max_length", "lambda", "lambda_change", "eggs_change", "catch_kept"]
_MOST_MAP_LENGTHS = 9
_MAP_STEPS_MM = (25, 50, 100, 200)
Row = dict[str, object]


def in_slot(lengths: np.ndarray, rule: Harvest) -> np.ndarray:
    return (lengths >= rule.min_length) & (lengths <= (rule.max_length or np.inf))


def escape(lengths: np.ndarray, rule: Harvest, current_rate: float) -> np.ndarray:
    """The chance of escaping the fishery, relative to the harvest that the sample lived under."""
    killed = rule.harvest_rate * np.where(in_slot(lengths, rule), 1, rule.release_mortality)
    return (1 - killed) / (1 - current_rate)


def _changes(
    sample: Sample, spawnings: Spawnings, rules: Sequence[Harvest], current_rate: float
) -> np.ndarray:
    """[rule, (change in λ, relative change in lifetime eggs), variant]."""
    as_sampled = sample.matrices(spawnings)
    sampled_lambda = as_sampled.growth_rates()
    sampled_r0 = as_sampled.r0()
    changes = []
    for rule in rules:
        fished = sample.matrices(spawnings, escape(spawnings.lengths, rule, current_rate))
        changes.append((fished.growth_rates() - sampled_lambda, fished.r0() / sampled_r0 - 1))
    return np.array(changes)


def map_lengths(lengths: np.ndarray) -> list[float]:
    """A few round lengths across the bulk of the run."""
    low, high = np.quantile(lengths, [0.05, 0.97])
    wide_enough = [step for step in _MAP_STEPS_MM if (high - low) / step <= _MOST_MAP_LENGTHS]
    step = min(wide_enough, default=_MAP_STEPS_MM[-1])
    first = np.ceil(max(low, SHORTEST_LIMIT_MM) / step) * step
    return np.arange(first, high + 1e-9, step).tolist()


def apply_rules(
    tables: Mapping[str, pd.DataFrame], settings: Fishing, seed: int, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The scenarios with paired limits, and the map of slots, both against the sampled state."""
    lambdas = tables["eigen"].set_index("river")["lambda"]
    # The matrix imposes its own mortality at sea, so it cannot follow a change there.
    rules = {name: rule for name, rule in settings.scenarios.items() if not rule.changes_sea}
    settings = settings.model_copy(update={"scenarios": rules})
    scenarios = []
    cells = []
    for sample in river_samples(tables, settings):
        run = sample.spawnings(sample.whole())
        _warn_of_capped_survival(sample, settings.current_harvest_rate, notes)
        if settings.scenarios:
            scenarios += _scenarios(sample, run, settings, lambdas[sample.river], seed)
        cells += _slot_map(sample, run, settings, lambdas[sample.river])
    return pd.DataFrame(scenarios, columns=_SCENARIOS), pd.DataFrame(cells, columns=_MAP)


def _scenarios(
    sample: Sample, run: Spawnings, settings: Fishing, sampled_lambda: float, seed: int
) -> list[Row]:
    rules = list(settings.scenarios.values())
    current_rate = settings.current_harvest_rate
    estimates = _changes(sample, run, rules, current_rate)[..., 0]
    blocks = [
        _changes(sample, sample.spawnings(weights), rules, current_rate)
        for weights in sample.resamples(seed, settings.bootstrap.replicates)
    ]
    draws = np.concatenate(blocks, axis=-1)
    rows = []
    for index, (name, rule) in enumerate(settings.scenarios.items()):
        lambda_change, eggs_change = estimates[index]
        lambda_limits, egg_limits = percentile_limits(draws[index], settings.bootstrap.level).T
        row: Row = {
            "river": sample.river,
            "scenario": name,
            "lambda": sampled_lambda + lambda_change,
            "lambda_change": lambda_change,
            "eggs_change": eggs_change,
            "catch_kept": in_slot(run.lengths, rule).mean(),
        }
        row["lambda_change_low"], row["lambda_change_high"] = lambda_limits
        row["eggs_change_low"], row["eggs_change_high"] = egg_limits
        rows.append(row)
    return rows


def _slot_map(
    sample: Sample, run: Spawnings, settings: Fishing, sampled_lambda: float
) -> list[Row]:
    lengths = sorted(set(settings.slot_map.lengths)) or map_lengths(run.lengths)
    fishery = settings.slot_map.model_dump(exclude={"lengths"})
    rules = [
        Harvest(**fishery, min_length=low, max_length=high)
        for low in (0, *lengths)
        for high in (*lengths, None)
        if high is None or low < high
    ]
    escapes = [escape(run.lengths, rule, settings.current_harvest_rate) for rule in rules]
    # Variant 0 is the river as sampled.
    batch = sample.matrices(run, np.vstack([np.ones_like(run.lengths), *escapes]))
    lambdas = batch.growth_rates()
    r0 = batch.r0()
    rows: list[Row] = []
    for variant, rule in enumerate(rules, 1):
        lambda_change = lambdas[variant] - lambdas[0]
        rows.append(
            {
                "river": sample.river,
                "min_length": rule.min_length,
                "max_length": rule.max_length or np.nan,
                "lambda": sampled_lambda + lambda_change,
                "lambda_change": lambda_change,
                "eggs_change": r0[variant] / r0[0] - 1,
                "catch_kept": in_slot(run.lengths, rule).mean(),
            }
        )
    return rows


def _warn_of_capped_survival(sample: Sample, current_rate: float, notes: Notes) -> None:
    cycle = sample.cycle
    survival = cycle.stage_totals(cycle.proportions(cycle.counts) * cycle.alive)
    capped = [
        stage
        for stage, rate in zip(cycle.stages, survival, strict=True)
        if stage.startswith("SM") and rate > 1 - current_rate + 1e-12
    ]
    if capped:
        notes.warn(
            f"{sample.river}: more {', '.join(capped)} spawners survived than current_harvest_rate "
            "allows, so the scenarios hold their survival at or below 1.",
            sample.river,
        )
