"""How larval drift (α) and juvenile dispersal (β) change λ and where the fish are."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bullhead.model.leslie import Model, starting_numbers
from finnock.bullhead.model.variants import VariantSolver
from finnock.matrix.sparse import block_growth_rates
from finnock.messages import Notes, some


def sweep_dispersal(
    model: Model, values: tuple[float, ...], notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """λ at each value of each rate; and each patch after `years`, against the configured rates."""
    network, rates = model.network, model.rates
    ways = {
        "larval_drift": network.leaving(network.drift, 0 * network.drift).max(),
        "juvenile_dispersal": network.leaving(network.pass_down, network.pass_up).max(),
    }
    cases = [(rate, value) for rate in ways for value in sorted({*values, getattr(rates, rate)})]
    if impossible := [(rate, value) for rate, value in cases if value * ways[rate] > 1 + 1e-12]:
        listed = some(f"{rate} {value:g}" for rate, value in impossible)
        notes.warn(
            f"Left out of the sweep, as more than all the fish would leave a patch: {listed}."
        )
    cases = [case for case in cases if case not in impossible]
    variants = [rates.model_copy(update={rate: value}) for rate, value in cases]
    alpha, beta = np.array([(v.larval_drift, v.juvenile_dispersal) for v in variants]).T

    def flows(chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        down, up = (
            np.outer(passes, beta[chosen]) for passes in (network.pass_down, network.pass_up)
        )
        return np.outer(network.drift, alpha[chosen]), down, up

    growth = pd.DataFrame(cases, columns=["rate", "value"])
    base_rate = block_growth_rates(model.matrix())[1].max()
    growth["lambda"] = VariantSolver(model).growth_rates(flows, len(cases), base_rate)
    start = starting_numbers(network, rates, 100)
    base = model.after_years(start).sum(axis=0)
    base[base == 0] = np.nan
    tables = []
    for (rate, value), variant in zip(cases, variants, strict=True):
        fish = replace(model, rates=variant).after_years(start).sum(axis=0)
        changes = {
            "density_change": fish / base - 1,
            "share_change": fish / base * np.nansum(base) / (fish.sum() or np.nan) - 1,
        }
        tables.append(
            pd.DataFrame({"rate": rate, "value": value, "patch": network.names, **changes})
        )
    return growth, pd.concat(tables, ignore_index=True)
