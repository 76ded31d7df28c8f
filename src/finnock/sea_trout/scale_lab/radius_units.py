"""An archive's radii change unit with its microscope, and no one line fits them all."""

import numpy as np
import pandas as pd

from finnock.messages import Notes, counted

# Radius over length varies smoothly among a river's fish, so a jump this large is another unit.
_LEAST_JUMP = 2


def unit_factors(
    river: str, scales: pd.DataFrame, intercept: float | None, notes: Notes
) -> pd.Series:
    """For each scale, what turns its distances into the river's commonest unit.

    Scales form at one length however they are measured, so length = c + d × radius is fitted with
    one c, and a d for each unit. A unit's factor is its d over that of the commonest.
    """
    ratios = (scales["scale_radius"] / scales["length"]).sort_values()
    units = (ratios / ratios.shift() > _LEAST_JUMP).cumsum().reindex(scales.index)
    if units.nunique() == 1:
        return pd.Series(1.0, scales.index)
    _warn_of_units(river, scales, units, notes)
    radii = pd.get_dummies(units).mul(scales["scale_radius"], axis=0).to_numpy(float)
    lengths = scales["length"].to_numpy(float)
    if intercept is None:
        design = np.column_stack([radii, np.ones(len(radii))])
        slopes = np.linalg.lstsq(design, lengths)[0][:-1]
    else:
        slopes = np.linalg.lstsq(radii, lengths - intercept)[0]
    if not (slopes > 0).all():
        slopes = 1 / ratios.groupby(units).median().to_numpy()
    return pd.Series(slopes[units] / slopes[units.mode().iloc[0]], scales.index)


def _warn_of_units(river: str, scales: pd.DataFrame, units: pd.Series, notes: Notes) -> None:
    groups = [
        f"{counted(len(group), 'scale')} of {group['scale_radius'].min():,g} to "
        f"{group['scale_radius'].max():,g} (first in {group['file'].iloc[0]}, row "
        f"{group['row'].iloc[0]})"
        for _, group in scales.groupby(units)
    ]
    notes.warn(
        f"{river}: its scale radii seem to be in {len(groups)} units: {' and '.join(groups)}. "
        "Each group gets its own slope of length on radius, so earlier lengths hold if each "
        "scale's annuli are in the unit of its radius.",
        river,
    )
