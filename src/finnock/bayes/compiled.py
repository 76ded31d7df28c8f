"""NUTS (Hoffman and Gelman 2014) compiled once for a model, then run on any data of one shape.

**The compiled cache.** Compiling takes longer than many fits do, and a retry runs the same model
again. So one program is compiled, which moves a chain on by a block of 25 draws:

    (state, random key, data, target acceptance, gain, rough) -> (state, 25 draws)

All of those are arguments, so warm-up, sampling, retries and refits share the program. `_program`
keeps it for each (model, fixed, dense_mass, chains), and JAX compiles it again only for another
shape of data. It lasts as long as the process. Nothing is kept on disk.

**The warm-up** is finnock's own, because NumPyro's is compiled into its program and tunes each
chain alone. After every draw, a chain's step size ε moves towards the target acceptance, as in
Robbins and Monro (1951):

    log ε <- log ε + gain × (acceptance - target)

After every block, the mass matrix is estimated again (see `tuning.py`) from the latest two thirds
of the blocks, 40 at most, of all chains together. There are three phases:

    blocks                  gain    tree depth    mass matrix
    the first four          1       6             diagonal; dense from the end of the fourth
    to 80% of warm-up       0.5     10            dense
    the rest                0.2     10            fixed

The first block with the final matrix still has a gain of 0.5, for the step to catch up. All chains
then take the mean of log ε over the blocks after it. The gain is 0 from there on, so the draws
that are kept come from plain NUTS.

**Threads.** The program has a device for each chain. With fewer threads than chains it is called
several times a block, and the chains take turns. A chain that waits is given a step so long that
each trajectory ends at its first leapfrog, which costs little, and its block is thrown away. A
program for fewer devices would be simpler, but it rounds differently, and the draws would then
depend on the cores.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from finnock.bayes.chains import MOST_TREE_DEPTH, STATISTICS, Sampled, State
from finnock.bayes.sampling import check_arviz, prepare_jax
from finnock.bayes.settings import Sampler
from finnock.bayes.tuning import inverse_mass, unit_mass
from finnock.messages import report_progress

_BLOCK = 25
_FIRST_LOG_STEP = -3.0
# So long that a block of warm-up cannot shrink it to a step that works.
_IDLE_LOG_STEP = 50.0
# Until the scales are known, long trajectories are wasted.
_ROUGH_BLOCKS = 4
_ROUGH_TREE_DEPTH = 6
# The end of warm-up tunes the step alone.
_STEP_SHARE = 0.2
_MOST_BLOCKS_KEPT = 40


class _Block(NamedTuple):
    """Arrays of [chain, draw, ...]. The first three serve warm-up, and the others are results."""

    z: Any
    gradient: Any
    log_step: Any
    sites: Any = None
    statistics: Any = None


@dataclass(frozen=True)
class CompiledNuts:
    """Samples `model(data, *fixed)`, where `data` is a dict or a named tuple of arrays.

    model: a module's function or a lasting object. A new closure would be compiled anew.
    fixed: hashable arguments that shape the model, such as the kind of curve.
    dense_mass: each tuple names sites whose correlations the sampler should learn.
    precise: if not, the model runs in 32-bit numbers, which is about three times as quick.
    name: what the progress bar calls the fit.
    threads: the most chains that run at once. None lets all of them.
    """

    model: Callable[..., object]
    sampler: Sampler
    fixed: tuple[Any, ...] = ()
    dense_mass: tuple[tuple[str, ...], ...] = ()
    precise: bool = True
    name: str = "sampler"
    threads: int | None = None

    def sample(
        self,
        data: Any,
        stream: np.random.Generator,
        starting_point: Callable[[np.random.Generator], Mapping[str, Any]],
    ) -> Sampled:
        """Warm up and draw. `starting_point` gives a chain every latent site, unconstrained."""
        points = [starting_point(stream) for _ in range(self.sampler.chains)]
        prepare_jax()
        check_arviz()
        start = State(
            z={name: np.array([point[name] for point in points], float) for name in points[0]},
            inverse_mass=self._for_each_chain(unit_mass(points[0], self.dense_mass)),
            log_step=np.full(len(points), _FIRST_LOG_STEP),
        )
        warmed = self._warm_up(start, data, stream)
        return self._draw(warmed, data, stream, 0, self.sampler.draws)

    def resume(
        self, earlier: Sampled, data: Any, stream: np.random.Generator, discard: int, draws: int
    ) -> Sampled:
        """Go on from where `earlier` stopped, with its tuning kept. The data may differ.

        Each chain drops its first `discard` draws, and keeps the next `draws`.
        """
        return self._draw(earlier.state, data, stream, discard, draws)

    def _warm_up(self, state: State, data: Any, stream: np.random.Generator) -> State:
        blocks = max(math.ceil(self.sampler.warmup / _BLOCK), 2)
        step_blocks = max(round(_STEP_SHARE * blocks), 1)
        last_mass_block = blocks - step_blocks
        history: list[_Block] = []
        for number in range(1, blocks + 1):
            gain = _gain(number, last_mass_block)
            state, block = self._advance(state, data, stream, gain, rough=number <= _ROUGH_BLOCKS)
            history.append(_Block(block.z, block.gradient, block.log_step))
            del history[:-_MOST_BLOCKS_KEPT]
            report_progress(f"{self.name}: warm-up", number * _BLOCK, blocks * _BLOCK)
            if number <= last_mass_block:
                recent = _latest(history, 2 * number // 3)
                correlated = number >= _ROUGH_BLOCKS
                metric = inverse_mass(recent.z, recent.gradient, self.dense_mass, correlated)
                state = state._replace(inverse_mass=self._for_each_chain(metric))
        mean_log_step = _latest(history, step_blocks - 1).log_step.mean()
        return state._replace(log_step=np.full_like(state.log_step, mean_log_step))

    def _draw(
        self, state: State, data: Any, stream: np.random.Generator, discard: int, draws: int
    ) -> Sampled:
        total = discard + draws
        blocks = []
        for done in range(0, total, _BLOCK):
            state, block = self._advance(state, data, stream, gain=0)
            blocks.append((block.sites, block.statistics))
            report_progress(f"{self.name}: draws", done + _BLOCK, total)
        sites, statistics = _select(_joined(blocks, axis=1), np.s_[:, discard:total])
        return Sampled(sites, statistics, state)

    def _advance(
        self, state: State, data: Any, stream: np.random.Generator, gain: float, rough: bool = False
    ) -> tuple[State, _Block]:
        """Move every chain on by one block."""
        import jax

        chains = self.sampler.chains
        program = _program(self.model, self.fixed, self.dense_mass, chains)
        keys = stream.integers(2**32, size=(chains, 2), dtype=np.uint32)
        shared = self._for_each_chain((data, self.sampler.target_accept, float(gain), rough))
        turn_of_chain = np.arange(chains) // (self.threads or chains)
        turns = []
        with jax.enable_x64(self.precise), _one_blas_thread():
            for turn in np.unique(turn_of_chain):
                is_its_turn = turn_of_chain == turn
                log_step = np.where(is_its_turn, state.log_step, _IDLE_LOG_STEP)
                moved = jax.device_get(program(state._replace(log_step=log_step), keys, *shared))
                turns.append(_select(moved, is_its_turn))
        state, block = _joined(turns, axis=0)
        return state, block

    def _for_each_chain(self, arrays: Any) -> Any:
        import jax

        return jax.tree.map(lambda array: np.stack([array] * self.sampler.chains), arrays)


def _gain(block_number: int, last_mass_block: int) -> float:
    if block_number <= _ROUGH_BLOCKS:
        return 1.0
    if block_number <= last_mass_block + 1:
        return 0.5
    return 0.2


def _latest(history: list[_Block], count: int) -> Any:
    """The last `count` blocks, and at least one, as one long block."""
    return _joined(history[-max(count, 1) :], axis=1)


def _joined(nests: list[Any], axis: int) -> Any:
    """Join the matching arrays of several nests: tuples and dicts of arrays, to any depth."""
    import jax

    return jax.tree.map(lambda *arrays: np.concatenate(arrays, axis=axis), *nests)


def _select(nest: Any, index: Any) -> Any:
    """`array[index]` of every array in a nest."""
    import jax

    return jax.tree.map(itemgetter(index), nest)


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """JAX factorises with SciPy's OpenBLAS, whose threads make small matrices many times slower."""
    import scipy.linalg  # noqa: F401 (only a library that is loaded can be limited)
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, user_api="blas"):
        yield


