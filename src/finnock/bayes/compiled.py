"""NUTS compiled once for a model, then run on any data of one shape, in 64-bit numbers."""

import ctypes
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from finnock.bayes.sampling import STATISTICS, Chains, prepare_jax
from finnock.bayes.settings import Sampler

# The compiled program takes this many steps a call, so one program serves any number of draws.
_BLOCK = 100


@dataclass(frozen=True)
class Sampled(Chains):
    """Draws, and where the chains stopped, with their tuning."""

    state: Any

    def with_shorter_steps(self, factor: float) -> "Sampled":
        """To resume from after divergences."""
        done, z, tuning = self.state
        return replace(self, state=(done, z, tuning._replace(step_size=tuning.step_size * factor)))

    def followed_by(self, later: "Sampled") -> "Sampled":
        def joined(first: dict[str, np.ndarray], second: dict[str, np.ndarray]) -> Any:
            return {name: np.concatenate([first[name], second[name]], axis=1) for name in first}

        return Sampled(
            joined(self.draws, later.draws), joined(self.statistics, later.statistics), later.state
        )


@dataclass(frozen=True)
class CompiledNuts:
    """Samples `model(data, *fixed)`, where `data` is a dict or a named tuple of arrays.

    It compiles anew only for another model, `fixed`, `dense_mass`, warmup, number of chains or
    shape of data, so the model must be a module's function rather than a closure.
    Each tuple of `dense_mass` names sites whose correlations the sampler should learn.
    """

    model: Callable[..., object]
    sampler: Sampler
    fixed: tuple[Any, ...] = ()
    dense_mass: tuple[tuple[str, ...], ...] = ()

    def sample(
        self,
        data: Any,
        stream: np.random.Generator,
        starting_point: Callable[[np.random.Generator], Mapping[str, Any]],
    ) -> Sampled:
        """`starting_point` gives a chain every latent site, on the unconstrained scale."""
        points = [starting_point(stream) for _ in range(self.sampler.chains)]
        z = {name: np.array([point[name] for point in points], float) for name in points[0]}
        prepare_jax()
        import jax

        with jax.enable_x64(True):
            shapes = jax.eval_shape(jax.vmap(partial(_untuned, self.dense_mass)), z)
        tuning = jax.tree.map(lambda part: np.zeros(part.shape, part.dtype), shapes)
        state = (np.zeros(self.sampler.chains, int), z, tuning)
        return self._run(state, data, stream, self.sampler.warmup, self.sampler.draws)

    def resume(
        self, earlier: Sampled, data: Any, stream: np.random.Generator, discard: int, draws: int
    ) -> Sampled:
        """Go on from where `earlier` stopped, with its tuning kept. The data may differ."""
        return self._run(earlier.state, data, stream, discard, draws)

    def _run(
        self, state: Any, data: Any, stream: np.random.Generator, discard: int, draws: int
    ) -> Sampled:
        import jax

        chains, blocks = self.sampler.chains, []
        advance = _program(self.model, self.fixed, self.dense_mass, self.sampler.warmup, chains)
        given = jax.tree.map(
            lambda part: np.stack([part] * chains), (data, self.sampler.target_accept)
        )
        with jax.enable_x64(True), _one_blas_thread():
            for _ in range(0, discard + draws, _BLOCK):
                keys = stream.integers(2**32, size=(chains, 2), dtype=np.uint32)
                state, block = jax.device_get(advance(state, keys, *given))
                blocks.append(block)
        sites, statistics = jax.tree.map(
            lambda *parts: np.concatenate(parts, axis=1)[:, discard : discard + draws], *blocks
        )
        return Sampled(sites, statistics, state)


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """JAX factorises with SciPy's OpenBLAS, whose threads make small matrices many times slower."""
    from scipy.linalg import cython_lapack

    library = ctypes.CDLL(cython_lapack.__file__)
    for prefix in ("scipy_openblas", "openblas"):
        if set_threads := getattr(library, f"{prefix}_set_num_threads", None):
            before = getattr(library, f"{prefix}_get_num_threads")()
            set_threads(1)
            try:
                yield
            finally:
                set_threads(before)
            return
    yield


def _untuned(dense_mass: tuple[tuple[str, ...], ...], z: Any) -> Any:
    import jax
    from numpyro.infer.hmc_util import IntegratorState, warmup_adapter

    start, _ = warmup_adapter(100, dense_mass=list(dense_mass))
    return start(IntegratorState(z), jax.random.PRNGKey(0), 0.1)


@cache
def _program(
    model: Callable[..., object],
    fixed: tuple[Any, ...],
    dense_mass: tuple[tuple[str, ...], ...],
    warmup: int,
    chains: int,
) -> Callable[..., Any]:
    import jax
    from numpyro.infer.hmc import hmc
    from numpyro.infer.util import constrain_fn, potential_energy

    def advance(state: Any, key: Any, data: Any, target_accept: Any) -> Any:
        done, z, tuning = state
        start, step = hmc(jax.jit(partial(potential_energy, model, (data, *fixed), {})))
        fresh = start(
            z,
            warmup,
            step_size=0.1,
            dense_mass=list(dense_mass),
            target_accept_prob=target_accept,
            trajectory_length=None,
            rng_key=key,
        )
        tuning = jax.tree.map(partial(jax.numpy.where, done == 0), fresh.adapt_state, tuning)

        def draw(now: Any, _: None) -> Any:
            now = step(now)
            sites = constrain_fn(model, (data, *fixed), {}, now.z, return_deterministic=True)
            return now, (sites, {name: getattr(now, field) for name, field in STATISTICS.items()})

        last, block = jax.lax.scan(draw, fresh._replace(i=done, adapt_state=tuning), length=_BLOCK)
        return (last.i, last.z, last.adapt_state), block

    if jax.local_device_count() >= chains:
        return jax.pmap(advance)
    # JAX was started elsewhere with too few devices, so the chains take turns.
    return jax.jit(lambda *given: jax.lax.map(lambda one: advance(*one), given))
