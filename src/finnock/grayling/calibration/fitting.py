"""Counts to fitted values with limits, draws for later steps, and a test on unseen years."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.grayling.calibration.limits import Profiles
from finnock.grayling.calibration.parameters import SHARE, defaults, grids
from finnock.grayling.calibration.surface import Surface, predict_counts
from finnock.grayling.inputs.observed import placed
from finnock.grayling.model.steps import Steps
from finnock.grayling.settings import Calibration
from finnock.messages import InputError, Notes, counted
from finnock.study.limits import MAX_CALIBRATION_COUNTS
from finnock.study.seeds import random_stream

IDENTIFIED, NOT_IDENTIFIED = "ok", "not identified"
FEWEST_YEARS, DRAWS, _FOLDS = 5, 40, 5
_CHI_SQUARED = 3.84
_COLUMNS = {
    "calibration": ["parameter", "estimate", "low", "high", "status", "default"],
    "calibration_draws": ["heat_shift", "crowding_limit"],
    "calibration_check": ["model", "counts", "typical_factor"],
}


def counts_to_fit(
    record: pd.DataFrame, observed: pd.DataFrame, settings: Calibration
) -> pd.DataFrame:
    counts = placed(observed, record["date"].iloc[0], Steps(record).count, settings.census)
    years, fewest = counts["year"].nunique(), len(set(settings.calibrate)) + 4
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
    points: pd.DataFrame
    fish: np.ndarray
    logs: np.ndarray
    year: np.ndarray
    default: dict[str, float]

    def surface(
        self, fitted: list[str], used: np.ndarray | slice = slice(None)
    ) -> tuple[np.ndarray, Surface]:
        """The points at which all else has its default, and their fit to the counts `used`."""
        fixed = [name for name in self.points if name not in fitted]
        rows = np.flatnonzero((self.points[fixed] == [self.default[n] for n in fixed]).all(axis=1))
        return rows, Surface.of(self.fish[rows][:, used], self.logs[used], SHARE in fitted)

    def unseen_error(self, fitted: list[str]) -> float:
        """Each run of years is predicted from a fit to the others."""
        fold, errors = self.year * _FOLDS // (self.year.max() + 1), []
        for held in (fold == number for number in range(_FOLDS)):
            rows, surface = self.surface(fitted, ~held)
            best = surface.squares.argmin()
            seen = np.exp(surface.log_share[best]) * self.fish[rows[best], held]
            errors.append(np.log1p(seen) - self.logs[held])
        return float(np.exp(np.sqrt((np.concatenate(errors) ** 2).mean())))


def _remark(table: pd.DataFrame, check: pd.DataFrame, notes: Notes) -> None:
    for row in table[table["status"] == NOT_IDENTIFIED].itertuples():
        against = " Yet they speak against that default." * (not row.low <= row.default <= row.high)
        notes.warn(
            f"The counts cannot identify {row.parameter}: values from {row.low:.3g} to "
            f"{row.high:.3g} fit them, which reaches the end of those tried. The default of "
            f"{row.default:g} is kept.{against}"
        )
    if ((table["parameter"] == SHARE) & (table["low"] > 1)).any():
        notes.warn(
            "The counts hold more fish than the model does, so count_share is above 1. Raise "
            "grayling.starting_numbers and grayling.crowding.juveniles in proportion."
        )
    if check["typical_factor"].iloc[0] > check["typical_factor"].iloc[1:].min():
        notes.warn("The calibration does not improve the prediction of years that it has not seen.")


def calibrate(
    record: pd.DataFrame, observed: pd.DataFrame, settings: Calibration, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    """The tables of _COLUMNS; empty if nothing is to be fitted."""
    if not (names := list[str](dict.fromkeys(settings.calibrate))):
        return {name: pd.DataFrame(columns=columns) for name, columns in _COLUMNS.items()}
    counts, stream = counts_to_fit(record, observed, settings), random_stream(seed, "calibration")
    points, fish = predict_counts(Steps(record), settings, counts, grids(settings, tuple(names)))
    logs, year = (
        np.log1p(counts["observed"].to_numpy(float)),
        pd.factorize(counts["year"], sort=True)[0],
    )
    problem = _Problem(points, fish, logs, year, defaults(settings))
    profiles = Profiles(points, problem.surface(names)[1], len(logs) - len(names))
    levels = profiles.levels(names, logs, year, stream)
    limits = {name: profiles.limits(name, levels[name]) for name in names}

    identified = [name for name in names if limits[name][2]]
    rows, surface = problem.surface(identified)
    best = surface.squares.argmin()
    values = {**points.iloc[rows[best]], SHARE: np.exp(surface.log_share[best])}
    table = pd.DataFrame(
        [
            (
                name,
                values[name],
                low,
                high,
                IDENTIFIED if ok else NOT_IDENTIFIED,
                problem.default[name],
            )
            for name, (low, high, ok) in limits.items()
        ],
        columns=_COLUMNS["calibration"],
    )
    ok = table["status"] == IDENTIFIED
    table.loc[ok, "low"] = table[["low", "estimate"]].min(axis=1)
    table.loc[ok, "high"] = table[["high", "estimate"]].max(axis=1)

    shaping = [name for name in identified if name != SHARE]
    widening = max((levels[name] / _CHI_SQUARED for name in shaping), default=1)
    weights = Profiles(points, surface, profiles.free).weights(widening)
    drawn = np.searchsorted(weights.cumsum(), (np.arange(DRAWS) + 0.5) / DRAWS)
    rivals = {"fitted": identified, "unfitted": []}
    if shaping and SHARE in identified:
        rivals["share alone"] = [SHARE]
    check = pd.DataFrame(
        [(label, len(logs), problem.unseen_error(own)) for label, own in rivals.items()],
        columns=_COLUMNS["calibration_check"],
    )
    _remark(table, check, notes)
    draws = points.iloc[rows[drawn]][: DRAWS * bool(shaping)]
    return {"calibration": table, "calibration_draws": draws, "calibration_check": check}
