"""What a steady harvest rate leaves in the long run, with good and bad years."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from finnock.stock import uncertain
from finnock.stock.curves.reference_points import recruits
from finnock.stock.settings import Curve

RATES = np.arange(46) / 50
_SETTLING_GENERATIONS = 12
_COUNTED_GENERATIONS = 12
_SIMULATIONS = 1000


def harvest_outlook(
    draws: Mapping[str, np.ndarray],
    curve: Curve,
    age_shares: Mapping[int, float],
    start: float,
    limit: tuple[float, float, float],
    stream: np.random.Generator,
) -> pd.DataFrame:
    """For each rate h, the share of years with spawners at the limit or above, and the yield.

        run(t) = Σₐ R(t - a) × share(a) + s(t) S(t - 1)
        S(t) = (1 - h) run(t)
        R(t) = curve(S(t)) exp(w(t)), with w(t) = φ w(t - 1) + normal(0, σ)

    `draws` are a Fit's, each [draw]. `start` is the first stock, and `limit` has its 95% limits,
    both in the stock's unit. Every rate meets the same years. Without ages, each brood returns
    all at once.
    """
    chosen = np.linspace(0, len(draws["alpha"]) - 1, _SIMULATIONS).astype(int)
    parameters = {name: values[chosen] for name, values in draws.items()}
    beta = parameters["beta"]
    phi = parameters.get("phi", 0)
    survival_sd = parameters.get("survival_sd", 0)
    shares = age_shares or {1: 1.0}
    total_share = sum(shares.values())
    generation = round(sum(age * share for age, share in shares.items()) / total_share)
    counted_years = _COUNTED_GENERATIONS * generation

    limits = uncertain.from_limits(*limit, uncertain.shuffled_quantiles(_SIMULATIONS, stream))
    drift = parameters.get("drift_sd", 0) * stream.normal(size=_SIMULATIONS)
    alpha = parameters["alpha"] * np.exp(drift)

    # Numbers of fish are [rate, simulation].
    spawners = np.full((len(RATES), _SIMULATIONS), start, float)
    recent_broods = [recruits(alpha, beta, spawners, curve)] * max(shares)
    years_above = np.zeros_like(spawners)
    total_yield = np.zeros_like(spawners)
    residual = np.zeros(_SIMULATIONS)
    for year in range(-_SETTLING_GENERATIONS * generation, counted_years):
        survival_shock, recruitment_shock = stream.normal(size=(2, _SIMULATIONS))
        survival = expit(logit(parameters["survival"]) + survival_sd * survival_shock)
        maidens = sum(recent_broods[-age] * share for age, share in shares.items()) / total_share
        run = maidens + survival * spawners
        spawners = run * (1 - RATES[:, None])
        residual = phi * residual + parameters["sigma"] * recruitment_shock
        new_brood = recruits(alpha, beta, spawners, curve) * np.exp(residual)
        recent_broods = [*recent_broods[1:], new_brood]
        if year >= 0:
            years_above += spawners >= limits
            total_yield += run - spawners

    chance = np.nan if np.isnan(limit[0]) else years_above.mean(axis=1) / counted_years
    yields = uncertain.spread("yield", total_yield.T / counted_years)
    return pd.DataFrame({"harvest_rate": RATES, "p_above_limit": chance, **yields})
