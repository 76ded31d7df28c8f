"""The four hypotheses on survival, their fit to observed densities, and sources and sinks."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.model.density_dependence import crowded_step, find_equilibrium
from finnock.bullhead.model.leslie import AGE_CLASSES, Model, mean_density, starting_numbers
from finnock.bullhead.settings import Hypotheses
from finnock.matrix.sparse import analyse_sparse
from finnock.messages import Notes

MAIN = "patch_survival"


@dataclass(frozen=True)
class Results:
    summary: pd.DataFrame
    distributions: pd.DataFrame
    age_structure: pd.DataFrame


def linear_models(
    network: Network, factors: pd.DataFrame, settings: Hypotheses
) -> dict[str, Model]:
    by_age = Model.with_factors(network, settings)
    models = {
        "uniform_survival": replace(
            by_age, adult_survival=np.full_like(by_age.adult_survival, settings.uniform_survival)
        ),
        "age_survival": by_age,
        MAIN: Model.with_factors(network, settings, factors["survival_factor"].to_numpy()),
    }
    if factors["source"].iloc[0] == "given" and factors["estimated_factor"].notna().any():
        models["estimated_survival"] = Model.with_factors(
            network, settings, factors["estimated_factor"].to_numpy()
        )
    return models


def compare_hypotheses(
    network: Network,
    patches: pd.DataFrame,
    factors: pd.DataFrame,
    settings: Hypotheses,
    notes: Notes,
) -> Results:
    observed = patches["observed_density"].to_numpy(float)
    start = starting_numbers(network, settings, mean_density(network, observed))
    rows, tables, ages = [], [], []

    def record(
        name: str, rate: float, status: str, later: np.ndarray, limit: np.ndarray, **more: object
    ) -> None:
        pattern = _pattern(network, later, observed)
        rows.append(
            {"model": name, "lambda": rate, **_fit(network, pattern, observed), "status": status}
        )
        shares = {"share": _shares(later), "limit_share": _shares(limit)}
        densities = {"density": network.density(later), "scaled_density": pattern}
        tables.append(
            pd.DataFrame({"model": name, "patch": network.names, **densities, **shares, **more})
        )
        by_age = {"share": _shares(later.T), "limit_share": _shares(limit.T)}
        ages.append(pd.DataFrame({"model": name, "age": range(1, AGE_CLASSES + 1), **by_age}))

    models = linear_models(network, factors, settings)
    for name, model in models.items():
        result, later = analyse_sparse(model.matrix()), model.after_years(start)
        if result.undefined:
            notes.warn(f"{name} has no single limit or elasticities: {result.undefined}.")
        shape = (AGE_CLASSES, len(network))
        values, alone = result.reproductive_values.reshape(shape), model.isolated_growth_rates()
        record(
            *(
                name,
                result.growth_rate,
                result.undefined or "ok",
                later,
                result.stable_stages.reshape(shape),
            ),
            juvenile_value=values[0] / values[0].max() if values[0].max() else np.nan,
            adult_value=values[1] / values[0].max() if values[0].max() else np.nan,
            elasticity=result.stage_elasticities.reshape(shape).sum(axis=0),
            isolated_lambda=alone,
            role=np.where(alone >= 1, "source", "sink"),
            net_export=_net_export(model, later),
        )

    model, crowding = models["age_survival"], settings.density_dependence
    capacity = patches["capacity"].fillna(crowding.capacity).to_numpy(float)
    later, end = start, find_equilibrium(model, start, capacity, crowding)
    for _ in range(settings.years):
        later = crowded_step(model, later, capacity, crowding.emigration_rise)
    status = {
        "reached": f"equilibrium reached after {end.years} years",
        "extinct": "the population dies out",
        "not reached": f"no equilibrium in {end.years} years (last change {end.change:.1e})",
    }[end.status]
    if end.status == "not reached":
        notes.warn(f"density_dependent: {status}. Raise bullhead.density_dependence.max_years.")
    limit = end.numbers * {"reached": 1, "extinct": 0, "not reached": np.nan}[end.status]
    record(
        "density_dependent",
        end.growth_rate,
        status,
        later,
        limit,
        equilibrium_density=network.density(limit),
    )
    return Results(pd.DataFrame(rows), pd.concat(tables, ignore_index=True), pd.concat(ages))


def _shares(numbers: np.ndarray) -> np.ndarray:
    return numbers.sum(axis=0) / (numbers.sum() or np.nan)


def _pattern(network: Network, numbers: np.ndarray, observed: np.ndarray) -> np.ndarray:
    """Densities scaled to the observed total, since a linear model predicts only their pattern."""
    density = network.density(numbers)
    compared = np.isfinite(observed) if np.nansum(observed) else np.ones(len(network), bool)
    own = np.average(density[compared], weights=network.area[compared])
    # Where the model empties the observed patches, no scale can match them.
    return (
        density * mean_density(network, observed) / (own if own > 1e-9 * density.max() else np.nan)
    )


def _fit(network: Network, pattern: np.ndarray, observed: np.ndarray) -> dict[str, float]:
    seen = np.isfinite(observed)
    if seen.sum() < 2 or not np.nansum(observed):
        return {"misplaced": np.nan, "rmse": np.nan}
    errors, area = (pattern - observed)[seen], network.area[seen]
    return {
        "misplaced": np.abs(errors) @ area / (2 * observed[seen] @ area),
        "rmse": np.sqrt((errors**2).mean()),
    }


def _net_export(model: Model, numbers: np.ndarray) -> np.ndarray:
    """Young that leave minus those that arrive, as a share of all young born in the network."""
    born = (model.offspring * numbers[1:]).sum(axis=0)
    return (born - model.dispersal @ (model.drift @ born)) / (born.sum() or np.nan)
