"""Draws of a value from its stated limits, and draws back to a value with limits."""

import numpy as np
from scipy.special import expit, logit, ndtri

LEVEL, Z = 0.95, 1.96
_ENDS = ("", "_low", "_high")
_LEAST_SHARE = 1e-6


def with_limits(*names: str) -> list[str]:
    return [name + end for name in names for end in _ENDS]


def spread(name: str, draws: np.ndarray) -> dict[str, np.ndarray]:
    """The median and the 95% limits, along the first axis."""
    quantiles = np.quantile(draws, [0.5, (1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=0)
    return dict(zip(with_limits(name), quantiles, strict=True))


def places(count: int, stream: np.random.Generator) -> np.ndarray:
    """Evenly spaced quantiles in random order, which leave far less noise than free draws."""
    return (stream.permutation(count) + 0.5) / count


def from_cv(value: float, cv: float, at: np.ndarray) -> np.ndarray:
    return np.asarray(value * np.exp(ndtri(at) * np.sqrt(np.log1p(cv**2))))


def from_range(value: float, low: float, high: float, at: np.ndarray) -> np.ndarray:
    """A triangle with these corners."""
    width = high - low
    rising = low + np.sqrt(at * width * (value - low))
    falling = high - np.sqrt((1 - at) * width * (high - value))
    return np.where(at * width < value - low, rising, falling)


def from_limits(
    value: float, low: float, high: float, at: np.ndarray, share: bool = False
) -> np.ndarray:
    """Normal on the log scale, or the logit for a share, with a spread for each side.

    A side that reaches 0, or a share's 1, has no such scale, and is normal as it stands.
    """
    scores, top = ndtri(at) / Z, 1 if share else np.inf
    there, back = (logit, expit) if share else (np.log, np.exp)

    def side(end: float) -> np.ndarray:
        if 0 < value < top and 0 < end < top:
            return np.asarray(back(there(value) + abs(scores) * (there(end) - there(value))))
        return np.clip(value + abs(scores) * (end - value), _LEAST_SHARE * share, top)

    return np.where(scores < 0, side(low), side(high))