@cache
def _program(
    model: Callable[..., object],
    fixed: tuple[Any, ...],
    dense_mass: tuple[tuple[str, ...], ...],
    chains: int,
) -> Callable[..., Any]:
    """One block of NUTS. Every array that it takes or gives begins with the chain."""
    import jax
    import jax.numpy as jnp
    from numpyro.infer.hmc import hmc
    from numpyro.infer.util import constrain_fn, potential_energy

    def advance(state: State, key: Any, data: Any, target: Any, gain: Any, rough: Any) -> Any:
        arguments = (data, *fixed)
        start, transition = hmc(jax.jit(partial(potential_energy, model, arguments, {})))
        first = start(
            state.z,
            num_warmup=_BLOCK,
            adapt_step_size=False,
            inverse_mass_matrix=state.inverse_mass,
            adapt_mass_matrix=False,
            dense_mass=list(dense_mass),
            trajectory_length=None,
            max_tree_depth=(_ROUGH_TREE_DEPTH, MOST_TREE_DEPTH),
            rng_key=key,
        )
        # NumPyro picks the depth by whether its own warm-up, of one block, is over.
        first = first._replace(i=jnp.where(rough, 0, _BLOCK).astype(first.i.dtype))

        def draw(carried: Any, _: None) -> Any:
            chain, log_step = carried
            tuning = chain.adapt_state._replace(step_size=jnp.exp(log_step))
            chain = transition(chain._replace(adapt_state=tuning))
            record = _Block(
                z=chain.z,
                gradient=chain.z_grad,
                log_step=log_step,
                sites=constrain_fn(model, arguments, {}, chain.z, return_deterministic=True),
                statistics={name: getattr(chain, field) for name, field in STATISTICS.items()},
            )
            next_log_step = log_step + gain * (chain.accept_prob - target)
            return (chain, next_log_step), record

        (last, log_step), block = jax.lax.scan(draw, (first, state.log_step), length=_BLOCK)
        return State(last.z, state.inverse_mass, log_step), block

    if jax.local_device_count() >= chains:
        return jax.pmap(advance)
    # JAX was started elsewhere with too few devices, so the chains run one after another.
    return jax.jit(lambda *arguments: jax.lax.map(lambda one: advance(*one), arguments))
