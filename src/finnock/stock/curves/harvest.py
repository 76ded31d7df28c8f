"""What a steady harvest rate leaves in the long run, with good and bad years."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from finnock.stock import uncertain
from finnock.stock.curves.reference_points import recruits
from finnock.stock.settings import Curve

RATES = np.arange(46) / 50
_SETTLING_GENERATIONS, _COUNTED_GENERATIONS, _MOST_DRAWS = 12, 12, 1000


def harvest_outlook(
    draws: Mapping[str, np.ndarray],
    curve: Curve,
    age_shares: Mapping[int, float],
    start: float,
    limit: tuple[float, float, float],
    stream: np.random.Generator,
) -> pd.DataFrame:
    """For each rate, the share of years with spawners at the limit or above, and the yield.

    Every rate meets the same years. Without ages, each brood returns all at once.
    """
    chosen = np.linspace(0, len(draws["alpha"]) - 1, _MOST_DRAWS).astype(int)
    own = {name: values[chosen] for name, values in draws.items()}
    phi, shares = own.get("phi", 0), age_shares or {1: 1.0}
    generation = round(sum(age * share for age, share in shares.items()) / sum(shares.values()))
    limits = uncertain.from_limits(*limit, uncertain.places(_MOST_DRAWS, stream))
    alpha = own["alpha"] * np.exp(own.get("drift_sd", 0) * stream.normal(size=_MOST_DRAWS))
    spawners = np.full((len(RATES), _MOST_DRAWS), start, float)
    broods = [recruits(alpha, own["beta"], spawners, curve)] * max(shares)
    above, caught, luck = np.zeros_like(spawners), np.zeros_like(spawners), np.zeros(_MOST_DRAWS)
    counted = _COUNTED_GENERATIONS * generation
    for year in range(-_SETTLING_GENERATIONS * generation, counted):
        shocks = stream.normal(size=(2, _MOST_DRAWS))
        survival = expit(logit(own["survival"]) + own.get("survival_sd", 0) * shocks[0])
        maidens = sum(broods[-age] * share for age, share in shares.items()) / sum(shares.values())
        run = maidens + survival * spawners
        spawners, luck = run * (1 - RATES[:, None]), phi * luck + own["sigma"] * shocks[1]
        broods = [*broods[1:], recruits(alpha, own["beta"], spawners, curve) * np.exp(luck)]
        if year >= 0:
            above += spawners >= limits
            caught += run - spawners
    chance = np.nan if np.isnan(limit[0]) else above.mean(axis=1) / counted
    yields = uncertain.spread("yield", caught.T / counted)
    return pd.DataFrame({"harvest_rate": RATES, "p_above_limit": chance, **yields})
