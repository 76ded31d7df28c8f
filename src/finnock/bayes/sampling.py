"""Runs NUTS on a NumPyro model. NumPyro and ArviZ are optional, so they are imported on use."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import metadata
from typing import Any

import numpy as np

from finnock.bayes.settings import MOST_CHAINS, Sampler, how_to_install
from finnock.messages import InputError

# ArviZ's name for each of the sampler's statistics, and NumPyro's.
STATISTICS = {"diverging": "diverging", "energy": "energy", "n_steps": "num_steps"}
# They take a third off compiling and nothing off sampling. XLA aborts on a flag that it does not
# know, so they are set only for the versions that they were tried with.
_QUICK_COMPILER = {
    "--xla_cpu_use_fusion_emitters": "false",
    "--xla_backend_optimization_level": "1",
    "--xla_llvm_disable_expensive_passes": "true",
}
_TRIED_WITH = "0.10."


@dataclass(frozen=True)
class Chains:
    """Arrays of [chain, draw, ...]. `draws` has the model's latent and deterministic sites."""

    draws: dict[str, np.ndarray]
    statistics: dict[str, np.ndarray]

    @property
    def divergences(self) -> int:
        return int(self.statistics["diverging"].sum())


def import_arviz() -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)  # a daily notice of its next version
            import arviz
    except ImportError:
        raise InputError(how_to_install()) from None
    return arviz


def prepare_jax() -> None:
    """One device for each chain, whatever the cores, so that cores do not change the draws.

    JAX fixes its devices when it makes its first array, so call this before building a model.
    """
    try:
        import numpyro
    except ImportError:
        raise InputError(how_to_install()) from None
    if metadata.version("jaxlib").startswith(_TRIED_WITH):
        given = os.environ.get("XLA_FLAGS", "")
        added = [f"{flag}={value}" for flag, value in _QUICK_COMPILER.items() if flag not in given]
        os.environ["XLA_FLAGS"] = " ".join([given, *added]).strip()
    numpyro.set_platform("cpu")
    numpyro.set_host_device_count(MOST_CHAINS)


def run_nuts(
    model: Callable[[], object],
    sampler: Sampler,
    stream: np.random.Generator,
    starting_point: Callable[[np.random.Generator], Mapping[str, np.ndarray]] | None = None,
    dense_mass: Sequence[tuple[str, ...]] = (),
    progress: bool = True,
) -> Chains:
    """Sample a model that takes no arguments: bind its data first.

    `starting_point` is called for each chain. It gives every latent site on the unconstrained
    scale, such as the log of a positive one. Without it, NumPyro picks the points.
    Each tuple of `dense_mass` names sites whose correlations the sampler should learn.
    """
    prepare_jax()
    import jax
    from numpyro.infer import MCMC, NUTS
    from numpyro.infer.util import constrain_fn, potential_energy

    nuts = partial(
        NUTS, target_accept_prob=sampler.target_accept, dense_mass=list(dense_mass) or False
    )
    if starting_point is None:
        kernel, derived, starts = nuts(model), None, None
    else:
        points = [starting_point(stream) for _ in range(sampler.chains)]
        starts = {name: np.stack([point[name] for point in points]) for name in points[0]}
        # Handing NUTS compiled functions spares it running the model one operation at a time.
        kernel = nuts(potential_fn=jax.jit(partial(potential_energy, model, (), {})))
        derived = jax.jit(partial(constrain_fn, model, (), {}, return_deterministic=True))
    mcmc = MCMC(
        kernel,
        num_warmup=sampler.warmup,
        num_samples=sampler.draws,
        num_chains=sampler.chains,
        progress_bar=progress,
        postprocess_fn=derived,
    )
    key = jax.random.PRNGKey(stream.integers(2**31))
    mcmc.run(key, init_params=starts, extra_fields=tuple(STATISTICS.values()))
    extra = mcmc.get_extra_fields(group_by_chain=True)
    return Chains(
        {name: np.asarray(site) for name, site in mcmc.get_samples(group_by_chain=True).items()},
        {name: np.asarray(extra[field]) for name, field in STATISTICS.items()},
    )
