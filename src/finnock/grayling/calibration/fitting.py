"""Counts to fitted values with limits, draws for later steps, and a test on unseen years."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.grayling.calibration.limits import Limits, Profiles
from finnock.grayling.calibration.parameters import SHARE, defaults, grids
from finnock.grayling.calibration.surface import Surface, predict_counts
from finnock.grayling.inputs.observed import placed
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import Calibration
from finnock.messages import InputError, Notes, counted
from finnock.study.limits import MAX_CALIBRATION_COUNTS
from finnock.study.seeds import random_stream

IDENTIFIED = "ok"
NOT_IDENTIFIED = "not identified"
FEWEST_YEARS = 5
DRAWS = 40
_FOLDS = 5
_FEWEST_DEGREES_OF_FREEDOM = 4
_CHI_SQUARED = 3.84  # the 95% point, with one degree of freedom
_COLUMNS = {
    "calibration": ["parameter", "estimate", "low", "high", "status", "default"],
    "calibration_draws": ["heat_shift", "crowding_limit"],
    "calibration_check": ["model", "counts", "typical_factor"],
}


def counts_to_fit(
    record: pd.DataFrame, observed: pd.DataFrame, settings: Calibration
) -> pd.DataFrame:
    counts = placed(observed, record["date"].iloc[0], Steps(record).count, settings.census)
    years = counts["year"].nunique()
    fewest = len(set(settings.calibrate)) + _FEWEST_DEGREES_OF_FREEDOM
    if years < FEWEST_YEARS or len(counts) < fewest or not counts["observed"].any():
        raise InputError(
            f"grayling.observed has {counted(len(counts), 'count')} from {counted(years, 'year')} "
            f"of the simulated period. grayling.calibrate needs {fewest} from {FEWEST_YEARS} "
            "years, and some fish. Add counts, or remove `calibrate` to only compare them."
        )
    if len(counts) > MAX_CALIBRATION_COUNTS:
        raise InputError(
            f"grayling.observed has {len(counts):,} counts, and grayling.calibrate takes "
            f"{MAX_CALIBRATION_COUNTS:,} at most. Keep one survey a month, or fewer."
        )
    return counts


@dataclass(frozen=True)
class _Problem:
    points: pd.DataFrame  # the grid, with a column for each parameter but the share
    fish: np.ndarray  # simulated [point, count]
    log_counts: np.ndarray  # ln(1 + count) [count]
    year: np.ndarray  # numbered from 0 [count]
    default: dict[str, float]

    def surface(
        self, fitted: list[str], used: np.ndarray | slice = slice(None)
    ) -> tuple[np.ndarray, Surface]:
        """The points at which all else has its default, and their fit to the counts `used`."""
        fixed = [name for name in self.points if name not in fitted]
        at_default = self.points[fixed] == [self.default[name] for name in fixed]
        rows = np.flatnonzero(at_default.all(axis=1))
        return rows, Surface.of(self.fish[rows][:, used], self.log_counts[used], SHARE in fitted)

    def unseen_error(self, fitted: list[str]) -> float:
        """Cross-validation: each run of years is predicted from a fit to the others.

        The result is a factor, exp(root mean square of the errors in ln(1 + count)).
        """
        fold_of_count = self.year * _FOLDS // (self.year.max() + 1)
        errors = []
        for fold in range(_FOLDS):
            held_out = fold_of_count == fold
            rows, surface = self.surface(fitted, ~held_out)
            best = surface.squares.argmin()
            predicted = np.exp(surface.log_share[best]) * self.fish[rows[best], held_out]
            errors.append(np.log1p(predicted) - self.log_counts[held_out])
        mean_square = (np.concatenate(errors) ** 2).mean()
        return float(np.exp(np.sqrt(mean_square)))


def _remark(table: pd.DataFrame, check: pd.DataFrame, notes: Notes) -> None:
    for row in table[table["status"] == NOT_IDENTIFIED].itertuples():
        remark = (
            f"The counts cannot identify {row.parameter}: values from {row.low:.3g} to "
            f"{row.high:.3g} fit them, which reaches the end of those tried. The default of "
            f"{row.default:g} is kept."
        )
        if row.low <= row.default <= row.high:
            notes.warn(remark)
        else:
            notes.doubt(f"{remark} Yet they speak against that default.")
    if ((table["parameter"] == SHARE) & (table["low"] > 1)).any():
        notes.doubt(
            "The counts hold more fish than the model does, so count_share is above 1. Raise "
            "grayling.starting_numbers and grayling.crowding.juveniles in proportion."
        )
    if check["typical_factor"].iloc[0] > check["typical_factor"].iloc[1:].min():
        notes.warn("The calibration does not improve the prediction of years that it has not seen.")


def calibrate(
    record: pd.DataFrame, observed: pd.DataFrame, settings: Calibration, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    """Fit the parameters in `settings.calibrate` by least squares over a grid.

    surface.py gives the sum of squares, and limits.py the limits. A parameter whose limits reach
    the end of its grid keeps its default, and the others are fitted again without it.
    Returns the tables of _COLUMNS, which are empty if nothing is to be fitted.
    """
    names: list[str] = list(dict.fromkeys(settings.calibrate))
    if not names:
        return {name: pd.DataFrame(columns=columns) for name, columns in _COLUMNS.items()}
    counts = counts_to_fit(record, observed, settings)
    points, fish = predict_counts(Steps(record), settings, counts, grids(settings, tuple(names)))
    log_counts = np.log1p(counts["observed"].to_numpy(float))
    year, _ = pd.factorize(counts["year"], sort=True)
    problem = _Problem(points, fish, log_counts, year, defaults(settings))

    degrees_of_freedom = len(counts) - len(names)
    _, full_surface = problem.surface(names)
    profiles = Profiles(points, full_surface, degrees_of_freedom)
    levels = profiles.levels(names, log_counts, year, random_stream(seed, "calibration"))
    limits = {name: profiles.limits(name, levels[name]) for name in names}

    identified = [name for name in names if limits[name].identified]
    rows, surface = problem.surface(identified)
    best = surface.squares.argmin()
    estimates = {**points.iloc[rows[best]], SHARE: np.exp(surface.log_share[best])}
    table = _estimate_table(estimates, limits, problem.default)
    check = _cross_validation(problem, identified)
    _remark(table, check, notes)

    # The share does not change the population, so later steps need no draws of it.
    model_levels = [levels[name] for name in identified if name != SHARE]
    refit = Profiles(points.iloc[rows], surface, degrees_of_freedom)
    draws = _draws(refit, model_levels)
    return {"calibration": table, "calibration_draws": draws, "calibration_check": check}


def _estimate_table(
    estimates: dict[str, float], limits: dict[str, Limits], default: dict[str, float]
) -> pd.DataFrame:
    rows = []
    for name, interval in limits.items():
        estimate = estimates[name]
        if interval.identified:
            # The estimate is from the second fit, so it may lie outside the first one's limits.
            low = min(interval.low, estimate)
            high = max(interval.high, estimate)
            rows.append((name, estimate, low, high, IDENTIFIED, default[name]))
        else:
            rows.append(
                (name, estimate, interval.low, interval.high, NOT_IDENTIFIED, default[name])
            )
    return pd.DataFrame(rows, columns=_COLUMNS["calibration"])


def _cross_validation(problem: _Problem, identified: list[str]) -> pd.DataFrame:
    """The error on unseen years of the fit, and of its simpler rivals."""
    models = {"fitted": identified, "unfitted": []}
    if SHARE in identified and len(identified) > 1:
        models["share alone"] = [SHARE]
    rows = [
        (label, len(problem.log_counts), problem.unseen_error(parameters))
        for label, parameters in models.items()
    ]
    return pd.DataFrame(rows, columns=_COLUMNS["calibration_check"])


def _draws(profiles: Profiles, levels: list[float]) -> pd.DataFrame:
    """Points at evenly spaced quantiles of the likelihood, widened as much as the limits were."""
    if not levels:
        return profiles.points[:0]
    weights = profiles.weights(widening=max(levels) / _CHI_SQUARED)
    quantiles = (np.arange(DRAWS) + 0.5) / DRAWS
    return profiles.points.iloc[np.searchsorted(weights.cumsum(), quantiles)]
