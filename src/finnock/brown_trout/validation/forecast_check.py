"""The test of the forecast that every fit gets: each reach's last years, held out in turn."""

import pandas as pd

from finnock.brown_trout.model.fitting import Fitter
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.validation.baselines import predictable
from finnock.brown_trout.validation.folds import last_years
from finnock.brown_trout.validation.prediction import PREDICTIONS, predict

_ENOUGH_PREDICTIONS = 100
_MOST_YEARS = 3


def check_forecast(fitter: Fitter, seed: int) -> pd.DataFrame:
    """Predictions from short fits without those years. Call it after the whole fit."""
    design = fitter.design
    parts: list[pd.DataFrame] = []
    for number in range(1, _MOST_YEARS + 1):
        fitted, held = last_years(design, number)
        rows = predictable(design, held)
        if rows.empty or sum(map(len, parts)) >= _ENOUGH_PREDICTIONS:
            break
        posterior = Posterior.from_draws(
            fitter.refit(fitted).posterior, design, fitter.settings.priors
        )
        parts.append(predict(f"years_{number}", design, posterior, rows, seed))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=PREDICTIONS)
