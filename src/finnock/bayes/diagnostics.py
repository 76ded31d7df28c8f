"""Summaries of draws, and whether the chains that made them converged."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finnock.bayes.sampling import import_arviz
from finnock.messages import Notes, counted, some

LEVEL = 0.9
MOST_R_HAT, LEAST_ESS = 1.01, 400


def summarised(
    draws: np.ndarray, centre: str = "median", level: float = LEVEL
) -> dict[str, np.ndarray]:
    """The median or the mean, and limits holding `level` of the draws, along the first axis."""
    low, middle, high = np.quantile(draws, [(1 - level) / 2, 0.5, (1 + level) / 2], axis=0)
    return {centre: draws.mean(axis=0) if centre == "mean" else middle, "low": low, "high": high}


def summary_table(draws: Mapping[str, np.ndarray], level: float = LEVEL) -> pd.DataFrame:
    """A row for each parameter of [chain, draw, ...], or for each element, as in `rate[0]`.

    `ess` is the lower of ArviZ's bulk and tail sizes.
    """
    arviz, rows = import_arviz(), []
    for name, site in draws.items():
        for index in np.ndindex(site.shape[2:]):
            chains = site[:, :, *index]
            rows.append(
                {
                    "parameter": f"{name}{list(index)}" if index else name,
                    **summarised(chains.ravel(), "mean", level),
                    "r_hat": float(arviz.rhat(chains)),
                    "ess": float(min(arviz.ess(chains, method=kind) for kind in ("bulk", "tail"))),
                }
            )
    return pd.DataFrame(rows)


def convergence(parameters: pd.DataFrame, divergences: int) -> pd.DataFrame:
    """The verdict on a `summary_table`, in one row. A missing R-hat or ESS counts against it."""
    apart = parameters["parameter"][~(parameters["r_hat"] <= MOST_R_HAT)]
    thin = parameters["parameter"][~(parameters["ess"] >= LEAST_ESS)]
    faults = [f"R-hat is above {MOST_R_HAT} for {some(apart, 3)}"] * bool(len(apart))
    faults += [f"there are under {LEAST_ESS} effective draws of {some(thin, 3)}"] * bool(len(thin))
    faults += [f"the sampler had {counted(divergences, 'divergence')}"] * bool(divergences)
    row = {
        "converged": not faults,
        "worst_r_hat": parameters["r_hat"].max(),
        "least_ess": parameters["ess"].min(),
        "divergences": divergences,
        "faults": "; ".join(faults),
    }
    return pd.DataFrame([row])


def warn_unless_converged(verdict: pd.DataFrame, section: str, notes: Notes) -> None:
    """`section` is the part of the config that holds the model's `sampler` and `priors`."""
    if faults := verdict["faults"].iloc[0]:
        notes.warn(
            f"THE FIT DID NOT CONVERGE: {faults}. Do not publish its numbers. Raise "
            f"{section}.sampler's draws and warmup, raise its target_accept against divergences, "
            f"or narrow {section}.priors."
        )
