"""Fits one river, and gives its states, forecast and hindcast."""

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
from finnock.stock.curves.summary import REMEDY, Fit
from finnock.stock.integrated.hindcast import River, predict, years_to_hindcast
from finnock.stock.integrated.model import CORRELATED, model, starting_point
from finnock.stock.integrated.projection import later_runs
from finnock.stock.integrated.record import (
    FEWEST_YEARS,
    Record,
    layout_of,
    observed_runs,
    record_before,
    usable_ages,
)
from finnock.stock.settings import Curve, Fitting
from finnock.stock.uncertain import spread
from finnock.study.seeds import random_stream

_JUDGED = (*CORRELATED, "tau", "logit_survival", "survival_sd", "run", "spawners")
_HINDCAST = ["river", "year", "observed", "predicted", "low", "high", "naive", "converged"]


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


def _remark(name: str, river: River, fit: Settled, notes: Notes) -> None:
    empty = river.abundance["year"][river.abundance["spawners"] == 0]
    if len(empty):
        notes.warn(
            f"{name}: the integrated model cannot fit a count of 0, so it takes half the smallest "
            f"other count for {some(empty)}. If there was no count, list 0 for that column "
            "under stock.missing.",
            name,
        )
    aged = river.age_counts[river.age_counts["count"] > 0]
    mixed = sorted(set(aged["year"]) - set(usable_ages(aged)["year"]))
    if mixed:
        notes.tell(
            f"{name}: the integrated model leaves out the ages of {some(mixed)}, which do not "
            "tell repeat spawners from maidens.",
            name,
        )
    if fit.retries:
        notes.tell(f"{name}: the integrated fit tried again by itself: {fit.in_words()}.", name)


def _hindcast(
    name: str,
    river: River,
    years: list[int],
    nuts: CompiledNuts,
    chains: Sampled,
    seed: int,
) -> pd.DataFrame:
    observed = observed_runs(river.abundance)
    rows = []
    for year in years:
        stream = random_stream(seed, "hindcast", name, str(year))
        runs, refit = predict(river, year, nuts, chains, stream)
        # Steps shortened for one refit would slow all the rest.
        chains = chains if refit.retries else refit.chains
        limits = spread("run", runs).values()
        naive = observed[observed.index < year].iloc[-1]
        rows.append([name, year, observed[year], *limits, naive, refit.converged])
    return pd.DataFrame(rows[::-1], columns=_HINDCAST).astype({"converged": bool})


def fit_river(
    abundance: pd.DataFrame,
    age_counts: pd.DataFrame,
    settings: Fitting,
    seed: int,
    notes: Notes,
    threads: int | None = None,
) -> tuple[Fit, dict[str, pd.DataFrame]]:
    """The fit to one river's rows, and its `forecast`, `hindcast` and `states`."""
    prepare_jax()
    name = str(abundance["river"].iloc[0])
    curve = settings.curve
    layout = layout_of(abundance, age_counts)
    river = River(abundance, age_counts, layout, curve)
    end = layout.first_year + layout.years
    if not river.can_be_fitted_before(end):
        raise InputError(
            f"{name}: the integrated model needs spawners in {FEWEST_YEARS} years, a harvest or "
            "exploitation rate, and ages of maiden fish from the years counted. Add them to the "
            "runs and ages tables."
        )
    record = record_before(abundance, age_counts, layout, end)
    nuts = CompiledNuts(
        model, settings.sampler, (layout.ages, curve), (CORRELATED,), name=name, threads=threads
    )
    stream = random_stream(seed, "integrated", name)
    chains = nuts.sample(record, stream, partial(starting_point, record, layout.ages))
    fit = settle(nuts, chains, record, _judged, stream)
    _remark(name, river, fit, notes)

    draws = flat(fit.chains)
    ahead = settings.forecast_years
    runs = later_runs(draws, record, layout.ages, curve, layout.years, ahead, stream)
    forecast = {"year": end + np.arange(ahead), **spread("run", runs)}
    states = {
        "year": np.arange(layout.first_year, end),
        **spread("run", draws["run"] * record.scale),
        **spread("spawners", draws["spawners"] * record.scale),
    }
    years = years_to_hindcast(river, settings.hindcast_years)
    hindcast = _hindcast(name, river, years, nuts, chains, seed)
    hindcast["converged"] &= fit.converged
    tables = {
        "forecast": pd.DataFrame({"river": name, **forecast, "converged": fit.converged}),
        "states": pd.DataFrame({"river": name, **states, "converged": fit.converged}),
        "hindcast": hindcast,
    }
    if fit.converged and not hindcast["converged"].all():
        unsettled = some(hindcast["year"][~hindcast["converged"]])
        notes.warn(f"{name}: the hindcast DID NOT CONVERGE for {unsettled}. {REMEDY}", name)

    broods = int(record.brood_seen.sum())
    stock = states["spawners"][:broods][record.counted[:broods]]
    curve_draws = _curve_draws(draws, record, curve)
    return Fit(name, "integrated", curve, len(stock), stock, curve_draws, fit.verdict), tables
