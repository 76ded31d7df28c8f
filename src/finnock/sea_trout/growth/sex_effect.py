"""Whether females and males differ in size at age, as the models treat all fish as females."""

import numpy as np
import pandas as pd
from scipy.stats import chi2
from statsmodels.regression.linear_model import OLS, RegressionResults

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


def _robust_fit(model: OLS) -> RegressionResults:
    """With HC3 errors (MacKinnon and White 1985), as old fish vary far more than young ones."""
    return model.fit(cov_type="HC3", use_t=True)


def _rests_on_one_fish(design: np.ndarray) -> bool:
    """A fish that the fit must pass through has no residual to show its variance."""
    leverage = (np.linalg.qr(design).Q ** 2).sum(axis=1)
    return bool(np.isclose(leverage, 1).any())


def _ancova(fish: pd.DataFrame, measure: str) -> dict[str, object]:
    """size = b0 + b1 age + b2 male + b3 age × male. b3 tests slopes; b2, without b3, levels."""
    sexed = fish[(fish["sex"] != "") & fish[measure].notna() & ~fish["smolt_age_imputed"]]
    male = (sexed["sex"] == "M").to_numpy(float)
    age = sexed["total_age"].to_numpy(float)
    design = np.column_stack([np.ones(len(age)), age, male, age * male])
    terms = design.shape[1]
    row = {"measure": measure, "females": int((1 - male).sum()), "males": int(male.sum())}
    if len(age) <= terms or np.linalg.matrix_rank(design) < terms:
        return row | dict.fromkeys(_RESULTS, np.nan) | {"status": "needs both sexes at two ages"}
    if _rests_on_one_fish(design):
        return row | dict.fromkeys(_RESULTS, np.nan) | {"status": "too few fish of one sex"}
    size = sexed[measure].to_numpy()
    crossed = _robust_fit(OLS(size, design))
    parallel = _robust_fit(OLS(size, design[:, :3]))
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
    """The joint test of both sex terms, after taking out a line on age for each river.

    It is the score test that allows for uneven variance (Wooldridge 1991): n less the residual sum
    of squares of 1 on the scores is χ². A joint test with HC3 errors cries wolf in small samples.
    """
    age_terms = design[:, :2]
    sex_terms = design[:, 2:]
    residuals = np.column_stack([size, sex_terms])
    degrees = len(size) - sex_terms.shape[1]
    for rows in rivers.values():
        line, _, rank, _ = np.linalg.lstsq(age_terms[rows], residuals[rows])
        residuals[rows] -= age_terms[rows] @ line
        degrees -= int(rank)
    size_residuals = residuals[:, 0]
    sex_residuals = residuals[:, 1:]
    if degrees < 1 or np.linalg.matrix_rank(sex_residuals, tol=1e-6) < 2:
        return np.nan
    scores = size_residuals[:, None] * sex_residuals
    statistic = len(size) - OLS(np.ones(len(size)), scores).fit().ssr
    return float(chi2.sf(statistic, sex_terms.shape[1]))
