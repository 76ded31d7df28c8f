"""Each patch's factor on adult survival, estimated from observed densities.

The factors are those that take an even start to the observed pattern in `years`. A pattern fixes
them only relative to one another: their level needs λ, or else a population of steady size.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.model.leslie import Model, mean_density, starting_numbers
from finnock.bullhead.settings import Estimation
from finnock.matrix.sparse import block_growth_rates
from finnock.messages import Notes, some

_LOWEST_FACTOR = 0.01
# Added to densities before taking logarithms, as a share of their mean, so that 0 can be fitted.
_DETECTION_LIMIT = 0.005
_WEAK_BEYOND = np.log(2) / 2
_COLUMNS_AT_ONCE = 200
# A draw's densities are off by a fifth on purpose, so its factors need only three digits.
_SLACK_OF_A_DRAW = 300


@dataclass
class _Fit:
    """Works on the log factors of the observed patches. The others get their mean.

    `slack` multiplies the tolerances of the searches.
    """

    network: Network
    settings: Estimation
    observed: np.ndarray
    slack: float = 1

    def __post_init__(self) -> None:
        self.seen = np.isfinite(self.observed)
        level = mean_density(self.network, self.observed)
        self.start = starting_numbers(self.network, self.settings, level)
        self.floor = _DETECTION_LIMIT * level
        self.bounds = np.log([_LOWEST_FACTOR, 1 / max(self.settings.adult_survival)])
        self.logs = np.zeros(self.seen.sum())

    def factors(self, logs: np.ndarray) -> np.ndarray:
        every = np.full(len(self.seen), logs.mean())
        every[self.seen] = logs
        return np.exp(every)

    def path(self, logs: np.ndarray) -> tuple[Model, list[np.ndarray]]:
        model, states = (
            Model.with_factors(self.network, self.settings, self.factors(logs)),
            [self.start],
        )
        for _ in range(self.settings.years):
            states.append(model.step(states[-1]))
        return model, states

    def pull_back(self, model: Model, states: list[np.ndarray], weights: np.ndarray) -> np.ndarray:
        """The gradient of weights · final numbers by patch, for each column of `weights`."""
        value, gradient = np.array([weights] * len(states[0])), np.zeros_like(weights)
        for numbers in reversed(states[:-1]):
            births = model.offspring[..., None] * (model.drift.T @ value[0])
            living = model.adult_survival[..., None] * value[[2, 3, 4, 5, 5]]
            gradient += np.einsum("ap,apv->pv", numbers[1:], births / 2 + living)
            value[0] = model.dispersal.T @ (model.juvenile_survival[:, None] * value[1])
            value[1:] = births + living
        return gradient[self.seen] + gradient[~self.seen].sum(axis=0) / self.seen.sum()

    def solve(self, log_growth: float) -> None:
        """Fit to the observed densities times exp(log_growth)."""
        growth = np.exp(log_growth)

        def misfit(logs: np.ndarray) -> tuple[float, np.ndarray]:
            model, states = self.path(logs)
            density = self.network.density(states[-1]) + growth * self.floor
            errors = np.where(self.seen, np.log(density / growth / (self.observed + self.floor)), 0)
            weights = 100 * errors / density / self.network.area
            return errors @ errors / 2, self.pull_back(model, states, weights[:, None])[:, 0]

        options = {"ftol": 1e-13 * self.slack**2, "gtol": 1e-8 * self.slack, "maxiter": 500}
        bounds = [self.bounds] * len(self.logs)
        self.logs = minimize(
            misfit, self.logs, jac=True, method="L-BFGS-B", bounds=bounds, options=options
        ).x

    def growth_rate(self) -> float:
        return float(block_growth_rates(self.path(self.logs)[0].matrix())[1].max())

    def errors(self, log_growth: float) -> np.ndarray:
        """Standard errors of the log factors, had each density an error of `density_error`."""
        model, states = self.path(self.logs)
        slopes = (
            100
            / self.network.area
            / (self.network.density(states[-1]) + np.exp(log_growth) * self.floor)
        )
        seen, information = np.flatnonzero(self.seen), 1e-6 * np.eye(len(self.logs))
        for first in range(0, len(seen), _COLUMNS_AT_ONCE):
            own = seen[first : first + _COLUMNS_AT_ONCE]
            weights = slopes[:, None] * (np.arange(len(slopes))[:, None] == own)
            jacobian = self.pull_back(model, states, weights)
            information += jacobian @ jacobian.T
        return self.settings.density_error * np.sqrt(np.diag(np.linalg.inv(information)))


def _growth_for(fit: _Fit, target: float, notes: Notes) -> float:
    """The overall growth in `years` at which the fitted factors give the target λ."""
    solved: dict[float, float] = {}

    def excess(log_growth: float) -> float:
        if log_growth not in solved:
            fit.solve(log_growth)
            solved[log_growth] = fit.growth_rate() - target
        return solved[log_growth]

    near = fit.settings.years * np.log(target)
    stride = -np.sign(excess(near)) * fit.settings.years / 10
    for _ in range(5):
        if excess(near) * excess(near + stride) <= 0:
            return (
                float(brentq(excess, near, near + stride, xtol=1e-5 * fit.slack))
                if stride
                else near
            )
        near, stride = near + stride, 2 * stride
    notes.warn(
        f"No survival factors within their limits give λ = {target:g} (bullhead.growth_rate). "
        "The pattern of densities was fitted as if the population had grown at that rate."
    )
    return fit.settings.years * np.log(target)


def _solved(fit: _Fit, notes: Notes) -> float:
    target = fit.settings.growth_rate
    log_growth = 0 if target is None else _growth_for(fit, target, notes)
    fit.solve(log_growth)
    return log_growth


def refitted_factors(
    network: Network, observed: np.ndarray, settings: Estimation, earlier: np.ndarray
) -> np.ndarray:
    """For densities near those that gave the `earlier` factors."""
    fit = _Fit(network, settings, observed, _SLACK_OF_A_DRAW)
    fit.logs = np.log(earlier[fit.seen])
    _solved(fit, Notes())
    return fit.factors(fit.logs)


def estimate_factors(
    network: Network, observed: np.ndarray, settings: Estimation, notes: Notes
) -> pd.DataFrame:
    """estimated_factor, its rough 95% limits and a status, for each patch."""
    table = pd.DataFrame({"patch": network.names, "status": "not observed"})
    table[["estimated_factor", "low", "high"]] = np.nan
    if (observed > 0).sum() < min(2, len(network)):
        if np.isfinite(observed).any():
            notes.warn(
                "The data cannot determine survival factors: that needs fish in two patches."
            )
        return table
    fit = _Fit(network, settings, observed)
    if settings.growth_rate is None:
        notes.warn(
            "Densities determine survival factors only relative to one another. Their level, and "
            "so their λ, comes from assuming a population of steady size; if you know its "
            "yearly growth rate, set bullhead.growth_rate."
        )
    log_growth = _solved(fit, notes)
    errors = fit.errors(log_growth)
    missed = np.abs(
        np.log(
            (network.density(fit.path(fit.logs)[1][-1]) / np.exp(log_growth) + fit.floor)
            / (observed + fit.floor)
        )
    ) > np.log(2)
    if missed.any():
        notes.warn(
            f"No survival factor brings patch {some(table['patch'][missed])} within a factor of 2 "
            "of its density at the assumed growth. Check its eggs and links."
        )
    at_limit = np.abs(fit.logs[:, None] - fit.bounds).min(axis=1) < 1e-6
    weak = (errors > _WEAK_BEYOND) | (observed[fit.seen] == 0)
    table["estimated_factor"] = fit.factors(fit.logs)
    table.loc[fit.seen, "status"] = np.select(
        [at_limit, weak], ["at its limit", "poorly determined"], "ok"
    )
    table.loc[fit.seen, ["low", "high"]] = np.exp(
        np.clip(fit.logs[:, None] + np.outer(errors, [-2, 2]), *fit.bounds)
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
