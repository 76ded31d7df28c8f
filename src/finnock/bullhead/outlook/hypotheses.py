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


@dataclass(frozen=True)
class _Projection:
    """One hypothesis's fish, [age class, patch], after `years` and in the long run."""

    name: str
    growth_rate: float
    status: str
    later: np.ndarray
    limit: np.ndarray
    patch_columns: dict[str, np.ndarray | float]


def _linear_projection(name: str, model: Model, start: np.ndarray, notes: Notes) -> _Projection:
    analysis = analyse_sparse(model.matrix())
    if analysis.undefined:
        notes.warn(f"{name} has no single limit or elasticities: {analysis.undefined}.")
    later = model.after_years(start)
    shape = (AGE_CLASSES, len(model.network))
    reproductive_values = analysis.reproductive_values.reshape(shape)
    best_juvenile_value = reproductive_values[0].max() or np.nan
    isolated_rates = model.isolated_growth_rates()
    return _Projection(
        name,
        analysis.growth_rate,
        status=analysis.undefined or "ok",
        later=later,
        limit=analysis.stable_stages.reshape(shape),
        patch_columns={
            "juvenile_value": reproductive_values[0] / best_juvenile_value,
            "adult_value": reproductive_values[1] / best_juvenile_value,
            "elasticity": analysis.stage_elasticities.reshape(shape).sum(axis=0),
            "isolated_lambda": isolated_rates,
            "role": np.where(isolated_rates >= 1, "source", "sink"),
            "net_export": _net_export(model, later),
        },
    )


def _crowded_projection(
    model: Model, start: np.ndarray, patches: pd.DataFrame, settings: Hypotheses, notes: Notes
) -> _Projection:
    crowding = settings.density_dependence
    capacity = patches["capacity"].fillna(crowding.capacity).to_numpy(float)
    later = start
    for _ in range(settings.years):
        later = crowded_step(model, later, capacity, crowding.emigration_rise)
    end = find_equilibrium(model, start, capacity, crowding)
    if end.status == "reached":
        status = f"equilibrium reached after {end.years} years"
        limit = end.numbers
    elif end.status == "extinct":
        status = "the population dies out"
        limit = np.zeros_like(end.numbers)
    else:
        status = f"no equilibrium in {end.years} years (last change {end.change:.1e})"
        limit = np.full_like(end.numbers, np.nan)
        notes.warn(f"density_dependent: {status}. Raise bullhead.density_dependence.max_years.")
    return _Projection(
        "density_dependent",
        end.growth_rate,
        status,
        later,
        limit,
        patch_columns={"equilibrium_density": model.network.density(limit)},
    )


def compare_hypotheses(
    network: Network,
    patches: pd.DataFrame,
    factors: pd.DataFrame,
    settings: Hypotheses,
    notes: Notes,
) -> Results:
    observed = patches["observed_density"].to_numpy(float)
    start = starting_numbers(network, settings, mean_density(network, observed))
    models = linear_models(network, factors, settings)
    projections = [_linear_projection(name, model, start, notes) for name, model in models.items()]
    projections.append(_crowded_projection(models["age_survival"], start, patches, settings, notes))

    summary = []
    by_patch = []
    by_age = []
    for projection in projections:
        scaled_density = _scaled_density(network, projection.later, observed)
        summary.append(
            {
                "model": projection.name,
                "lambda": projection.growth_rate,
                **_misfit(network, scaled_density, observed),
                "status": projection.status,
            }
        )
        by_patch.append(_patch_table(network, projection, scaled_density))
        by_age.append(_age_table(projection))
    return Results(pd.DataFrame(summary), pd.concat(by_patch, ignore_index=True), pd.concat(by_age))


def _patch_table(
    network: Network, projection: _Projection, scaled_density: np.ndarray
) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "model": projection.name,
            "patch": network.names,
            "density": network.density(projection.later),
            "scaled_density": scaled_density,
            "share": _column_shares(projection.later),
            "limit_share": _column_shares(projection.limit),
            **projection.patch_columns,
        }
    )


def _age_table(projection: _Projection) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "model": projection.name,
            "age": range(1, AGE_CLASSES + 1),
            "share": _column_shares(projection.later.T),
            "limit_share": _column_shares(projection.limit.T),
        }
    )


def _column_shares(numbers: np.ndarray) -> np.ndarray:
    return numbers.sum(axis=0) / (numbers.sum() or np.nan)


def _scaled_density(network: Network, numbers: np.ndarray, observed: np.ndarray) -> np.ndarray:
    """Densities scaled to the observed total, since a linear model predicts only their pattern."""
    density = network.density(numbers)
    compared = np.isfinite(observed) if np.nansum(observed) else np.ones(len(network), bool)
    simulated_mean = np.average(density[compared], weights=network.area[compared])
    # Where the model empties the observed patches, no scale can match them.
    if simulated_mean <= 1e-9 * density.max():
        return np.full(len(network), np.nan)
    return density * mean_density(network, observed) / simulated_mean


def _misfit(network: Network, simulated: np.ndarray, observed: np.ndarray) -> dict[str, float]:
    """Over the observed patches, with e the simulated less the observed density:

    misplaced = Σ |e| area / (2 Σ observed × area), and rmse = √mean(e²) in fish per 100 m².
    """
    is_observed = np.isfinite(observed)
    if is_observed.sum() < 2 or not np.nansum(observed):
        return {"misplaced": np.nan, "rmse": np.nan}
    errors = (simulated - observed)[is_observed]
    area = network.area[is_observed]
    return {
        "misplaced": np.abs(errors) @ area / (2 * observed[is_observed] @ area),
        "rmse": np.sqrt((errors**2).mean()),
    }


def _net_export(model: Model, numbers: np.ndarray) -> np.ndarray:
    """Young that leave minus those that arrive, as a share of all young born in the network."""
    born = (model.offspring * numbers[1:]).sum(axis=0)
    settled = model.dispersal @ (model.drift @ born)
    return (born - settled) / (born.sum() or np.nan)
