"""Catchability, from the surveys with several passes. No sampler is needed.

    logit p = the age class's constant + τ z + wariness, in passes after the first

z is a standard normal effect of the survey, for each class anew. It is integrated out on an even
grid, since a large catch's likelihood is narrow enough to fall between Gauss-Hermite's nodes.
The posterior is taken as normal about its mode.

A vector of parameters holds the classes' constants, then wariness, then ln τ.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import approx_fprime, minimize
from scipy.special import log_softmax, logit

from finnock.brown_trout.capture.likelihood import log_shares, pass_logits, score

# An age class, and the fish of that class that each pass caught.
Catch = tuple[str, tuple[int, ...]]

WARINESS = -2
LOG_SPREAD = -1
WIDEST_EFFECT = 6
_EFFECTS = np.linspace(-WIDEST_EFFECT, WIDEST_EFFECT, 161)
_LOG_WEIGHTS = log_softmax(-(_EFFECTS**2) / 2)

# Normal priors, as mean and standard deviation.
_CONSTANT_PRIOR = (0.0, 1.5)
_WARINESS_PRIOR = (0.0, 0.3)
_LOG_SPREAD_PRIOR = (np.log(0.5), 0.7)
# Far outside the priors. They keep the search from steps at which no fish could be caught.
_LOGIT_BOUNDS = (-12, 12)
_LOG_SPREAD_BOUNDS = (-8, 3)


@dataclass(frozen=True)
class Calibration:
    """The mean and covariance of the parameters."""

    classes: tuple[str, ...]
    mean: np.ndarray
    covariance: np.ndarray

    @property
    def sd(self) -> np.ndarray:
        return np.sqrt(np.diag(self.covariance))


@dataclass(frozen=True)
class _Group:
    """The distinct catches (rows) of one class and number of passes, and how often each came."""

    class_index: int
    catches: np.ndarray
    repeats: np.ndarray


def shows_catchability(counts: tuple[int, ...]) -> bool:
    return len(counts) > 1 and sum(counts) > 0


def fit_calibration(catches: Iterable[Catch]) -> Calibration:
    """It covers the classes that were caught in a survey of several passes, which may be none."""
    repeats = Counter(catch for catch in catches if shows_catchability(catch[1]))
    classes = tuple(sorted({age_class for age_class, _ in repeats}))
    groups = _groups(repeats, classes)
    priors = [_CONSTANT_PRIOR] * len(classes) + [_WARINESS_PRIOR, _LOG_SPREAD_PRIOR]
    prior_mean, prior_sd = np.array(priors).T

    def minus_log_posterior(parameters: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = _log_likelihood(parameters, groups)
        departure = (parameters - prior_mean) / prior_sd
        return departure @ departure / 2 - value, departure / prior_sd - gradient

    mode = minimize(
        minus_log_posterior,
        prior_mean,
        jac=True,
        method="L-BFGS-B",
        bounds=[_LOGIT_BOUNDS] * (len(classes) + 1) + [_LOG_SPREAD_BOUNDS],
        options={"ftol": 1e-12},
    ).x
    hessian = approx_fprime(mode, lambda parameters: minus_log_posterior(parameters)[1], 1e-5)
    return Calibration(classes, mode, np.linalg.inv((hessian + hessian.T) / 2))


def stated_calibration(catchability: float, classes: tuple[str, ...]) -> Calibration:
    """The typical survey has exactly this catchability. Wariness and τ keep their priors."""
    constants = [(logit(catchability), 0.0)] * len(classes)
    mean, sd = np.array([*constants, _WARINESS_PRIOR, _LOG_SPREAD_PRIOR]).T
    return Calibration(classes, mean, np.diag(sd**2))


def _groups(repeats: Counter[Catch], classes: tuple[str, ...]) -> list[_Group]:
    """Sorted, so that no sum depends on the order of the surveys."""
    alike = defaultdict(list)
    for age_class, counts in sorted(repeats):
        alike[age_class, len(counts)].append(counts)
    return [
        _Group(
            classes.index(age_class),
            np.array(rows, dtype=float),
            np.array([repeats[age_class, counts] for counts in rows]),
        )
        for (age_class, _), rows in alike.items()
    ]


def _log_likelihood(parameters: np.ndarray, groups: list[_Group]) -> tuple[float, np.ndarray]:
    """With its gradient, which is the score averaged over each survey's likely effects."""
    effects = np.exp(parameters[LOG_SPREAD]) * _EFFECTS
    value = 0.0
    gradient = np.zeros(len(parameters))
    for group in groups:
        first_pass = parameters[group.class_index] + effects
        logits = pass_logits(first_pass, parameters[WARINESS], group.catches.shape[1])
        log_joint = group.catches @ log_shares(logits) + _LOG_WEIGHTS
        peak = log_joint.max(axis=1)
        joint = np.exp(log_joint - peak[:, None])
        marginal = joint.sum(axis=1)
        value += group.repeats @ (np.log(marginal) + peak)

        # The score is linear in the catches, so they can be added up at each effect first.
        catches_by_effect = (group.catches.T * group.repeats / marginal) @ joint
        scores = score(catches_by_effect, logits)
        gradient[group.class_index] += scores.sum()
        gradient[WARINESS] += scores[1:].sum()
        gradient[LOG_SPREAD] += scores.sum(axis=0) @ effects
    return value, gradient
