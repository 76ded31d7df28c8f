"""Which parameters a study's model has, and their priors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.settings import SHARES, Priors

NORMAL_90 = 1.645  # 90% of standard normal scores are within this of 0


@dataclass(frozen=True)
class Parameter:
    """Its value is centre + spread × a standard normal score, mapped back from its scale."""

    name: str
    scale: Literal["log", "logit", "plain"]
    centre: float
    spread: float

    def value(self, score: Any, xp: Any = np) -> Any:
        scaled = self.centre + self.spread * score
        if self.scale == "plain":
            return scaled
        return xp.exp(scaled) if self.scale == "log" else 1 / (1 + xp.exp(-scaled))

    def score(self, value: np.ndarray) -> np.ndarray:
        if self.scale == "plain":
            scaled = value
        elif self.scale == "log":
            scaled = np.log(value)
        else:
            scaled = np.log(value / (1 - value))
        return (scaled - self.centre) / self.spread


def varying_rates(design: Design) -> tuple[str, ...]:
    """The rates that differ between reaches."""
    rates = ("yearling_crowding", "adult_mortality", "adult_crowding")
    return rates[1:] if design.pooled else rates


def levels(design: Design) -> tuple[str, ...]:
    """The factors by which each reach holds more or fewer of a class than its rates predict."""
    return tuple(f"{stage}_level" for stage in design.stages if design.full)


def effect_name(covariate: str, rate: str) -> str:
    return f"{covariate}_on_{rate}"


def model_parameters(design: Design, priors: Priors) -> list[Parameter]:
    """The top-level parameters, fixed ones included."""

    def with_prior(prior_name: str, name: str) -> Parameter:
        prior = getattr(priors, prior_name)
        if prior_name in SHARES:
            return Parameter(name, "logit", np.log(prior.median / (1 - prior.median)), prior.spread)
        return Parameter(name, "log", np.log(prior.median), prior.spread)

    parameters = [with_prior(name, name) for name in _life_cycle_names(design)]
    for rate in varying_rates(design):
        parameters.append(with_prior("reach_spread", f"{rate}_spread"))
    for rate in varying_rates(design):
        for covariate in design.covariates.columns:
            name = effect_name(covariate, rate)
            parameters.append(Parameter(name, "plain", 0, priors.covariate_effect))
    for kind in ("process_noise", "catchability"):
        for stage in design.stages:
            parameters.append(with_prior(kind, f"{stage}_{kind}"))
    parameters.append(with_prior("catch_noise", "catch_noise"))
    if design.full:
        for level in levels(design):
            parameters.append(with_prior("level_spread", f"{level}_spread"))
        parameters += [
            with_prior("immigration", "immigration"),
            with_prior("persistence", "persistence"),
            Parameter("availability_slope", "plain", 0, priors.availability_slope),
            with_prior("availability_spread", "availability_spread"),
        ]
    return parameters


def _life_cycle_names(design: Design) -> list[str]:
    names = ["female_share", "female_weight", "eggs_per_kg", "gravel_survival"]
    if design.pooled:
        names.append("mature_share")
    for stage in ("emergence", *design.stages):
        names += [f"{stage}_mortality", f"{stage}_crowding"]
    if design.has_flow:
        names += ["flood_threshold", "flood_decay"]
    return names


def predictor_matrix(covariates: pd.DataFrame) -> np.ndarray:
    """[reach, 1 + covariate]: a column of ones, then the covariates."""
    return np.column_stack([np.ones(len(covariates)), covariates.to_numpy(float)])


def expected_log_rate(
    values: Mapping[str, Any], rate: str, covariates: pd.DataFrame, xp: Any = np
) -> Any:
    """ln rate + Σ effect × standardised covariate, as [reach] or [draw, reach]."""
    intercept = xp.log(values[rate])
    effects = [values[effect_name(name, rate)] for name in covariates]
    coefficients = xp.stack(xp.broadcast_arrays(intercept, *effects), axis=-1)
    return coefficients @ predictor_matrix(covariates).T
