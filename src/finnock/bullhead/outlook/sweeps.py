"""How larval drift (α) and juvenile dispersal (β) change λ and where the fish are."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import ROUNDING
from finnock.bullhead.model.leslie import DEFAULT_DENSITY, Model, starting_numbers
from finnock.bullhead.model.variants import Flows, VariantSolver
from finnock.bullhead.settings import Rates
from finnock.messages import Notes, some


def _cases(model: Model, values: tuple[float, ...], notes: Notes) -> list[tuple[str, float]]:
    """Each rate's name with each value that the network allows, the configured one included."""
    network = model.network
    most_ways_out = {
        "larval_drift": network.leaving(network.drift, np.zeros_like(network.drift)).max(),
        "juvenile_dispersal": network.leaving(network.pass_down, network.pass_up).max(),
    }
    cases = []
    impossible = []
    for rate, ways_out in most_ways_out.items():
        configured = getattr(model.rates, rate)
        for value in sorted({*values, configured}):
            if value * ways_out > 1 + ROUNDING:
                impossible.append(f"{rate} {value:g}")
            else:
                cases.append((rate, value))
    if impossible:
        notes.warn(
            "Left out of the sweep, as more than all the fish would leave a patch: "
            f"{some(impossible)}."
        )
    return cases


def _growth_rates(model: Model, variants: list[Rates]) -> np.ndarray:
    network = model.network
    alpha = np.array([rates.larval_drift for rates in variants])
    beta = np.array([rates.juvenile_dispersal for rates in variants])

    def flows_of(batch: np.ndarray) -> Flows:
        return Flows(
            drift=np.outer(network.drift, alpha[batch]),
            down=np.outer(network.pass_down, beta[batch]),
            up=np.outer(network.pass_up, beta[batch]),
        )

    return VariantSolver.for_model(model).growth_rates(flows_of, len(variants), model.growth_rate())


def sweep_dispersal(
    model: Model, values: tuple[float, ...], notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """λ at each value of each rate; and each patch after `years`, against the configured rates."""
    cases = _cases(model, values, notes)
    variants = [model.rates.model_copy(update={rate: value}) for rate, value in cases]
    growth = pd.DataFrame(cases, columns=["rate", "value"])
    growth["lambda"] = _growth_rates(model, variants)

    start = starting_numbers(model.network, model.rates, DEFAULT_DENSITY)
    base_fish = model.after_years(start).sum(axis=0)
    base_fish[base_fish == 0] = np.nan
    tables = []
    for (rate, value), variant in zip(cases, variants, strict=True):
        fish = replace(model, rates=variant).after_years(start).sum(axis=0)
        ratio = fish / base_fish
        columns = {
            "rate": rate,
            "value": value,
            "patch": model.network.names,
            "density_change": ratio - 1,
            "share_change": ratio * np.nansum(base_fish) / (fish.sum() or np.nan) - 1,
        }
        tables.append(pd.DataFrame(columns))
    return growth, pd.concat(tables, ignore_index=True)
