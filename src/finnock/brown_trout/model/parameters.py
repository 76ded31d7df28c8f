"""Which parameters a study's model has, and their priors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.settings import SHARES, Priors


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
        odds = value / (1 - value) if self.scale == "logit" else value
        return ((value if self.scale == "plain" else np.log(odds)) - self.centre) / self.spread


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

    def parameter(kind: str, name: str = "") -> Parameter:
        prior, share = getattr(priors, kind), kind in SHARES
        odds = prior.median / (1 - prior.median) if share else prior.median
        return Parameter(name or kind, "logit" if share else "log", np.log(odds), prior.spread)

    plain = ["female_share", "female_weight", "eggs_per_kg", "gravel_survival"]
    plain += ["mature_share"] * design.pooled
    plain += [
        f"{s}_{rate}" for s in ("emergence", *design.stages) for rate in ("mortality", "crowding")
    ]
    plain += ["flood_threshold", "flood_decay"] * design.has_flow
    full = [
        parameter("immigration"),
        parameter("persistence"),
        Parameter("availability_slope", "plain", 0, priors.availability_slope),
        parameter("availability_spread"),
    ]
    return [
        *map(parameter, plain),
        *(parameter("reach_spread", f"{rate}_spread") for rate in varying_rates(design)),
        *(
            Parameter(effect_name(covariate, rate), "plain", 0, priors.covariate_effect)
            for rate in varying_rates(design)
            for covariate in design.covariates.columns
        ),
        *(parameter("process_noise", f"{stage}_process_noise") for stage in design.stages),
        *(parameter("catchability", f"{stage}_catchability") for stage in design.stages),
        parameter("catch_noise"),
        *(parameter("level_spread", f"{level}_spread") for level in levels(design)),
        *(full if design.full else ()),
    ]


def expected_log_rate(
    values: Mapping[str, Any], rate: str, covariates: pd.DataFrame, xp: Any = np
) -> Any:
    """What each reach's standardised covariates predict, as [reach] or [draw, reach]."""
    effects = [xp.log(values[rate]), *(values[effect_name(name, rate)] for name in covariates)]
    predictors = np.column_stack([np.ones(len(covariates)), covariates.to_numpy(float)])
    return xp.stack(xp.broadcast_arrays(*effects), axis=-1) @ predictors.T
