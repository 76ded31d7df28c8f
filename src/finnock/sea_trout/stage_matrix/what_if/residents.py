"""Resident trout as a second life strategy in the matrix (the report's Figure 22)."""

import numpy as np
import pandas as pd

from finnock.matrix import MatrixModel, analyse
from finnock.sea_trout.settings import Assumptions, Resident
from finnock.sea_trout.stage_matrix.transitions import river_models

_COLUMNS = ["river", "lambda", "lambda_change", "r0", "e_resident", "eggs_from_residents"]


def with_residents(sea: MatrixModel, resident: Resident, egg_survival: float) -> MatrixModel:
    """Young enter FW or RES0. Residents that no sea trout feeds are left out."""
    if resident.share == 0:
        return sea
    first, ages = len(sea.stages), np.arange(len(resident.survival))
    survival, fertility = (np.pad(part, (0, len(ages))) for part in (sea.survival, sea.fertility))
    fertility[first], fertility[0] = (
        resident.share * fertility[0],
        (1 - resident.share) * fertility[0],
    )
    staying = (
        resident.share if resident.share_from_residents is None else resident.share_from_residents
    )
    young, alive = egg_survival * np.array(resident.eggs), np.array(resident.survival)
    fertility[first, first:], fertility[0, first:] = staying * young, (1 - staying) * young
    survival[first + np.minimum(ages + 1, ages[-1]), first + ages] = (
        1 - resident.switching
    ) * alive
    survival[0, first:] = resident.switching * alive
    return MatrixModel(survival, fertility, (*sea.stages, *(f"RES{age}" for age in ages)))


def add_residents(transitions: pd.DataFrame, settings: Assumptions) -> pd.DataFrame:
    rows = []
    for river, sea in river_models(transitions, settings).items() if settings.resident else ():
        assert settings.resident
        model = with_residents(sea, settings.resident, settings.rates_of(river).egg_survival)
        result, residents = analyse(model), slice(len(sea.stages), None)
        young = model.fertility.sum(axis=0) * result.stable_stages
        change = result.growth_rate - analyse(sea).growth_rate
        shares = (
            result.elasticity[:, residents].sum(),
            young[residents].sum() / (young.sum() or np.nan),
        )
        rows.append((river, result.growth_rate, change, result.r0, *shares))
    return pd.DataFrame(rows, columns=_COLUMNS)
