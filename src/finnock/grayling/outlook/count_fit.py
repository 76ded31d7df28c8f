"""How near the simulation comes to the counts from the river."""

import numpy as np
import pandas as pd

from finnock.grayling.inputs.observed import placed
from finnock.grayling.settings import Model
from finnock.messages import Notes, counted


def compare_counts(
    observed: pd.DataFrame, trajectory: pd.DataFrame, model: Model, notes: Notes, share: float = 1
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each count beside the `share` of the simulated fish that counts see; and the fit."""
    counts = placed(observed, trajectory["date"].iloc[0], len(trajectory), model.census)
    if outside := len(observed) - len(counts):
        notes.warn(f"Outside the simulated period, and not used: {counted(outside, 'count')}.")
    count_steps = counts.pop("step")
    fish = [
        trajectory[age_class].iloc[step]
        for age_class, step in zip(counts["age_class"], count_steps, strict=True)
    ]
    counts["simulated"] = share * np.array(fish, float)
    return counts, _fit_by_age_class(counts)


def _fit_by_age_class(counts: pd.DataFrame) -> pd.DataFrame:
    """With errors e = ln(1 + simulated) - ln(1 + observed): exp(mean e), and exp(sqrt(mean e²)).

    One fish is added so that a count of zero has a logarithm.
    """
    rows = []
    for age_class, group in counts.groupby("age_class"):
        observed = np.log1p(group["observed"])
        simulated = np.log1p(group["simulated"])
        error = simulated - observed
        bias = np.exp(error.mean())
        typical_factor = np.exp(np.sqrt((error**2).mean()))
        correlation = np.nan
        if len(group) > 2 and observed.nunique() > 1 and simulated.nunique() > 1:
            correlation = observed.corr(simulated)
        rows.append((age_class, len(group), bias, typical_factor, correlation))
    columns = ["age_class", "counts", "simulated_over_observed", "typical_factor", "correlation"]
    return pd.DataFrame(rows, columns=columns)
