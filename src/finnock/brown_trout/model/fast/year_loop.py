"""The log densities x, built year by year in all lanes at once.

With f and L as in state_space.py, and the offset and shrinkage of recentring.py, each step is

    expected[t] = f(x[t-1]) + persistence * gap[t-1] + drift,  drift = (1 - persistence) L
    x[t]        = offset[t] + shrinkage[t] * expected[t]
    gap[t]      = x[t] - f(x[t-1])

In a first year, `expected` is the prior's mean, and the year stands in for its own year before.

A JAX loop pays for every array that it slices, so all that a step needs is stacked as the rows of
one array and taken apart inside. That moves numbers about, and changes none.
"""

from typing import Any

import jax
import jax.numpy as jnp

from finnock.brown_trout.model.fast.lanes import Lanes
from finnock.brown_trout.model.life_cycle import Year


def log_after(year: Year, log_density: Any) -> Any:
    """f: the log densities [stage, ...] that the life cycle leads to a year later."""
    return jnp.log(jnp.stack(year.after(list(jnp.exp(log_density)))))


def run_years(
    year: Year,
    lanes: Lanes,
    offset: Any,
    shrinkage: Any,
    drift: Any,
    persistence: Any,
    first_year_mean: float,
) -> Any:
    """x and `expected`. They, the offset, the shrinkage and the drift are [stage, slot]."""
    stages = len(offset)
    # Each of the year's coefficients is one number, or an array [slot] that needs a row.
    coefficients, year_structure = jax.tree.flatten(year)
    varying = [index for index, value in enumerate(coefficients) if jnp.ndim(value)]
    coefficient_rows = [coefficients[index] for index in varying]
    rows = jnp.vstack([offset, shrinkage, drift, lanes.is_first_year, *coefficient_rows])
    first_year_row = 3 * stages

    def year_from(step_rows: Any) -> Any:
        values = list(coefficients)
        for index, row in zip(varying, step_rows[first_year_row + 1 :], strict=True):
            values[index] = row
        return jax.tree.unflatten(year_structure, values)

    def step(last_year: Any, step_rows: Any) -> Any:
        """`last_year` stacks x and the gap, each [stage, lane]."""
        offset, shrinkage, drift = step_rows[:first_year_row].reshape(3, stages, -1)
        is_first_year = step_rows[first_year_row] > 0
        this_year = year_from(step_rows)

        as_first_year = offset + shrinkage * first_year_mean
        by_life_cycle = log_after(this_year, jnp.where(is_first_year, as_first_year, last_year[0]))
        as_later_year = by_life_cycle + persistence * last_year[1] + drift
        expected = jnp.where(is_first_year, first_year_mean, as_later_year)
        log_density = offset + shrinkage * expected
        gap = log_density - by_life_cycle
        return jnp.stack([log_density, gap]), jnp.stack([log_density, expected])

    by_step = rows.reshape(len(rows), lanes.steps, -1).transpose(1, 0, 2)  # [step, row, lane]
    # For the gradient, working a step out again is quicker than storing its parts.
    repeatable_step = jax.checkpoint(step, prevent_cse=False)
    _, results = jax.lax.scan(repeatable_step, jnp.zeros((2, stages, lanes.width)), by_step)
    return results.transpose(1, 2, 0, 3).reshape(2, stages, lanes.slots)
