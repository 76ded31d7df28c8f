"""How many there are, from marking some and catching again. It knows no species."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

# With fewer, the estimate may be biased low.
FEWEST_RECAPTURES = 7


@dataclass(frozen=True)
class Chapman:
    """Numbers of fish, and their variances, in the shape of the counts that were given."""

    estimate: NDArray[np.float64]
    variance: NDArray[np.float64]

    @property
    def se(self) -> NDArray[np.float64]:
        return np.sqrt(self.variance)


def chapman(marked: ArrayLike, caught: ArrayLike, recaptured: ArrayLike) -> Chapman:
    """Chapman's (1951) estimate of a closed population.

    With M fish marked, and C caught later of which R bear a mark:

        N = (M + 1) (C + 1) / (R + 1) − 1
        variance = (M + 1) (C + 1) (M − R) (C − R) / ((R + 1)² (R + 2))

    Every fish must be as likely to be caught, and no mark be lost. Raises ValueError for counts
    that cannot be.
    """
    m, c, r = (np.asarray(counts, dtype=float) for counts in (marked, caught, recaptured))
    if np.any(r < 0) or np.any(r > m) or np.any(r > c):
        raise ValueError("recaptures must be from 0 to the fish marked, and to the fish caught")
    estimate = (m + 1) * (c + 1) / (r + 1) - 1
    variance = (m + 1) * (c + 1) * (m - r) * (c - r) / ((r + 1) ** 2 * (r + 2))
    return Chapman(estimate, variance)
