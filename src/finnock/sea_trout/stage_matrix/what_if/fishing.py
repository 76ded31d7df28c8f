"""Fishing rules: a harvest rate, a slot of legal lengths, and deaths after release."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.settings import Fishing, Harvest
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import percentile_limits
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import Sample, Spawnings, river_samples

_SCENARIOS = [
    *("river", "scenario", "lambda", "lambda_change", "lambda_change_low", "lambda_change_high"),
    *("eggs_change", "eggs_change_low", "eggs_change_high", "catch_kept"),
]
_MAP = ["river", "min_length", "max_length", "lambda", "lambda_change", "eggs_change", "catch_kept"]
_MOST_MAP_LENGTHS = 9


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
    base = sample.matrices(spawnings)
    rates, eggs = base.growth_rates(), base.r0()
    fished = (
        sample.matrices(spawnings, escape(spawnings.lengths, rule, current_rate)) for rule in rules
    )
    return np.array([(batch.growth_rates() - rates, batch.r0() / eggs - 1) for batch in fished])


def map_lengths(lengths: np.ndarray) -> list[float]:
    """A few round lengths across the bulk of the run."""
    low, high = np.quantile(lengths, [0.05, 0.97])
    step = next((s for s in (25, 50, 100) if (high - low) / s <= _MOST_MAP_LENGTHS), 200)
    return np.arange(np.ceil(max(low, 120) / step) * step, high + 1e-9, step).tolist()


def apply_rules(
    tables: Mapping[str, pd.DataFrame], settings: Fishing, seed: int, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The scenarios with paired limits, and the map of slots, both against the sampled state."""
    base_rates = tables["eigen"].set_index("river")["lambda"]
    rules, current, options = (
        list(settings.scenarios.values()),
        settings.current_harvest_rate,
        settings.bootstrap,
    )
    scenarios, cells = [], []
    for sample in river_samples(tables, settings):
        river, run = sample.river, sample.spawnings(sample.whole())
        _warn_of_capped_survival(sample, current, notes)
        if rules:
            blocks = sample.resamples(seed, options.replicates)
            draws = np.concatenate(
                [_changes(sample, sample.spawnings(w), rules, current) for w in blocks], axis=-1
            )
            found = _changes(sample, run, rules, current)[..., 0]
            for (name, rule), (rate, eggs), own in zip(
                settings.scenarios.items(), found, draws, strict=True
            ):
                rate_limits, egg_limits = percentile_limits(own, options.level).T
                kept = in_slot(run.lengths, rule).mean()
                scenarios.append(
                    (
                        river,
                        name,
                        base_rates[river] + rate,
                        rate,
                        *rate_limits,
                        eggs,
                        *egg_limits,
                        kept,
                    )
                )
        cells += _slot_map(sample, run, settings, base_rates[river])
    return pd.DataFrame(scenarios, columns=_SCENARIOS), pd.DataFrame(cells, columns=_MAP)


def _slot_map(
    sample: Sample, run: Spawnings, settings: Fishing, base_rate: float
) -> list[tuple[object, ...]]:
    lengths = sorted(set(settings.slot_map.lengths)) or map_lengths(run.lengths)
    fishery = settings.slot_map.model_dump(exclude={"lengths"})
    rules = [
        Harvest(**fishery, min_length=low, max_length=high)
        for low in (0, *lengths)
        for high in (*lengths, None)
        if high is None or low < high
    ]
    escapes = np.vstack(
        [
            np.ones_like(run.lengths),
            *(escape(run.lengths, rule, settings.current_harvest_rate) for rule in rules),
        ]
    )
    batch = sample.matrices(run, escapes)
    rates, eggs = batch.growth_rates(), batch.r0()
    return [
        (
            sample.river,
            rule.min_length,
            rule.max_length or np.nan,
            base_rate + change,
            change,
            ratio - 1,
            in_slot(run.lengths, rule).mean(),
        )
        for rule, change, ratio in zip(rules, rates[1:] - rates[0], eggs[1:] / eggs[0], strict=True)
    ]


def _warn_of_capped_survival(sample: Sample, current_rate: float, notes: Notes) -> None:
    cycle = sample.cycle
    survival = cycle.stage_totals(cycle.proportions(cycle.counts) * cycle.alive)
    capped = [
        s
        for s, rate in zip(cycle.stages, survival, strict=True)
        if s.startswith("SM") and rate > 1 - current_rate + 1e-12
    ]
    if capped:
        notes.warn(
            f"{sample.river}: more {', '.join(capped)} spawners survived than current_harvest_rate "
            "allows, so the scenarios hold their survival at or below 1.",
            sample.river,
        )
