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
    places = zip(counts["age_class"], counts.pop("step"), strict=True)
    counts["simulated"] = share * np.array(
        [trajectory[age].iloc[step] for age, step in places], float
    )
    rows = []
    for age_class, group in counts.groupby("age_class"):
        # One fish is added so that a count of zero has a logarithm.
        seen, simulated = np.log1p(group["observed"]), np.log1p(group["simulated"])
        varied = len(group) > 2 and min(seen.nunique(), simulated.nunique()) > 1
        error = simulated - seen
        fit = np.exp(error.mean()), np.exp(np.sqrt((error**2).mean()))
        rows.append((age_class, len(group), *fit, seen.corr(simulated) if varied else np.nan))
    columns = ["age_class", "counts", "simulated_over_observed", "typical_factor", "correlation"]
    return counts, pd.DataFrame(rows, columns=columns)
