"""densities.csv: each survey's own estimate, from its passes or from its recaptures."""

import numpy as np
import pandas as pd

from finnock.brown_trout.check import Checked
from finnock.brown_trout.removal import estimate_densities, with_densities
from finnock.recapture import chapman


def survey_densities(inputs: Checked) -> pd.DataFrame:
    """A row for each survey and age class, also where the fish were seen and not counted."""
    uncounted = inputs.uncounted.assign(
        estimate=np.nan,
        se=np.nan,
        capture_probability=np.nan,
        status="not_counted",
        catches="",
        caught=np.nan,
    )
    parts = [
        estimate_densities(inputs.catches),
        with_densities(_chapman_estimates(inputs.recaptures)),
        with_densities(uncounted),
    ]
    densities = pd.concat([part for part in parts if len(part)])
    return densities.sort_values(["reach", "date", "age_class"], ignore_index=True)


def _chapman_estimates(recaptures: pd.DataFrame) -> pd.DataFrame:
    """`caught` becomes the different fish of both runs. With no recapture there is no estimate."""
    marked = recaptures["marked"]
    recaptured = recaptures["recaptured"]
    fit = chapman(marked, recaptures["caught"], recaptured)
    handled = marked + recaptures["caught"] - recaptured
    status = np.select(
        [handled == 0, recaptured == 0, fit.se <= fit.estimate / 2],
        ["no_fish", "no_recaptures", "ok"],
        "imprecise",
    )
    return recaptures.assign(
        estimate=np.where(status == "no_recaptures", np.nan, fit.estimate),
        se=np.where(recaptured == 0, np.nan, fit.se),
        capture_probability=(recaptured / marked).where(recaptured > 0),
        status=status,
        catches="",
        caught=handled,
    )
