"""NUTS compiled once for a model, then run on any data of one shape."""

import ctypes
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from finnock.bayes.sampling import STATISTICS, Chains, check_arviz, prepare_jax
from finnock.bayes.settings import Sampler
from finnock.bayes.tuning import inverse_mass, unit_mass
from finnock.messages import report_progress

# The compiled program takes this many steps a call, so one program serves any number of draws.
_BLOCK = 25
# Until the scales are known, long trajectories are wasted.
_ROUGH_BLOCKS, _ROUGH_DEPTH, _DEPTH = 4, 6, 10
# The end of warm-up tunes the step alone.
_STEP_SHARE = 0.2
_MOST_BLOCKS_KEPT = 40


class State(NamedTuple):
    """Where the chains stand, with their tuning. Each array begins with the chain."""

    z: Any
    inverse_mass: Any
    log_step: Any


@dataclass(frozen=True)
class Sampled(Chains):
    """Draws, and where the chains stopped."""

    state: State

    def with_shorter_steps(self, factor: float) -> "Sampled":
        """To resume from after divergences."""
        shorter = self.state.log_step + float(np.log(factor))
        return replace(self, state=self.state._replace(log_step=shorter))

    def followed_by(self, later: "Sampled") -> "Sampled":
        def joined(first: dict[str, np.ndarray], second: dict[str, np.ndarray]) -> Any:
            return {name: np.concatenate([first[name], second[name]], axis=1) for name in first}

        return Sampled(
            joined(self.draws, later.draws), joined(self.statistics, later.statistics), later.state
        )


@dataclass(frozen=True)
class CompiledNuts:
    """Samples `model(data, *fixed)`, where `data` is a dict or a named tuple of arrays.

    It compiles anew only for another model, `fixed`, `dense_mass`, number of chains or
    shape of data, so the model must be a module's function rather than a closure.
    Each tuple of `dense_mass` names sites whose correlations the sampler should learn.
    A model that is not `precise` runs in 32-bit numbers, which is about three times as quick.
    """

    model: Callable[..., object]
    sampler: Sampler
    fixed: tuple[Any, ...] = ()
    dense_mass: tuple[tuple[str, ...], ...] = ()
    precise: bool = True
    name: str = "sampler"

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
        check_arviz()
        mass = self._for_each_chain(unit_mass(points[0], self.dense_mass))
        state = self._warmed(State(z, mass, np.full(len(points), -3.0)), data, stream)
        return self._run(state, data, stream, 0, self.sampler.draws)

    def resume(
        self, earlier: Sampled, data: Any, stream: np.random.Generator, discard: int, draws: int
    ) -> Sampled:
        """Go on from where `earlier` stopped, with its tuning kept. The data may differ."""
        return self._run(earlier.state, data, stream, discard, draws)

    def _for_each_chain(self, value: Any) -> Any:
        import jax

        return jax.tree.map(lambda part: np.stack([part] * self.sampler.chains), value)

    def _advance(
        self, state: State, data: Any, stream: np.random.Generator, gain: float, rough: bool = False
    ) -> tuple[State, dict[str, Any]]:
        """One block. With a `gain`, each step's acceptance moves the step size by that much."""
        import jax

        chains = self.sampler.chains
        program = _program(self.model, self.fixed, self.dense_mass, chains)
        keys = stream.integers(2**32, size=(chains, 2), dtype=np.uint32)
        given = self._for_each_chain((data, self.sampler.target_accept, float(gain), rough))
        with jax.enable_x64(self.precise), _one_blas_thread():
            found: tuple[State, dict[str, Any]] = jax.device_get(program(state, keys, *given))
        return found

    def _warmed(self, state: State, data: Any, stream: np.random.Generator) -> State:
        """The chains share their tuning, as together they have seen twice as much."""
        total, history = max(-(-self.sampler.warmup // _BLOCK), 2), []
        last_mass = total - max(round(_STEP_SHARE * total), 1)
        for done in range(1, total + 1):
            gain = 1.0 if done <= _ROUGH_BLOCKS else 0.5 if done <= last_mass + 1 else 0.2
            state, block = self._advance(state, data, stream, gain, done <= _ROUGH_BLOCKS)
            history.append({name: block[name] for name in ("z", "gradient", "log_step")})
            del history[:-_MOST_BLOCKS_KEPT]
            report_progress(f"{self.name}: warm-up", done * _BLOCK, total * _BLOCK)
            if done <= last_mass:
                recent = _joined(history[-max(2 * done // 3, 1) :])
                mass = inverse_mass(
                    recent["z"], recent["gradient"], self.dense_mass, done >= _ROUGH_BLOCKS
                )
                state = state._replace(inverse_mass=self._for_each_chain(mass))
        settled = _joined(history[-max(total - last_mass - 1, 1) :])["log_step"].mean()
        return state._replace(log_step=np.full_like(state.log_step, settled))

    def _run(
        self, state: State, data: Any, stream: np.random.Generator, discard: int, draws: int
    ) -> Sampled:
        blocks = []
        for done in range(0, discard + draws, _BLOCK):
            state, block = self._advance(state, data, stream, 0)
            blocks.append((block["sites"], block["statistics"]))
            report_progress(f"{self.name}: draws", done + _BLOCK, discard + draws)
        sites, statistics = _joined(blocks, slice(discard, discard + draws))
        return Sampled(sites, statistics, state)


def _joined(blocks: list[Any], kept: slice = slice(None)) -> Any:
    import jax

    return jax.tree.map(lambda *parts: np.concatenate(parts, axis=1)[:, kept], *blocks)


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


@cache
def _program(
    model: Callable[..., object],
    fixed: tuple[Any, ...],
    dense_mass: tuple[tuple[str, ...], ...],
    chains: int,
) -> Callable[..., Any]:
    import jax
    import jax.numpy as jnp
    from numpyro.infer.hmc import hmc
    from numpyro.infer.util import constrain_fn, potential_energy

    def advance(state: State, key: Any, data: Any, target: Any, gain: Any, rough: Any) -> Any:
        start, step = hmc(jax.jit(partial(potential_energy, model, (data, *fixed), {})))
        fresh = start(
            state.z,
            num_warmup=_BLOCK,
            adapt_step_size=False,
            inverse_mass_matrix=state.inverse_mass,
            adapt_mass_matrix=False,
            dense_mass=list(dense_mass),
            trajectory_length=None,
            max_tree_depth=(_ROUGH_DEPTH, _DEPTH),
            rng_key=key,
        )

        def draw(carried: Any, _: None) -> Any:
            now, log_step = carried
            now = step(
                now._replace(adapt_state=now.adapt_state._replace(step_size=jnp.exp(log_step)))
            )
            sites = constrain_fn(model, (data, *fixed), {}, now.z, return_deterministic=True)
            statistics = {name: getattr(now, field) for name, field in STATISTICS.items()}
            kept = {"z": now.z, "gradient": now.z_grad, "log_step": log_step}
            moved = log_step + gain * (now.accept_prob - target)
            return (now, moved), kept | {"sites": sites, "statistics": statistics}

        # NumPyro picks the depth by whether its own warm-up, of one block, is over.
        first = fresh._replace(i=jnp.where(rough, 0, _BLOCK).astype(fresh.i.dtype))
        (last, log_step), block = jax.lax.scan(draw, (first, state.log_step), length=_BLOCK)
        return State(last.z, state.inverse_mass, log_step), block

    if jax.local_device_count() >= chains:
        return jax.pmap(advance)
    # JAX was started elsewhere with too few devices, so the chains take turns.
    return jax.jit(lambda *given: jax.lax.map(lambda one: advance(*one), given))
