"""Fits one river, and gives its true runs and spawners."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import expit

from finnock.bayes.chains import Sampled
from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.sampling import prepare_jax
from finnock.bayes.settling import Settled, flat, settle
from finnock.messages import InputError, Notes, some
from finnock.stock.curves.priors import log_beta
from finnock.stock.curves.summary import Fit
from finnock.stock.integrated.model import CORRELATED, model, starting_point
from finnock.stock.integrated.record import (
    FEWEST_YEARS,
    Record,
    can_be_fitted,
    layout_of,
    record_of,
    usable_ages,
)
from finnock.stock.settings import Curve, Fitting
from finnock.stock.uncertain import spread
from finnock.study.seeds import random_stream

_JUDGED = (*CORRELATED, "tau", "logit_survival", "survival_sd", "run", "spawners")


def _judged(chains: Sampled) -> dict[str, np.ndarray]:
    return {name: chains.draws[name] for name in _JUDGED}


def _curve_draws(
    draws: dict[str, np.ndarray], record: Record, curve: Curve
) -> dict[str, np.ndarray]:
    return {
        "alpha": np.exp(draws["log_alpha"]),
        "beta": np.exp(log_beta(draws["log_alpha"], draws["log_peak"], curve)) / record.scale,
        "sigma": draws["sigma"],
        "phi": 2 * draws["half_phi"] - 1,
        "survival": record.has_repeats * expit(draws["logit_survival"]),
        "survival_sd": record.has_repeats * draws["survival_sd"],
        # How far a walk of that step strays from its own mean, over the broods seen.
        "drift_sd": draws["walk_step"] * np.sqrt(record.brood_seen.sum() / 6),
    }


def _remark(
    name: str, abundance: pd.DataFrame, age_counts: pd.DataFrame, fit: Settled, notes: Notes
) -> None:
    empty = abundance["year"][abundance["spawners"] == 0]
    if len(empty):
        notes.warn(
            f"{name}: the integrated model cannot fit a count of 0, so it takes half the smallest "
            f"other count for {some(empty)}. If there was no count, list 0 for that column "
            "under stock.missing.",
            name,
        )
    aged = age_counts[age_counts["count"] > 0]
    mixed = sorted(set(aged["year"]) - set(usable_ages(aged)["year"]))
    if mixed:
        notes.tell(
            f"{name}: the integrated model leaves out the ages of {some(mixed)}, which do not "
            "tell repeat spawners from maidens.",
            name,
        )
    if fit.retries:
        notes.tell(f"{name}: the integrated fit tried again by itself: {fit.in_words()}.", name)


def fit_river(
    abundance: pd.DataFrame,
    age_counts: pd.DataFrame,
    settings: Fitting,
    seed: int,
    notes: Notes,
    threads: int | None = None,
) -> tuple[Fit, pd.DataFrame]:
    """The fit to one river's rows, and its states: the true run and spawners of each year."""
    prepare_jax()
    name = str(abundance["river"].iloc[0])
    curve = settings.curve
    if not can_be_fitted(abundance, age_counts):
        raise InputError(
            f"{name}: the integrated model needs spawners in {FEWEST_YEARS} years, a harvest or "
            "exploitation rate, and ages of maiden fish from the years counted. Add them to the "
            "runs and ages tables."
        )
    layout = layout_of(abundance, age_counts)
    record = record_of(abundance, age_counts, layout)
    nuts = CompiledNuts(
        model, settings.sampler, (layout.ages, curve), (CORRELATED,), name=name, threads=threads
    )
    stream = random_stream(seed, "integrated", name)
    chains = nuts.sample(record, stream, partial(starting_point, record, layout.ages))
    fit = settle(nuts, chains, record, _judged, stream)
    _remark(name, abundance, age_counts, fit, notes)

    draws = flat(fit.chains)
    states = {
        "year": layout.first_year + np.arange(layout.years),
        **spread("run", draws["run"] * record.scale),
        **spread("spawners", draws["spawners"] * record.scale),
    }

    broods = int(record.brood_seen.sum())
    stock = states["spawners"][:broods][record.counted[:broods]]
    curve_draws = _curve_draws(draws, record, curve)
    fitted = Fit(name, "integrated", curve, len(stock), stock, curve_draws, fit.verdict)
    return fitted, pd.DataFrame({"river": name, **states, "converged": fit.converged})
