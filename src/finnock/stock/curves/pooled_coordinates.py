"""The coordinates in which the pooled model's rivers are sampled.

They change how quickly the chains mix, and never the posterior. So they may be set from the data,
here from each river's fit alone.

**Centring.** A river's value, with mean μ and spread τ, is μ + τ^(1 - c) (z - c μ), where z is
normal(c μ, τ^c) (Gorinova et al. 2020). At c = 1, z is the value itself, which mixes best where the
river's own broods fix it. At 0, z is its standard score, which mixes best where the others do.

**The bend.** Where broods barely show crowding, ln s_msy has a narrow peak beside a long shelf, on
which β is next to 0, and no one step size suits both. So its z is bend - ln softplus(u), and u is
what is sampled. Above the bend, u is -z but for a constant. Below it, u is about β over its
standard error, in which the peak is as wide as the shelf.
"""

import numpy as np
from scipy.special import chdtri, logit

from finnock.stock.curves.summary import Fit

_NEXT_TO_NONE = 0.01
_ONE_SD_AROUND = (0.16, 0.5, 0.84)
_BELOW_STANDARD_SCORES = -3.0
_CHANCE_OF_LESS_SPREAD = 0.001


def _centring(fits_alone: list[Fit], design: np.ndarray) -> np.ndarray:
    """c, as [parameter, river]: τ² / (τ² + e²), the weight of a river's own broods.

    e is the error of its fit, and τ the spread of the fits about the covariates' line, less error.
    Centring fails where τ is small, so this is the least τ that the rivers allow.
    """
    quantiles = []
    for fit in fits_alone:
        points = fit.points()
        # Both are 0 in draws where the stock cannot replace itself.
        log_s_msy = np.log(np.maximum(points["s_msy"], _NEXT_TO_NONE * np.median(fit.stock)))
        logit_h_msy = logit(np.maximum(points["h_msy"], _NEXT_TO_NONE))
        quantiles.append(np.quantile([log_s_msy, logit_h_msy], _ONE_SD_AROUND, axis=1))
    low, middle, high = np.stack(quantiles, axis=1)  # each [river, parameter]
    error_variance = np.maximum((high - low) / 2, _NEXT_TO_NONE) ** 2
    residuals = middle - design @ np.linalg.lstsq(design, middle, rcond=None)[0]
    degrees_of_freedom = len(design) - design.shape[1]
    least_variance = (residuals**2).sum(axis=0) / chdtri(degrees_of_freedom, _CHANCE_OF_LESS_SPREAD)
    true_variance = np.maximum(least_variance - error_variance.mean(axis=0), 0)
    return np.asarray(true_variance / (true_variance + error_variance)).T


def _s_msy_at_one_error(fit: Fit) -> float:
    """What s_msy would be if β were one standard error above 0."""
    beta = fit.draws["beta"]
    crowding_at_msy = max(np.median(fit.points()["s_msy"] * beta), _NEXT_TO_NONE)
    return float(crowding_at_msy / beta.std())


def coordinates(fits_alone: list[Fit], design: np.ndarray, scale: float) -> dict[str, np.ndarray]:
    """`centring` [parameter, river] and `bend` [river]. `scale` is the model's unit of stock."""
    centring = _centring(fits_alone, design)
    centred_bend = np.log([_s_msy_at_one_error(fit) / scale for fit in fits_alone])
    # A standard score needs no bend, so there it lies out of reach.
    bend = centring[0] * centred_bend + (1 - centring[0]) * _BELOW_STANDARD_SCORES
    return {"centring": centring, "bend": bend}
