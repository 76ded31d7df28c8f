"""Whether females and males differ in size at age, as the models treat all fish as females."""

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from finnock.messages import Notes

_SIGNIFICANCE = 0.05
_RESULTS = ("female_slope", "male_slope", "p_slopes", "male_excess", "p_levels", "p_within_rivers")


def compare_sexes(fish: pd.DataFrame, notes: Notes, egg_weights: str = "all") -> pd.DataFrame:
    """ANCOVA on total age, over all rivers: do the slopes differ, and if not, do the levels?"""
    tests = pd.DataFrame([_ancova(fish, measure) for measure in ("length", "weight")])
    p_value = tests["p_within_rivers"].iloc[0]
    if p_value < _SIGNIFICANCE and egg_weights == "all":
        notes.warn(
            f"Females and males differ in length at age (ANCOVA within rivers, p = {p_value:.2g}), "
            "yet all fish count as females. To count only the eggs of females, set "
            "sea_trout.egg_weights: females."
        )
    return tests


def _ancova(fish: pd.DataFrame, measure: str) -> dict[str, object]:
    sexed = fish[(fish["sex"] != "") & fish[measure].notna() & ~fish["smolt_age_imputed"]]
    male, age = (sexed["sex"] == "M").to_numpy(float), sexed["total_age"].to_numpy(float)
    design = np.column_stack([np.ones(len(age)), age, male, age * male])
    row = {"measure": measure, "females": int((1 - male).sum()), "males": int(male.sum())}
    if len(age) <= 4 or np.linalg.matrix_rank(design) < 4:
        return row | dict.fromkeys(_RESULTS, np.nan) | {"status": "needs both sexes at two ages"}
    size = sexed[measure].to_numpy()
    crossed, parallel = OLS(size, design).fit(), OLS(size, design[:, :3]).fit()
    return row | {
        "female_slope": crossed.params[1],
        "male_slope": crossed.params[1] + crossed.params[3],
        "p_slopes": crossed.pvalues[3],
        "male_excess": parallel.params[2],
        "p_levels": parallel.pvalues[2],
        "p_within_rivers": _within_rivers(size, design, sexed.groupby("river").indices),
        "status": "ok",
    }


def _within_rivers(size: np.ndarray, design: np.ndarray, rivers: dict[str, np.ndarray]) -> float:
    """The joint test of both sex terms, after taking out a line on age for each river."""
    rest, freedom = np.column_stack([size, design[:, 2:]]), len(size) - 2
    for rows in rivers.values():
        line, _, rank, _ = np.linalg.lstsq(design[rows, :2], rest[rows])
        rest[rows] -= design[rows, :2] @ line
        freedom -= int(rank)
    if freedom < 1 or np.linalg.matrix_rank(rest[:, 1:], tol=1e-6) < 2:
        return np.nan
    model = OLS(rest[:, 0], rest[:, 1:], hasconst=False)
    model.df_resid = freedom
    return float(model.fit().f_test(np.eye(2)).pvalue)
