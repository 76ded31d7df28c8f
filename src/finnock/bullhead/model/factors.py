"""Each patch's factor on adult survival, estimated from observed densities.

The factors are those that take an even start to the observed pattern in `years` (factor_fit.py). A
pattern fixes them only relative to one another: their level needs λ, or else a population of
steady size.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.model.factor_fit import FactorFit
from finnock.bullhead.settings import Estimation
from finnock.messages import Notes, some

# Beyond this standard error of its log, a factor's 95% limits pass half and double it.
_POORLY_DETERMINED_BEYOND = np.log(2) / 2
# A draw's densities are off by a fifth on purpose, so its factors need only three digits.
_TOLERANCE_SCALE_OF_A_DRAW = 300
_BRACKETING_STEPS = 5


def _log_growth_for(fit: FactorFit, target_rate: float, warn: Callable[[str], None]) -> float:
    """The log of the overall growth in `years` at which the fitted factors give the target λ."""

    # Each fit starts from the last, so a second fit at one growth could change the excess's sign.
    @cache
    def excess_rate(log_growth: float) -> float:
        fit.solve(log_growth)
        return fit.model(fit.log_factors).growth_rate() - target_rate

    at_target_rate = float(fit.settings.years * np.log(target_rate))
    near = at_target_rate
    stride = float(-np.sign(excess_rate(near)) * fit.settings.years / 10)
    if stride == 0:
        return near
    for _ in range(_BRACKETING_STEPS):
        far = near + stride
        if excess_rate(near) * excess_rate(far) <= 0:
            return float(brentq(excess_rate, near, far, xtol=1e-5 * fit.tolerance_scale))
        near = far
        stride *= 2
    warn(
        f"No survival factors within their limits give λ = {target_rate:g} (bullhead.growth_rate). "
        "The pattern of densities was fitted as if the population had grown at that rate."
    )
    return at_target_rate


def _solve_at_configured_growth(fit: FactorFit, warn: Callable[[str], None]) -> float:
    """Returns the log of the overall growth at which it fitted."""
    target_rate = fit.settings.growth_rate
    log_growth = 0 if target_rate is None else _log_growth_for(fit, target_rate, warn)
    fit.solve(log_growth)
    return log_growth


def refitted_factors(
    network: Network, observed: np.ndarray, settings: Estimation, earlier: np.ndarray
) -> np.ndarray:
    """For densities near those that gave the `earlier` factors. All three are [patch]."""
    log_factors = np.log(earlier[np.isfinite(observed)])
    fit = FactorFit(network, settings, observed, log_factors, _TOLERANCE_SCALE_OF_A_DRAW)
    _solve_at_configured_growth(fit, Notes().warn)
    return fit.factors(fit.log_factors)


def _statuses(fit: FactorFit, standard_errors: np.ndarray) -> np.ndarray:
    is_at_limit = np.abs(fit.log_factors[:, None] - fit.log_bounds).min(axis=1) < 1e-6
    is_fishless = fit.observed[fit.is_observed] == 0
    is_poor = (standard_errors > _POORLY_DETERMINED_BEYOND) | is_fishless
    return np.select([is_at_limit, is_poor], ["at its limit", "poorly determined"], "ok")


def estimate_factors(
    network: Network, observed: np.ndarray, settings: Estimation, notes: Notes, in_use: bool = True
) -> pd.DataFrame:
    """estimated_factor, its rough 95% limits and a status, for each patch.

    `observed` is fish per 100 m², [patch]. The limits are exp(log factor ± 2 standard errors).
    A failed fit puts the answer in doubt only if the factors are `in_use`, as none were given.
    """
    table = pd.DataFrame({"patch": network.names, "status": "not observed"})
    table[["estimated_factor", "low", "high"]] = np.nan
    is_observed = np.isfinite(observed)
    if (observed > 0).sum() < min(2, len(network)):
        if is_observed.any():
            notes.warn(
                "The data cannot determine survival factors: that needs fish in two patches."
            )
        return table
    if settings.growth_rate is None:
        notes.warn(
            "Densities determine survival factors only relative to one another. Their level, and "
            "so their λ, comes from assuming a population of steady size; if you know its "
            "yearly growth rate, set bullhead.growth_rate."
        )
        if in_use:
            notes.assume("the population is of steady size")

    fit = FactorFit(network, settings, observed, log_factors=np.zeros(is_observed.sum()))
    warn_of_misfit: Callable[[str], None] = notes.doubt if in_use else notes.warn
    log_growth = _solve_at_configured_growth(fit, warn_of_misfit)
    standard_errors = fit.standard_errors(log_growth)
    log_limits = fit.log_factors[:, None] + np.outer(standard_errors, [-2, 2])
    table["estimated_factor"] = fit.factors(fit.log_factors)
    table.loc[is_observed, "status"] = _statuses(fit, standard_errors)
    table.loc[is_observed, ["low", "high"]] = np.exp(np.clip(log_limits, *fit.log_bounds))

    is_missed = np.abs(fit.residuals(log_growth)) > np.log(2)
    if is_missed.any():
        warn_of_misfit(
            f"No survival factor brings patch {some(table['patch'][is_missed])} within a factor of "
            "2 of its density at the assumed growth. Check its eggs and links."
        )
    for status, group in table[table["status"] != "ok"].groupby("status"):
        notes.warn(
            f"The data do not fix the survival factor of patch {some(group['patch'])}: {status}."
        )
    return table


def factors_in_use(patches: pd.DataFrame, estimates: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The user's factors come first, then estimated ones; with neither, every factor is 1."""
    given = patches["survival_factor"]
    if given.notna().any():
        if given.isna().any():
            notes.warn(
                f"Patch {some(patches['patch'][given.isna()])} has no survival_factor, and gets 1."
            )
        return estimates.assign(survival_factor=given.fillna(1), source="given")
    if estimates["estimated_factor"].notna().any():
        return estimates.assign(survival_factor=estimates["estimated_factor"], source="estimated")
    return estimates.assign(survival_factor=1.0, source="none")
