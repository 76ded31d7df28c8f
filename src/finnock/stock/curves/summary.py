"""Any method's fit to its reference points, curve and harvest outlook."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import caution_in_words
from finnock.messages import Notes, counted
from finnock.stock.curves.harvest import harvest_outlook
from finnock.stock.curves.reference_points import recruits, reference_points
from finnock.stock.settings import Curve
from finnock.stock.uncertain import spread
from finnock.study.seeds import random_stream

REMEDY = "Raise stock.sampler's draws and warmup, or its target_accept against divergences."
ENOUGH_BROODS = 15
ENOUGH_CONTRAST = 4  # the largest stock over the smallest
# Columns of reference_points.csv, and their names in a sampler's verdict.
_DIAGNOSTICS = {
    "r_hat": "worst_r_hat",
    "ess": "least_ess",
    "divergences": "divergences",
    "bfmi": "least_bfmi",
    "max_depth_share": "max_depth_share",
}
_CURVE_POINTS = 53
_CURVE_REACH = 1.3  # times the largest stock


@dataclass(frozen=True)
class Fit:
    """`draws` has alpha, beta, sigma and survival, and may have phi, survival_sd and drift_sd.

    `verdict` is the sampler's. Draws from a grid have none, as they have nothing to converge.
    """

    river: str
    method: str
    curve: Curve
    broods: int
    stock: np.ndarray
    draws: dict[str, np.ndarray]
    verdict: pd.DataFrame | None = None

    @property
    def converged(self) -> bool:
        return self.verdict is None or bool(self.verdict["converged"].iloc[0])

    @property
    def contrast(self) -> float:
        return float(self.stock.max() / self.stock.min())

    @property
    def prior_led(self) -> bool:
        return self.broods < ENOUGH_BROODS or self.contrast < ENOUGH_CONTRAST

    def points(self) -> dict[str, np.ndarray]:
        draws = self.draws
        return reference_points(draws["alpha"], draws["beta"], draws["survival"], self.curve)


def _points_row(fit: Fit) -> dict[str, object]:
    points = fit.points()
    verdict = {} if fit.verdict is None else fit.verdict.iloc[0].to_dict()
    row: dict[str, object] = {"curve": fit.curve}
    for name, draws in ({"alpha": fit.draws["alpha"]} | points).items():
        row |= spread(name, draws)
    return row | {
        **{name: np.median(fit.draws[name]) for name in ("beta", "sigma", "survival")},
        "share_not_replacing": (points["capacity"] == 0).mean(),
        "broods": fit.broods,
        "prior_led": fit.prior_led,
        **{column: verdict.get(name, np.nan) for column, name in _DIAGNOSTICS.items()},
    }


def _warn_of_sampling(fit: Fit, notes: Notes) -> None:
    if fit.verdict is None:
        return
    if not fit.converged:
        notes.warn(
            f"{fit.river}: THE {fit.method.upper()} FIT DID NOT CONVERGE: "
            f"{fit.verdict['faults'].iloc[0]}. Do not publish its numbers. {REMEDY}",
            fit.river,
        )
    caution = caution_in_words(fit.verdict, "stock")
    if caution:
        notes.warn(f"{fit.river}: the {fit.method} fit {caution}", fit.river)


def _warn_of_prior(fit: Fit, notes: Notes) -> None:
    if fit.prior_led and fit.method == "alone":
        notes.warn(
            f"{fit.river}: it has {counted(fit.broods, 'brood')}, whose stock varies "
            f"{fit.contrast:.1f}-fold. With under {ENOUGH_BROODS}, or under "
            f"{ENOUGH_CONTRAST}-fold, "
            "the stock at greatest yield rests on the prior.",
            fit.river,
        )


def summarise(
    fit: Fit,
    limit: tuple[float, float, float],
    age_shares: Mapping[int, float],
    seed: int,
    notes: Notes,
) -> dict[str, pd.DataFrame]:
    """`limit` is in the stock's unit, with its 95% limits."""
    _warn_of_sampling(fit, notes)
    _warn_of_prior(fit, notes)
    draws = fit.draws
    stream = random_stream(seed, "harvest", fit.river)
    stocks = np.linspace(0, _CURVE_REACH * fit.stock.max(), _CURVE_POINTS)
    on_curve = recruits(draws["alpha"][:, None], draws["beta"][:, None], stocks, fit.curve)
    start = float(np.median(fit.stock))
    tables = {
        "reference_points": pd.DataFrame([_points_row(fit)]),
        "curves": pd.DataFrame({"stock": stocks, **spread("recruits", on_curve)}),
        "harvest": harvest_outlook(draws, fit.curve, age_shares, start, limit, stream),
    }
    names = {"river": fit.river, "method": fit.method}
    return {
        name: table.assign(**names, converged=fit.converged)[[*names, *table, "converged"]]
        for name, table in tables.items()
    }
