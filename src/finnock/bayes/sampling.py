"""Runs NUTS on a NumPyro model. NumPyro and ArviZ are optional, so they are imported on use."""

import os
import tempfile
import warnings
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np

from finnock.bayes.settings import MOST_CHAINS, how_to_install
from finnock.messages import InputError

# ArviZ's name for each of the sampler's statistics, and NumPyro's.
STATISTICS = {"diverging": "diverging", "energy": "energy", "n_steps": "num_steps"}
# XLA aborts on a flag that it does not know, so these are set only for the versions tried.
_XLA_FLAGS = {
    # A third off compiling, and little off sampling.
    "--xla_cpu_use_fusion_emitters": "false",
    "--xla_backend_optimization_level": "1",
    "--xla_llvm_disable_expensive_passes": "true",
    # Our arrays are small: libraries and threads cost more than they save, and a loop over years
    # is best compiled whole.
    "--xla_cpu_experimental_ynn_fusion_type": "",
    "--xla_cpu_multi_thread_eigen": "false",
    "--xla_backend_extra_options": "xla_cpu_small_while_loop_byte_threshold=300000",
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


@cache
def check_arviz() -> None:
    """Use ArviZ and its file format once, so that a broken install shows before the wait."""
    try:
        arviz, draws = import_arviz(), np.random.default_rng(0).normal(size=(2, 20))
        arviz.rhat(draws), arviz.ess(draws, method="tail")
        with tempfile.TemporaryDirectory() as folder:
            arviz.from_dict(posterior={"x": draws}).to_netcdf(f"{folder}/x.nc", compress=False)
            with arviz.rc_context({"data.load": "eager"}):
                arviz.from_netcdf(f"{folder}/x.nc")
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"ArviZ cannot summarise, save or read draws here ({type(error).__name__}: "
            f"{str(error)[:150]}), so nothing was sampled. {how_to_install()}"
        ) from None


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
        added = [f"{flag}={value}" for flag, value in _XLA_FLAGS.items() if flag not in given]
        os.environ["XLA_FLAGS"] = " ".join([given, *added]).strip()
    numpyro.set_platform("cpu")
    numpyro.set_host_device_count(MOST_CHAINS)
