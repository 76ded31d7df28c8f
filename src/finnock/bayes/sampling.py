"""Loads NumPyro, JAX and ArviZ, and makes them ready. They are optional, so are imported on use."""

import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module, metadata
from typing import Any

import numpy as np

from finnock.bayes.settings import MOST_CHAINS, how_to_install
from finnock.messages import InputError

# Settings of JAX's compiler. They are for speed alone, so any may be left out.
XLA_FLAGS = (
    # A third off compiling, and little off sampling.
    "--xla_cpu_use_fusion_emitters=false",
    "--xla_backend_optimization_level=1",
    "--xla_llvm_disable_expensive_passes=true",
    # Our arrays are small: libraries and threads cost more than they save, and a loop over years
    # is best compiled whole.
    "--xla_cpu_experimental_ynn_fusion_type=",
    "--xla_cpu_multi_thread_eigen=false",
    "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=300000",
)
# This jaxlib is spared the second that a trial takes.
_KNOWS_EVERY_FLAG = "0.10.2"
_TRIAL = "import jax; jax.jit(abs)(1.0)"
_TRIAL_SECONDS = 120


def import_arviz() -> Any:
    """ArviZ, whatever the state of the user's cache folder.

    On import it writes the date to that folder, for a daily notice. That fails if another job
    writes at the same moment, or if the folder is unusable. It then gets a folder of its own.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)  # the notice
            try:
                return import_module("arviz")
            except OSError:
                with _scratch_cache_folder():
                    return import_module("arviz")
    except ImportError:
        raise InputError(how_to_install()) from None


@contextmanager
def _scratch_cache_folder() -> Iterator[None]:
    usual = os.environ.get("XDG_CACHE_HOME")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder
        try:
            yield
        finally:
            if usual is None:
                del os.environ["XDG_CACHE_HOME"]
            else:
                os.environ["XDG_CACHE_HOME"] = usual


@cache
def check_arviz() -> None:
    """Use ArviZ and its file format once, so that a broken install shows before the wait."""
    try:
        arviz = import_arviz()
        draws = np.random.default_rng(0).normal(size=(2, 20))
        arviz.rhat(draws)
        arviz.ess(draws, method="tail")
        with tempfile.TemporaryDirectory() as folder:
            arviz.from_dict(posterior={"x": draws}).to_netcdf(f"{folder}/x.nc", compress=False)
            with arviz.rc_context({"data.load": "eager"}):
                arviz.from_netcdf(f"{folder}/x.nc")
    except InputError:
        raise
    except Exception as error:
        # The system numbers its own errors. A library that fails to load gives no number.
        if isinstance(error, OSError) and error.errno:
            remedy = "Set TMPDIR and XDG_CACHE_HOME to a folder that has room and can be written."
        else:
            remedy = how_to_install()
        raise InputError(
            f"ArviZ cannot summarise, save or read draws here ({type(error).__name__}: "
            f"{str(error)[:150]}), so nothing was sampled. {remedy}"
        ) from None


def prepare_jax() -> None:
    """Give JAX a device for each chain, and the compiler's flags. The user's own flags stay.

    JAX fixes both when it makes its first array, so call this before building a model.
    """
    try:
        import numpyro
    except ImportError:
        raise InputError(how_to_install()) from None
    if metadata.version("jaxlib") == _KNOWS_EVERY_FLAG:
        flags: tuple[str, ...] = XLA_FLAGS
    else:
        flags = accepted_flags(XLA_FLAGS)
    given = os.environ.get("XLA_FLAGS", "")
    added = [flag for flag in flags if _flag_name(flag) not in given]
    os.environ["XLA_FLAGS"] = " ".join([given, *added]).strip()
    numpyro.set_platform("cpu")
    numpyro.set_host_device_count(MOST_CHAINS)


@cache
def accepted_flags(flags: tuple[str, ...]) -> tuple[str, ...]:
    """Those of `flags` with which the installed JAX has been seen to compile and run.

    XLA ends the process on a flag that it does not know, so they are tried in another process.
    The flags that it complains of are dropped, and the rest tried again. Any other trouble
    drops them all.
    """
    while flags:
        try:
            trial = subprocess.run(
                [sys.executable, "-P", "-c", _TRIAL],
                env=os.environ | {"XLA_FLAGS": " ".join(flags), "JAX_PLATFORMS": "cpu"},
                capture_output=True,
                text=True,
                errors="replace",
                timeout=_TRIAL_SECONDS,
            )
        except (OSError, subprocess.TimeoutExpired):
            break
        if trial.returncode == 0:
            return flags
        remaining = tuple(flag for flag in flags if _flag_name(flag) not in trial.stderr)
        if remaining == flags:
            break
        flags = remaining
    return ()


def _flag_name(flag: str) -> str:
    return flag.partition("=")[0]
