"""Why rivers differ: a life table response experiment against the mean matrix."""

import numpy as np
import pandas as pd

from finnock.matrix import MatrixModel, analyse
from finnock.sea_trout.settings import Rates
from finnock.sea_trout.stage_matrix.transitions import (
    cell_table,
    ordered_stages,
    river_models,
    stacked,
)

CAUSES = ("route", "first_eggs", "spawner_survival", "repeat_eggs")
_QUADRATURE_NODES = 12
_RIVER_COLUMNS = ["river", "mean_lambda", "difference", *CAUSES, "own_rates", "unexplained"]
_CELL_COLUMNS = ["river", "stage", "fate", "difference", "contribution"]


def on_common_stages(models: dict[str, MatrixModel]) -> tuple[tuple[str, ...], np.ndarray]:
    """[river, (survival, fertility), to, from] over all rivers' stages.

    A stage that a river lacks gets the mean of the rivers that have it. No fish of that river
    reaches it, so λ is unchanged, and its absence is put down to survival and not to eggs.
    """
    stages = ordered_stages(stage for model in models.values() for stage in model.stages)
    matrices = np.full((len(models), 2, len(stages), len(stages)), np.nan)
    for river_matrices, model in zip(matrices, models.values(), strict=True):
        places = [stages.index(stage) for stage in model.stages]
        river_matrices[..., places] = 0
        river_matrices[np.ix_([0, 1], places, places)] = model.survival, model.fertility
    return stages, np.where(np.isnan(matrices), np.nanmean(matrices, axis=0), matrices)


def contributions(reference: np.ndarray, river: np.ndarray) -> np.ndarray:
    """Each cell's difference times its mean sensitivity on the way from one matrix to the other.

    Both are [(survival, fertility), to, from]. The mean is by Gauss-Legendre quadrature. Unlike
    sensitivities at the midpoint alone, these add up to the difference in λ.
    """
    nodes, weights = np.polynomial.legendre.leggauss(_QUADRATURE_NODES)
    difference = river - reference
    sensitivities = []
    for node in nodes:
        # The nodes lie between -1 and 1.
        survival, fertility = reference + difference * (node + 1) / 2
        sensitivities.append(analyse(MatrixModel(survival, fertility)).sensitivity)
    return difference.sum(axis=0) * np.average(sensitivities, axis=0, weights=weights)


def cause_of(stage: str, fate: str) -> str:
    if fate == "FW" and stage != "FW":
        return "first_eggs" if stage in ("IM", "SM1") else "repeat_eggs"
    return "route" if stage in ("FW", "SW", "IM") else "spawner_survival"


def explain_differences(
    transitions: pd.DataFrame, rates: Rates
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each river with its contributions by cause; and the same cell by cell.

    Rivers are compared under the study's rates, and `own_rates` is what `by_river` adds to that.
    """
    models = river_models(transitions, rates.model_copy(update={"by_river": {}}))
    if not models:
        return pd.DataFrame(columns=_RIVER_COLUMNS), pd.DataFrame(columns=_CELL_COLUMNS)
    models_as_set = river_models(transitions, rates)
    stages, matrices = on_common_stages(models)
    mean_matrices = matrices.mean(axis=0)
    mean_lambda = analyse(MatrixModel(*mean_matrices)).growth_rate
    causes = np.array([[cause_of(stage, fate) for stage in stages] for fate in stages])
    rows = []
    cell_tables = []
    for river, river_matrices in zip(models, matrices, strict=True):
        by_cell = contributions(mean_matrices, river_matrices)
        lambda_as_set = analyse(models_as_set[river]).growth_rate
        lambda_at_study_rates = analyse(models[river]).growth_rate
        row = {
            "river": river,
            "mean_lambda": mean_lambda,
            "difference": lambda_as_set - mean_lambda,
            "own_rates": lambda_as_set - lambda_at_study_rates,
            "unexplained": lambda_at_study_rates - mean_lambda - by_cell.sum(),
        }
        rows.append(row | {cause: by_cell[causes == cause].sum() for cause in CAUSES})
        difference = (river_matrices - mean_matrices).sum(axis=0)
        cells = cell_table(river, stages, difference=difference, contribution=by_cell)
        cell_tables.append(cells[cells["difference"].abs() > 1e-12])
    return pd.DataFrame(rows, columns=_RIVER_COLUMNS), stacked(cell_tables, _CELL_COLUMNS)
