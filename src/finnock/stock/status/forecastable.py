"""Which of a river's measures, if any, can be forecast."""

import pandas as pd

FEWEST_YEARS = 5
_MEASURES = ("run", "spawners", "eggs")


def measure_to_forecast(abundance: pd.DataFrame) -> str | None:
    """The run, or else spawners or eggs: the first with enough years that is as recent as any."""
    last_years = {
        measure: abundance["year"][abundance[measure].notna()].max()
        for measure in _MEASURES
        if (abundance[measure] > 0).sum() >= FEWEST_YEARS
    }
    return max(last_years, key=last_years.__getitem__, default=None)
