"""How near the simulation comes to the counts from the river."""

import numpy as np
import pandas as pd

from finnock.grayling.settings import STEP_DAYS, Model
from finnock.messages import Notes, counted


def compare_counts(
    observed: pd.DataFrame, trajectory: pd.DataFrame, model: Model, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each count beside the simulation of its day, or of its year's census; and the fit."""
    census_days = pd.to_datetime(observed["year"].astype(str) + f"-{model.census}")
    dates = pd.to_datetime(observed["date"]).fillna(census_days)
    steps = (dates - trajectory["date"].iloc[0]).dt.days // STEP_DAYS
    inside = steps.between(0, len(trajectory) - 1)
    if not inside.all():
        notes.warn(
            f"Outside the simulated period, and not used: {counted((~inside).sum(), 'count')}."
        )
    counts = observed.assign(date=dates)[inside]
    counts["simulated"] = np.array(
        [
            trajectory[age].iloc[step]
            for age, step in zip(counts["age_class"], steps[inside], strict=True)
        ],
        float,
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
