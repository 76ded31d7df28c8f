"""What a study's choice of fits comes to: what it leaves out, and how long it takes."""

import pandas as pd

from finnock.bayes.settings import duration_in_words, how_to_install
from finnock.messages import Notes, counted, some
from finnock.stock.fit_files import Plan, plan_fits
from finnock.stock.settings import FEWEST_TO_POOL, FitChoice, Method, StockSampler

# Seconds on two cores with the default sampler, rounded from docs/performance.md.
_SECONDS_TO_START: dict[Method, float] = {"alone": 2, "pooled": 10, "integrated": 0}
_SECONDS_A_RIVER: dict[Method, float] = {"alone": 0.06, "pooled": 0.2, "integrated": 20}


def planned(rivers: pd.DataFrame, choice: FitChoice, has_sampler: bool) -> Plan:
    return plan_fits(rivers.to_dict("records"), choice.runnable_fits(has_sampler))


def warn_of_fits_left_out(
    rivers: pd.DataFrame, choice: FitChoice, has_sampler: bool, notes: Notes
) -> None:
    """Of what the rivers' inputs allow, but the install or `fits` does not."""
    wanted = planned(rivers, choice, has_sampler=True)
    possible = planned(rivers, choice, has_sampler)
    lost = [method for method in wanted if wanted[method] != possible[method]]
    if lost:
        notes.warn(how_to_install(f"There is no {' or '.join(lost)} fit: that"))
    is_fitted = rivers["file_stem"].isin([stem for stems in wanted.values() for stem in stems])
    unfitted = rivers["river"][(rivers["alone"] | rivers["integrated"]) & ~is_fitted]
    if len(unfitted):
        notes.warn(
            f"No method in stock.fits can fit {some(unfitted)}. Add one that can: alone needs "
            f"complete broods, pooled needs {FEWEST_TO_POOL} rivers with those, and integrated "
            "needs counts and ages."
        )


def time_in_words(plan: Plan, sampler: StockSampler) -> str:
    """Nothing, if there is nothing to fit."""
    lines = []
    for method, stems in plan.items():
        if not stems:
            continue
        effort = 1 if method == "alone" else sampler.sweeps / StockSampler().sweeps
        seconds = _SECONDS_TO_START[method] + _SECONDS_A_RIVER[method] * len(stems) * effort
        lines.append(f"  {method}: {counted(len(stems), 'river')}, {duration_in_words(seconds)}")
    if not lines:
        return ""
    return "\n".join(["Fits on two cores, as chosen by stock.fits:", *lines])
