"""How often each bootstrap's 95% interval holds the truth: `make verify-sea-trout`.

Each example river of at least 200 fish stands for a population whose statistics are known. Surveys
of 40, 100 and 400 fish are drawn from it with replacement, and given each kind of interval.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.growth.histories import fit_rivers, growth_fits, rebuild_histories
from finnock.sea_trout.stage_matrix.resampling.fish_bootstrap import (
    QUANTITIES,
    bca_limits,
    jackknife_weights,
    statistics,
)
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import (
    percentile_limits,
    resampled_growth_rates,
)
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import (
    Sample,
    draw_weights,
    river_samples,
)
from finnock.sea_trout.stage_matrix.transitions import count_transitions
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey
from finnock.study.config import load_study

ROOT = Path(__file__).parent.parent
SIZES, LEVEL, REPLICATES, FEWEST_FISH = (40, 100, 400), 0.95, 1000, 200
SHOWN = ("lambda", "r0", "generation_time", "e_repeat_spawn")


def populations() -> list[Sample]:
    settings, notes = load_study(ROOT).sea_trout, Notes()
    fish = clean_survey(read_survey(settings, notes, ROOT), settings, 1, notes).fish
    transitions = count_transitions(
        rebuild_histories(fish, growth_fits(fit_rivers(fish, notes)), settings)
    )
    samples = river_samples({"fish": fish, "transitions": transitions}, settings)
    return [sample for sample in samples if len(sample) >= FEWEST_FISH]


def one_survey(
    population: Sample, size: int, stream: np.random.Generator
) -> dict[tuple[str, str], np.ndarray]:
    """Limits by quantity and kind of bootstrap."""
    members, cycle = stream.integers(len(population), size=size), population.cycle
    caught = np.bincount(members, minlength=len(population)).astype(float)
    left_out, repeats = jackknife_weights(caught)
    weights = np.vstack(
        [caught, draw_weights(members, len(population), REPLICATES, stream), left_out]
    )
    batch = population.batch(weights)
    eggs = batch.fertility[:, 0] / population.rates.egg_survival
    own = replace(cycle, counts=caught @ population.moves, eggs=eggs)
    rates = resampled_growth_rates(own, population.rates, int(own.counts.sum()), REPLICATES, stream)
    limits = {("lambda", "transitions"): percentile_limits(rates, LEVEL)}
    for quantity, values in zip(QUANTITIES, statistics(batch, cycle.stages), strict=True):
        if quantity in SHOWN:
            draws, jackknife = values[1 : REPLICATES + 1], values[REPLICATES + 1 :]
            limits[quantity, "fish, percentile"] = percentile_limits(
                draws[np.isfinite(draws)], LEVEL
            )
            limits[quantity, "fish, BCa"] = bca_limits(values[0], draws, jackknife, repeats, LEVEL)
    return limits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surveys", type=int, default=120, help="of each river and size")
    surveys, stream, rows = parser.parse_args().surveys, np.random.default_rng(1), []
    for population in populations():
        whole = statistics(population.batch(population.whole()), population.cycle.stages)[:, 0]
        truth = dict(zip(QUANTITIES, whole, strict=True))
        for size in np.repeat(SIZES, surveys):
            for (quantity, kind), (low, high) in one_survey(population, size, stream).items():
                rows.append((quantity, kind, size, low <= truth[quantity] <= high, high - low))
    table = pd.DataFrame(rows, columns=["quantity", "bootstrap", "fish", "covered", "width"])
    cases = table.groupby(["quantity", "bootstrap", "fish"], sort=False)
    print(cases[["covered", "width"]].mean().unstack().round(3).to_string())
    print(f"{cases.size().iloc[0]:,} surveys for each figure")


if __name__ == "__main__":
    main()
