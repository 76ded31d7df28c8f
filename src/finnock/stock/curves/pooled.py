"""All rivers' curves together, so that each borrows from the others (Prévost et al. 2003)."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import pandas as pd

from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.settling import flat, settle
from finnock.messages import Notes, counted
from finnock.stock.curves.priors import recruitment_error
from finnock.stock.curves.summary import Fit
from finnock.stock.inputs.pairs import COVARIATE
from finnock.stock.settings import FEWEST_TO_POOL, Curve, Fitting
from finnock.stock.uncertain import spread, with_limits
from finnock.study.seeds import random_stream

_POOLED = ("s_msy", "h_msy")
_UNLIKE_IN_SIZE = 5


def model(data: dict[str, Any], curve: Curve) -> None:
    """The first row of each site is for ln s_msy, and the second for logit h_msy."""
    design = data["design"]
    effects = numpyro.sample("effects", dist.Normal(0.0, 1.5).expand((2, design.shape[1])))
    spreads = numpyro.sample("spreads", dist.HalfNormal(1.0).expand((2, 1)))
    z = numpyro.sample("z", dist.Normal().expand((2, len(design))))
    log_best, logit_rate = effects @ design.T + spreads * z
    rate, log_left = jax.nn.sigmoid(logit_rate), jax.nn.log_sigmoid(-logit_rate)
    # These are of a life's recruits, so repeat spawners leave fewer for each spawning.
    lifetime = rate - log_left if curve == "ricker" else -2 * log_left
    log_alpha = numpyro.deterministic("log_alpha", lifetime + jnp.log1p(-data["survival"]))
    log_crowding = jnp.log(rate) if curve == "ricker" else logit_rate
    log_beta = numpyro.deterministic("log_beta", log_crowding - log_best)
    crowding = jnp.exp(log_beta)[data["river"]] * data["stock"]
    expected = log_alpha[data["river"]] - (crowding if curve == "ricker" else jnp.log1p(crowding))
    ratios = jnp.log(data["recruits"] / data["stock"])
    numpyro.sample("ratios", dist.Normal(expected, recruitment_error()), obs=ratios)


def _covariates(pairs: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Each river's mean of those that can be used."""
    by_river, used = pairs.groupby("river", sort=False), dict[str, pd.Series]()
    for column in [name for name in pairs if name.startswith(COVARIATE)]:
        name, means = column.removeprefix(COVARIATE), by_river[column].mean()
        if means.isna().any() or not means.std() > 1e-9 * means.abs().max():
            notes.warn(f"{name} is not used for pooling: it is missing or the same in some rivers.")
        elif len(means) <= FEWEST_TO_POOL + len(used):
            notes.warn(f"{name} is not used: {counted(len(means), 'river')} are too few for it.")
        else:
            used[name] = means
            if (by_river[column].nunique() > 1).any():
                notes.tell(f"{name} varies within rivers. Pooling uses each river's mean.")
    sizes = by_river["recruits"].median()
    if not used and sizes.max() > _UNLIKE_IN_SIZE * sizes.min():
        notes.warn(
            f"The pooled rivers differ {sizes.max() / sizes.min():.0f}-fold in size, which pulls "
            "the small ones' pooled s_msy up and the large ones' down. Give stock.pairs for a "
            "unit of habitat, or with the log of each river's size as a covariate."
        )
    return pd.DataFrame(used, sizes.index)


def fit_pooled(
    pairs: pd.DataFrame, settings: Fitting, seed: int, notes: Notes, threads: int | None = None
) -> tuple[list[Fit], pd.DataFrame]:
    """Each river's fit, and the covariates' slopes in their own units."""
    pairs = pairs.sort_values(["river", "year"])
    covariates, by_river = _covariates(pairs, notes), pairs.groupby("river", sort=False)
    scale = np.exp(np.log(by_river["stock"].median()).mean())
    standardised = (covariates - covariates.mean()) / covariates.std()
    data = {
        "design": np.column_stack([np.ones(len(covariates)), standardised.to_numpy(float)]),
        "river": by_river.ngroup().to_numpy(),
        "survival": by_river["survival"].first().to_numpy(float),
        **{name: pairs[name].to_numpy(float) / scale for name in ("stock", "recruits")},
    }
    rivers, terms = data["design"].shape
    shapes = {"effects": (2, terms), "spreads": (2, 1), "z": (2, rivers), "sigma": ()}
    careful = {"target_accept": max(settings.sampler.target_accept, 0.97)}
    nuts = CompiledNuts(
        model,
        settings.sampler.model_copy(update=careful),
        (settings.curve,),
        name="pooled",
        threads=threads,
    )
    stream = random_stream(seed, "pooled")
    chains = nuts.sample(
        data, stream, lambda own: {name: own.uniform(-0.5, 0.5, to) for name, to in shapes.items()}
    )
    fit = settle(nuts, chains, data, lambda found: found.draws, stream)
    draws, fits = flat(fit.chains), []
    for index, (river, own) in enumerate(by_river):
        parameters = {
            "alpha": np.exp(draws["log_alpha"][:, index]),
            "beta": np.exp(draws["log_beta"][:, index]) / scale,
            "sigma": draws["sigma"],
            "survival": np.full(len(draws["sigma"]), data["survival"][index]),
        }
        stock = own["stock"].to_numpy(float)
        fits.append(
            Fit(str(river), "pooled", settings.curve, len(own), stock, parameters, fit.verdict)
        )
    slopes = [
        [parameter, name, *spread("", draws["effects"][:, row, term] / values.std()).values()]
        for row, parameter in enumerate(_POOLED)
        for term, (name, values) in enumerate(covariates.items(), 1)
    ]
    effects = pd.DataFrame(slopes, columns=["parameter", "covariate", *with_limits("slope")])
    return fits, effects.assign(converged=fit.converged)
