"""Water temperature from the air's, for gaps that are too long for a straight line."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.grayling.inputs.period import span, stretches
from finnock.grayling.settings import Record
from finnock.messages import InputError, Notes, counted, quoted, some

_AIR_DAYS = 5
_FEWEST_AIR_DAYS = 3
_LONGEST_STRAIGHT_DAYS = 7
_FEWEST_SHARED_DAYS = 60
_LARGEST_TRUSTED_ERROR = 2.5  # °C
_FARTHEST_EXTRAPOLATION = 5  # °C of air


@dataclass(frozen=True)
class AirFill:
    """Each series is in °C, by day."""

    water: pd.Series  # estimates, for the days of long gaps only
    air: pd.Series  # the running mean that they come from
    fitted_air: pd.Series  # the same, on the days that have both
    residual: pd.Series  # estimated less measured water, on those days

    @property
    def error(self) -> float:
        """The root mean square of the residuals."""
        return float(np.sqrt((self.residual**2).mean()))

    @property
    def bias_when_hot(self) -> float:
        """The mean residual on the tenth of days with the warmest air, when heat kills fish."""
        return float(self.residual[self.fitted_air >= self.fitted_air.quantile(0.9)].mean())


def fill_from_air(water: pd.Series, air: pd.Series, settings: Record, files: str) -> AirFill:
    """water = max(0, a + b × the mean air temperature of that day and the four before it).

    `water` has a row for every day, and both are daily means in °C. a and b are fitted by least
    squares to the days that have both. Only gaps between two readings of the water are filled, so
    that a long record of the air cannot become a long record of the river.
    """
    recent_air = air.rolling(f"{_AIR_DAYS}D", min_periods=_FEWEST_AIR_DAYS).mean()
    recent_air = recent_air.reindex(water.index)
    has_both = water.notna() & recent_air.notna()
    fitted_air = recent_air[has_both]
    if len(fitted_air) < _FEWEST_SHARED_DAYS or fitted_air.nunique() < 2:
        raise InputError(
            f"{files}: {quoted(settings.fill_from)} and the water's temperature share "
            f"{counted(len(fitted_air), 'day')}. grayling.fill_from needs {_FEWEST_SHARED_DAYS}, "
            "over which the air varies. Name another column there, or remove it."
        )
    slope, intercept = np.polyfit(fitted_air, water[has_both], 1)
    estimate = (intercept + slope * recent_air).clip(lower=0)

    in_long_gap = pd.Series(False, water.index)
    between_readings = water.isna() & water.interpolate(limit_area="inside").notna()
    for gap in stretches(between_readings):
        if gap.days > min(settings.max_gap_days, _LONGEST_STRAIGHT_DAYS):
            in_long_gap.loc[gap.first : gap.last] = True
    filled = in_long_gap & estimate.notna()
    return AirFill(estimate[filled], recent_air[filled], fitted_air, (estimate - water)[has_both])


def remark_on_fill(fill: AirFill, from_air: pd.Series, header: str, notes: Notes) -> None:
    """`from_air` marks, for each day of the simulated period, whether it was filled."""
    if not from_air.any():
        notes.warn(
            f"grayling.fill_from does nothing: {quoted(header)} covers no long gap in the water's "
            "temperature within the simulated period. Remove it."
        )
        return
    days = counted(from_air.sum(), "day")
    error = f"{fill.error:.1f} °C (root mean square) on the {len(fill.residual):,} days with both"
    notes.assume(f"the water's temperature on {days} follows the air's, which misses it by {error}")
    notes.warn(
        f"{days} without temperature were filled from {quoted(header)}: "
        f"{some(span(first, last) for first, last in stretches(from_air))}. Its error is {error}. "
        f"On their hottest tenth, filled less measured averages {fill.bias_when_hot:+.1f} °C."
    )

    remedy = "Leave the gap out with grayling.start or grayling.end."
    if fill.error > _LARGEST_TRUSTED_ERROR:
        notes.doubt(
            f"{quoted(header)} says little of the water: it misses by {fill.error:.1f} °C, and "
            f"over {_LARGEST_TRUSTED_ERROR} °C is too much to tell a deadly summer. {remedy}"
        )
    hottest = fill.air[from_air.index[from_air]].max()
    if hottest > fill.fitted_air.max() + _FARTHEST_EXTRAPOLATION:
        notes.doubt(
            f"The air reached {hottest:.0f} °C in the gap, but only {fill.fitted_air.max():.0f} °C "
            f"while the water was measured, so the filled days are a guess. {remedy}"
        )
