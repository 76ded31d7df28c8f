"""Predicts each recent run from a refit to the years before it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.bayes.chains import Sampled
from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.settling import Settled, flat, settle
from finnock.stock.integrated.projection import as_counted, later_runs
from finnock.stock.integrated.record import Layout, enough_before, observed_runs, record_before
from finnock.stock.settings import Curve

_DISCARDED = 50  # draws a chain
_KEPT = 650
# Only a refit's prediction is used, and so few draws cannot move its limits.
_DIVERGENT_SHARE = 0.005


@dataclass(frozen=True)
class River:
    abundance: pd.DataFrame
    age_counts: pd.DataFrame
    layout: Layout
    curve: Curve

    def can_be_fitted_before(self, cut: int) -> bool:
        return enough_before(self.abundance, self.age_counts, self.layout, cut)


def years_to_hindcast(river: River, most: int) -> list[int]:
    """The last years with a known run, latest first."""
    years = observed_runs(river.abundance).index[::-1][:most]
    return [int(year) for year in years if river.can_be_fitted_before(int(year))]


def predict(
    river: River, year: int, nuts: CompiledNuts, earlier: Sampled, stream: np.random.Generator
) -> tuple[np.ndarray, Settled]:
    """Draws of the run as it would be counted. `earlier` gives only a start and a tuning."""
    layout = river.layout
    record = record_before(river.abundance, river.age_counts, layout, year)
    fitted = year - layout.first_year
    runs = np.empty(0)

    def judged(chains: Sampled) -> dict[str, np.ndarray]:
        nonlocal runs
        runs = later_runs(flat(chains), record, layout.ages, river.curve, fitted, 1, stream)[:, 0]
        return {f"the run of {year}": runs.reshape(nuts.sampler.chains, -1)}

    kept = min(_KEPT, nuts.sampler.draws)
    chains = nuts.resume(earlier, record, stream, _DISCARDED, kept)
    settled = settle(nuts, chains, record, judged, stream, divergent_share=_DIVERGENT_SHARE)
    return as_counted(runs, flat(settled.chains), record, stream), settled
