"""Posterior predictive checks: whether catches simulated from the fit look like the real ones."""

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.model.posterior import Posterior
from finnock.messages import Notes, some

_EXTREME_P = 0.01


def predictive_checks(
    posterior: Posterior, stream: np.random.Generator, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each catch beside its fitted range; and features of the data beside those of replicates."""
    catches = posterior.design.catches
    expected = posterior.expected_counts(posterior.density_at_catches(), catches)
    replicated = posterior.draw_counts(expected, stream)
    rows = _catch_checks(posterior, expected, replicated) + _autocorrelation_checks(
        posterior, stream
    )
    checks = pd.DataFrame(rows).sort_values("age_class", kind="stable")

    failed = checks[~checks["passed"]]
    if len(failed):
        listed = some((f"{row.check} ({row.age_class})" for row in failed.itertuples()), 4)
        notes.warn(f"The model does not reproduce these features of the catches: {listed}.")
    fitted = catches[["reach", "date", "age_class", "pass", "count"]]
    return fitted.assign(**summarised(replicated)), checks


def _catch_checks(
    posterior: Posterior, expected: np.ndarray, replicated: np.ndarray
) -> list[dict[str, object]]:
    """From the expected and the replicated counts [draw, row]."""
    catches = posterior.design.catches
    observed = catches["count"].to_numpy()[None]
    variance = expected + (posterior.values["catch_noise"][:, None] * expected) ** 2

    def features(counts: np.ndarray, of_class: pd.DataFrame) -> dict[str, np.ndarray]:
        rows = of_class.index.to_numpy()
        squared_pearson_residuals = (counts - expected)[:, rows] ** 2 / variance[:, rows]
        by_name = {
            "share of passes with no fish": (counts[:, rows] == 0).mean(axis=1),
            "scatter of catches about the fit": squared_pearson_residuals.mean(axis=1),
        }
        second_passes = rows[of_class["pass"] == 2]
        if len(second_passes):
            rises = counts[:, second_passes] > counts[:, second_passes - 1]
            by_name["share of surveys where pass 2 beats pass 1"] = rises.mean(axis=1)
        return by_name

    checks = []
    for age_class, of_class in catches.groupby("age_class"):
        in_replicates = features(replicated, of_class)
        for name, in_data in features(observed, of_class).items():
            checks.append(_check(age_class, name, in_data, in_replicates[name]))
    return checks


def _autocorrelation_checks(
    posterior: Posterior, stream: np.random.Generator
) -> list[dict[str, object]]:
    """The mean product of successive years' process residuals, against that of pure noise.

    The fitted densities are drawn towards the catches, so only this tests the life cycle itself.
    """
    design = posterior.design
    is_first_year = design.cells["first"].to_numpy()
    earlier_of_pair = np.flatnonzero(~is_first_year[1:] & ~is_first_year[:-1])
    if not len(earlier_of_pair):
        return []

    def lag_product(residuals: np.ndarray) -> np.ndarray:
        products = residuals[:, earlier_of_pair] * residuals[:, earlier_of_pair + 1]
        return np.asarray(products.mean(axis=1))

    checks = []
    for age_class, residuals in zip(design.classes, _process_residuals(posterior), strict=True):
        if age_class in set(design.catches["age_class"]):
            in_noise = lag_product(stream.normal(size=residuals.shape))
            in_fit = lag_product(residuals)
            checks.append(_check(age_class, "runs of good or bad years", in_fit, in_noise))
    return checks


def _process_residuals(posterior: Posterior) -> np.ndarray:
    """[stage, draw, cell]: the process noise of each year, in standard deviations."""
    carried_over = posterior.lasting(posterior.departures[..., posterior.design.before])
    return np.asarray((posterior.departures - carried_over) / posterior.by_stage("process_noise"))


def _check(
    age_class: object, name: str, observed: np.ndarray, replicated: np.ndarray
) -> dict[str, object]:
    share_above = (replicated >= observed).mean()
    share_below = (replicated <= observed).mean()
    return {
        "age_class": age_class,
        "check": name,
        "observed": observed.mean(),
        **summarised(replicated),
        "passed": bool(min(share_above, share_below) >= _EXTREME_P),
    }
