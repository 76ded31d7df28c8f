"""Summaries of draws, and whether the chains that made them converged."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finnock.bayes.chains import MOST_TREE_DEPTH
from finnock.bayes.sampling import import_arviz
from finnock.messages import Notes, counted, some

LEVEL = 0.9
# As Vehtari et al. (2021) advise.
MOST_R_HAT = 1.01
LEAST_ESS = 400
# As Betancourt (2016) advises.
LEAST_BFMI = 0.3
# Up to one divergence in this many draws is a stray, which does not fail a fit.
DRAWS_A_STRAY = 1000
# A few trajectories that were cut short cost nothing.
MOST_MAX_DEPTH_SHARE = 0.01


def summarised(
    draws: np.ndarray, centre: str = "median", level: float = LEVEL
) -> dict[str, np.ndarray]:
    """The median or the mean of [draw, ...], and equal-tailed limits that hold `level` of them."""
    low, middle, high = np.quantile(draws, [(1 - level) / 2, 0.5, (1 + level) / 2], axis=0)
    if centre == "mean":
        middle = draws.mean(axis=0)
    return {centre: middle, "low": low, "high": high}


def summary_table(draws: Mapping[str, np.ndarray], level: float = LEVEL) -> pd.DataFrame:
    """A row for each parameter of [chain, draw, ...], or for each element, as in `rate[0]`.

    `r_hat` is the rank-normalised split R-hat, and `ess` the lower of the bulk and tail effective
    sample sizes, in draws of all chains together (Vehtari et al. 2021, through ArviZ).
    """
    arviz = import_arviz()
    rows = []
    for name, site in draws.items():
        for index in np.ndindex(site.shape[2:]):
            chains = site[:, :, *index]
            bulk_ess = arviz.ess(chains, method="bulk")
            tail_ess = arviz.ess(chains, method="tail")
            rows.append(
                {
                    "parameter": f"{name}{list(index)}" if index else name,
                    **summarised(chains.ravel(), "mean", level),
                    "r_hat": float(arviz.rhat(chains)),
                    "ess": float(min(bulk_ess, tail_ess)),
                }
            )
    return pd.DataFrame(rows)


def has_many_divergences(statistics: Mapping[str, np.ndarray]) -> bool:
    """More than a few strays."""
    diverging = statistics["diverging"]
    return bool(diverging.sum() * DRAWS_A_STRAY > diverging.size)


def convergence(parameters: pd.DataFrame, statistics: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """The verdict on a fit, in one row.

    parameters: a `summary_table`. A missing R-hat or ESS counts against the fit.
    statistics: the sampler's `diverging`, `energy` and `n_steps`, each [chain, draw].

    R-hat, effective draws and divergences decide `converged`, and `faults` puts them in words.
    Stray divergences are counted, but are no fault.
    Two more signs of a hard posterior go in `cautions`, as neither shows that the draws are wrong.
    `max_depth_share` is the share of draws whose trajectory was as long as NUTS allows.
    `least_bfmi` is the lowest chain's estimated Bayesian fraction of missing information
    (Betancourt 2016), which is low if the energy E changes too slowly to reach the tails:

        E-BFMI = mean((E[n] - E[n - 1])²) / var(E)
    """
    divergences = int(statistics["diverging"].sum())
    least_bfmi = float(import_arviz().bfmi(statistics["energy"].astype(float)).min())
    max_depth_share = float(np.mean(statistics["n_steps"] >= 2**MOST_TREE_DEPTH - 1))
    faults = _faults(parameters, divergences if has_many_divergences(statistics) else 0)
    row = {
        "converged": not faults,
        "worst_r_hat": parameters["r_hat"].max(),
        "least_ess": parameters["ess"].min(),
        "divergences": divergences,
        "faults": "; ".join(faults),
        "least_bfmi": least_bfmi,
        "max_depth_share": max_depth_share,
        "cautions": "; ".join(_cautions(least_bfmi, max_depth_share)),
    }
    return pd.DataFrame([row])


def _faults(parameters: pd.DataFrame, divergences: int) -> list[str]:
    names = parameters["parameter"]
    unmixed = list(names[~(parameters["r_hat"] <= MOST_R_HAT)])
    undersampled = list(names[~(parameters["ess"] >= LEAST_ESS)])
    faults = []
    if unmixed:
        faults.append(f"R-hat is above {MOST_R_HAT} for {some(unmixed, 3)}")
    if undersampled:
        faults.append(f"there are under {LEAST_ESS} effective draws of {some(undersampled, 3)}")
    if divergences:
        faults.append(f"the sampler had {counted(divergences, 'divergence')}")
    return faults


def _cautions(least_bfmi: float, max_depth_share: float) -> list[str]:
    cautions = []
    if least_bfmi < LEAST_BFMI:
        cautions.append(
            f"a chain's energy changed slowly (E-BFMI {least_bfmi:.2f}, under {LEAST_BFMI}), "
            "so the limits may be too narrow"
        )
    if max_depth_share > MOST_MAX_DEPTH_SHARE:
        cautions.append(
            f"{max_depth_share:.0%} of draws reached the greatest tree depth "
            f"({MOST_TREE_DEPTH}), which slows the chains"
        )
    return cautions


def caution_in_words(verdict: pd.DataFrame, section: str) -> str:
    """The verdict's cautions with their remedy, or nothing. `section` holds the `sampler`."""
    row = verdict.iloc[0]
    remarks = []
    if row["cautions"]:
        remarks.append(
            f"was hard to sample: {row['cautions']}. Raise {section}.sampler's warmup and draws, "
            "and see whether the limits stay the same."
        )
    if row["converged"] and row["divergences"]:
        remarks.append(
            f"converged, with {counted(int(row['divergences']), 'stray divergence')}. So few "
            f"seldom matter. To be sure, raise {section}.sampler's target_accept, and see whether "
            "the limits stay the same."
        )
    return " It ".join(remarks)


def warn_of_poor_sampling(verdict: pd.DataFrame, section: str, notes: Notes) -> None:
    """`section` is the part of the config that holds the model's `sampler` and `priors`."""
    if faults := verdict["faults"].iloc[0]:
        notes.warn(
            f"THE FIT DID NOT CONVERGE: {faults}. Do not publish its numbers. Raise "
            f"{section}.sampler's draws and warmup, raise its target_accept against divergences, "
            f"or narrow {section}.priors."
        )
    if caution := caution_in_words(verdict, section):
        notes.warn(f"The fit {caution}")
