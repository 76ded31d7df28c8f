"""The upper lengths of 0+ and 1+, found from the lengths alone.

A season's log lengths are taken as a mixture of normal groups: 0+, 1+, 2+ and older. Priors on
their sizes at that season say which group is which, so that one may be absent.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax, logsumexp

# Many fish would outweigh the priors, and let a spare group take half of a lopsided one.
_MOST_WORTH = 300
_GROWING_MONTHS = 8
_USUAL_SPREADS = np.log([0.12, 0.11, 0.11, 0.17])
_SHIFTS = np.linspace(-0.3, 0.3, 61)
_SHIFT_SPREAD = 0.05
_LENGTHS = np.arange(15, 500) + 0.5


@dataclass(frozen=True)
class Groups:
    means: np.ndarray
    spreads: np.ndarray
    log_shares: np.ndarray

    def log_densities(self, logs: np.ndarray) -> np.ndarray:
        """[..., group]."""
        scores = (logs[..., None] - self.means) / self.spreads
        return np.asarray(self.log_shares - np.log(self.spreads) - scores**2 / 2)

    def shift_of(self, lengths: np.ndarray, counts: np.ndarray) -> float:
        """How much larger one survey's fish are, on the log scale, if its lengths show that."""
        fits = logsumexp(self.log_densities(np.log(lengths) - _SHIFTS[:, None]), axis=-1) @ counts
        return float(_SHIFTS[np.argmax(fits - (_SHIFTS / _SHIFT_SPREAD) ** 2 / 2)])

    def breaks(self, shift: float = 0) -> tuple[float, float]:
        """Whole mm. Each is where the next class first becomes the likelier."""
        logs = np.log(_LENGTHS) - shift
        densities, found = self.log_densities(logs), []
        for group in (0, 1):
            older = logsumexp(densities[:, group + 1 :], axis=1)
            passed = (logs > self.means[group]) & (older > densities[:, group])
            found.append(_LENGTHS[passed.argmax() if passed.any() else -1] - 0.5)
        return found[0], max(found[1], found[0] + 1)


def find_groups(lengths: np.ndarray, counts: np.ndarray, months: float) -> Groups:
    """From distinct lengths in mm and their counts, `months` after emergence began."""
    logs, grown = np.log(lengths), min(months, _GROWING_MONTHS)
    young, yearling = np.log(25 + 7.5 * grown), np.log(90 + 6 * grown)
    usual_steps = np.log([yearling - young, 0.33, 0.25])
    weights = counts * min(1, _MOST_WORTH / counts.sum())
    # Lengths tallied in groups cannot show a spread much below the groups' width.
    rounding = np.diff(np.sort(lengths)).min(initial=25) / 2

    def groups(values: np.ndarray) -> Groups:
        steps = np.exp(usual_steps + values[1:4])
        means = yearling + values[0] + np.array([-steps[0], 0, steps[1], steps[1] + steps[2]])
        spreads = np.hypot(np.exp(_USUAL_SPREADS + values[4:8]), rounding * np.exp(-means))
        return Groups(means, spreads, log_softmax(values[8:]))

    prior_spreads = np.array([0.22, 0.22, 0.2, 0.3, *[0.25] * 4, *[2.0] * 4])

    def cost(values: np.ndarray) -> float:
        fit = weights @ logsumexp(groups(values).log_densities(logs), axis=1)
        return float(((values / prior_spreads) ** 2).sum() / 2 - fit)

    starts = [
        np.r_[size, step, np.zeros(10)] for size, step in product((-0.35, 0, 0.3), (-0.2, 0.2))
    ]
    bounds = np.outer(prior_spreads, [-4, 4])
    fits = [minimize(cost, start, method="L-BFGS-B", bounds=bounds) for start in starts]
    return groups(min(fits, key=lambda fit: fit.fun).x)
