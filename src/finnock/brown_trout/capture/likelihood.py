"""The likelihood of a survey's passes given their total (Huggins and Yip 1997).

Pass i takes a share p(i) of the fish that are left, so it catches q(i) = p(i) Π (1 − p(j)) of all,
over earlier passes j. With catches c(i), the log-likelihood is Σ c(i) ln(q(i) / Σq).

In this module `logits` is logit p, with the passes along its first axis.
"""

import numpy as np
from scipy.special import expit, log_expit, logsumexp


def pass_logits(first_pass: np.ndarray, wariness: np.ndarray | float, passes: int) -> np.ndarray:
    """Wariness is added to every pass but the first."""
    return np.stack([first_pass] + [first_pass + wariness] * (passes - 1))


def chance_of_capture(logits: np.ndarray) -> np.ndarray:
    """Σq: the chance that a fish is caught in any pass."""
    return -np.expm1(log_expit(-logits).sum(axis=0))


def log_shares(logits: np.ndarray) -> np.ndarray:
    """ln(q(i) / Σq) for each pass."""
    log_escape = log_expit(-logits)
    log_caught = log_expit(logits) + np.cumsum(log_escape, axis=0) - log_escape
    return log_caught - logsumexp(log_caught, axis=0)


def score(catches: np.ndarray, logits: np.ndarray) -> np.ndarray:
    """The log-likelihood's derivative by each pass's logit. `catches` has the logits' shape."""
    p = expit(logits)
    total = catches.sum(axis=0)
    caught_later = total - np.cumsum(catches, axis=0)
    chance = chance_of_capture(logits)
    missed = total * (1 - chance) / chance
    return catches * (1 - p) - (caught_later + missed) * p
