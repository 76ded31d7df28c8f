"""One river's curve from its own pairs, with the integrated model's priors."""

from typing import Any

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import pandas as pd

from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.settling import flat, settle
from finnock.stock.curves.priors import curve_parameters, log_beta, log_curve
from finnock.stock.curves.summary import Fit
from finnock.stock.settings import Curve, Fitting
from finnock.study.seeds import random_stream

_START = {"log_alpha": 1.0, "log_peak": 0.0, "sigma": -1.0}


def model(pairs: dict[str, Any], curve: Curve) -> None:
    """ln R ~ normal(ln curve(S), σ). Stock and recruits are [brood], over the median recruits."""
    log_alpha, log_peak, sigma = curve_parameters()
    expected = log_curve(log_alpha, log_peak, pairs["stock"], curve)
    numpyro.sample("recruits", dist.Normal(expected, sigma), obs=jnp.log(pairs["recruits"]))


def _starting_point(stream: np.random.Generator) -> dict[str, Any]:
    return {name: centre + stream.uniform(-0.5, 0.5) for name, centre in _START.items()}


def fit_alone(pairs: pd.DataFrame, settings: Fitting, seed: int, threads: int | None = None) -> Fit:
    """`pairs` has one river's broods, with stock and recruits in one unit, and kelt survival."""
    river = str(pairs["river"].iloc[0])
    curve = settings.curve
    scale = pairs["recruits"].median()
    data = {name: pairs[name].to_numpy(float) / scale for name in ("stock", "recruits")}
    sampler = settings.sampler.with_short_steps()
    nuts = CompiledNuts(model, sampler, (curve,), (tuple(_START),), name=river, threads=threads)
    stream = random_stream(seed, "alone", river)
    chains = nuts.sample(data, stream, _starting_point)
    fit = settle(nuts, chains, data, lambda sampled: sampled.draws, stream)
    draws = flat(fit.chains)
    parameters = {
        "alpha": np.exp(draws["log_alpha"]),
        "beta": np.exp(log_beta(draws["log_alpha"], draws["log_peak"], curve)) / scale,
        "sigma": draws["sigma"],
        "survival": np.full(len(draws["sigma"]), pairs["survival"].iloc[0]),
    }
    return Fit(river, "alone", curve, len(pairs), data["stock"] * scale, parameters, fit.verdict)
