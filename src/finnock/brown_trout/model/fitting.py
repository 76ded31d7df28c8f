"""Runs NUTS on the model, and returns its draws as ArviZ data."""

import warnings
from functools import partial
from typing import Any

import numpy as np

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import varying_rates
from finnock.brown_trout.settings import INSTALL_BAYES, Fit
from finnock.messages import InputError
from finnock.study.seeds import random_stream

_MOST_CHAINS = 16


def import_arviz() -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)  # a daily notice of its next version
            import arviz
    except ImportError:
        raise InputError(INSTALL_BAYES) from None
    return arviz


def prepare_jax() -> None:
    """One device for each chain, whatever the cores, so that cores do not change the draws."""
    try:
        import numpyro
    except ImportError:
        raise InputError(INSTALL_BAYES) from None
    numpyro.set_platform("cpu")
    numpyro.set_host_device_count(_MOST_CHAINS)


def sample_posterior(design: Design, settings: Fit, seed: int, progress: bool = True) -> Any:
    """InferenceData with the top-level parameters, each reach's rates and each year's density."""
    prepare_jax()
    import jax
    from numpyro.infer import MCMC, NUTS
    from numpyro.infer.util import constrain_fn, potential_energy

    from finnock.brown_trout.model.state_space import StateSpaceModel

    model, sampler = StateSpaceModel(design, settings.priors), settings.sampler
    stream = random_stream(seed, "brown trout chains")
    starts = [model.starting_point(stream) for _ in range(sampler.chains)]
    # Handing NUTS compiled functions spares it running the model one operation at a time.
    potential = jax.jit(partial(potential_energy, model, (), {}))
    derived = jax.jit(partial(constrain_fn, model, (), {}, return_deterministic=True))
    kernel = NUTS(
        potential_fn=potential,
        target_accept_prob=sampler.target_accept,
        dense_mass=[("top", "reach_trends")],
    )
    mcmc = MCMC(
        kernel,
        num_warmup=sampler.warmup,
        num_samples=sampler.draws,
        num_chains=sampler.chains,
        progress_bar=progress,
        postprocess_fn=derived,
    )
    mcmc.run(
        jax.random.PRNGKey(stream.integers(2**31)),
        init_params={name: np.stack([start[name] for start in starts]) for name in starts[0]},
        extra_fields=("diverging", "energy", "num_steps"),
    )
    drawn = {name: np.asarray(v) for name, v in mcmc.get_samples(group_by_chain=True).items()}
    extra = {name: np.asarray(v) for name, v in mcmc.get_extra_fields(group_by_chain=True).items()}
    by_reach = [f"reach_{rate}" for rate in varying_rates(design)]
    posterior = {
        p.name: p.value(drawn["scores"][..., i].astype(float)) for i, p in enumerate(model.free)
    }
    posterior |= {name: drawn[name] for name in by_reach}
    posterior["density"] = drawn["density"]
    years = design.cells["cohort"] + design.year_offset
    return import_arviz().from_dict(
        posterior=posterior,
        prior={p.name: p.value(stream.normal(size=(1, 2000))) for p in model.free},
        sample_stats={
            "diverging": extra["diverging"],
            "energy": extra["energy"],
            "n_steps": extra["num_steps"],
        },
        observed_data={"count": design.catches["count"].to_numpy()},
        coords={
            "reach": design.reaches,
            "age_class": list(design.classes),
            "reach_year": (design.cells["name"] + " " + years.astype(str)).tolist(),
        },
        dims={"density": ["age_class", "reach_year"], **{name: ["reach"] for name in by_reach}},
    )
