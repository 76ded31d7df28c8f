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
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def on_common_stages(models: dict[str, MatrixModel]) -> tuple[tuple[str, ...], np.ndarray]:
    """[river, (survival, fertility), to, from] over all rivers' stages.

    A stage that a river lacks gets the mean of the rivers that have it. No fish of that river
    reaches it, so λ is unchanged, and its absence is put down to survival and not to eggs.
    """
    stages = ordered_stages(stage for model in models.values() for stage in model.stages)
    matrices = np.full((len(models), 2, len(stages), len(stages)), np.nan)
    for own, model in zip(matrices, models.values(), strict=True):
        places = [stages.index(stage) for stage in model.stages]
        own[..., places] = 0
        own[np.ix_([0, 1], places, places)] = model.survival, model.fertility
    return stages, np.where(np.isnan(matrices), np.nanmean(matrices, axis=0), matrices)


def contributions(reference: np.ndarray, own: np.ndarray) -> np.ndarray:
    """Each cell's difference times its mean sensitivity on the way from one matrix to the other.

    Unlike sensitivities at the midpoint alone, these add up to the difference in λ.
    """
    sensitivities = [
        analyse(MatrixModel(*(reference + (own - reference) * (node + 1) / 2))).sensitivity
        for node in _NODES
    ]
    return (own - reference).sum(axis=0) * np.average(sensitivities, axis=0, weights=_WEIGHTS)


def cause_of(stage: str, fate: str) -> str:
    if fate == "FW" != stage:
        return "first_eggs" if stage in ("IM", "SM1") else "repeat_eggs"
    return "route" if stage in ("FW", "SW", "IM") else "spawner_survival"


def explain_differences(
    transitions: pd.DataFrame, rates: Rates
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each river with its contributions by cause; and the same cell by cell.

    Rivers are compared under the study's rates, and `own_rates` is what `by_river` adds to that.
    """
    models, rows, cells = (
        river_models(transitions, rates.model_copy(update={"by_river": {}})),
        [],
        [],
    )
    as_set = river_models(transitions, rates)
    if models:
        stages, matrices = on_common_stages(models)
        mean = matrices.mean(axis=0)
        mean_rate = analyse(MatrixModel(*mean)).growth_rate
        causes = np.array([[cause_of(stage, fate) for stage in stages] for fate in stages])
        for (river, model), own in zip(models.items(), matrices, strict=True):
            parts = contributions(mean, own)
            rate, common = analyse(as_set[river]).growth_rate, analyse(model).growth_rate
            by_cause = [parts[causes == cause].sum() for cause in CAUSES]
            rest = common - mean_rate - parts.sum()
            rows.append((river, mean_rate, rate - mean_rate, *by_cause, rate - common, rest))
            table = cell_table(
                river, stages, difference=(own - mean).sum(axis=0), contribution=parts
            )
            cells.append(table[table["difference"].abs() > 1e-12])
    return (
        pd.DataFrame(
            rows,
            columns=["river", "mean_lambda", "difference", *CAUSES, "own_rates", "unexplained"],
        ),
        stacked(cells, ["river", "stage", "fate", "difference", "contribution"]),
    )
