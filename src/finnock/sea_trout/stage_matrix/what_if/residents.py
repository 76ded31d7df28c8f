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
    ages = np.arange(len(resident.survival))
    # The residents' stages, one for each age, follow the sea trout's, of which FW is the first.
    fw = 0
    res0 = len(sea.stages)
    survival = np.pad(sea.survival, (0, len(ages)))
    fertility = np.pad(sea.fertility, (0, len(ages)))

    sea_trout_young = fertility[fw].copy()
    fertility[res0] = resident.share * sea_trout_young
    fertility[fw] = (1 - resident.share) * sea_trout_young

    share_staying = resident.share_from_residents
    if share_staying is None:
        share_staying = resident.share
    resident_young = egg_survival * np.array(resident.eggs)
    fertility[res0, res0:] = share_staying * resident_young
    fertility[fw, res0:] = (1 - share_staying) * resident_young

    resident_survival = np.array(resident.survival)
    next_ages = np.minimum(ages + 1, ages[-1])
    survival[res0 + next_ages, res0 + ages] = (1 - resident.switching) * resident_survival
    survival[fw, res0:] = resident.switching * resident_survival
    return MatrixModel(survival, fertility, (*sea.stages, *(f"RES{age}" for age in ages)))


def add_residents(transitions: pd.DataFrame, settings: Assumptions) -> pd.DataFrame:
    if settings.resident is None:
        return pd.DataFrame(columns=_COLUMNS)
    rows = []
    for river, sea in river_models(transitions, settings).items():
        model = with_residents(sea, settings.resident, settings.rates_of(river).egg_survival)
        result = analyse(model)
        resident_stages = slice(len(sea.stages), None)
        young = model.fertility.sum(axis=0) * result.stable_stages
        rows.append(
            {
                "river": river,
                "lambda": result.growth_rate,
                "lambda_change": result.growth_rate - analyse(sea).growth_rate,
                "r0": result.r0,
                "e_resident": result.elasticity[:, resident_stages].sum(),
                "eggs_from_residents": young[resident_stages].sum() / (young.sum() or np.nan),
            }
        )
    return pd.DataFrame(rows, columns=_COLUMNS)
