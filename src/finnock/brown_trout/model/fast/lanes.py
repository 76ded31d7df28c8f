"""The reaches' years packed end to end in lanes, so that one short loop runs through them all.

A year depends on the year before, so years must be worked out in turn, but reaches can go side by
side. Short series share a lane, which is as long as the longest. For reaches of 4, 2 and 1 years:

    step 0    A1  B1        slot = step * width + lane,
    step 1    A2  B2        so the year before is at slot - width
    step 2    A3  C1
    step 3    A4  --

The posterior is unchanged. A first year never looks at the slot before it, so nothing passes from
B to C. A spare slot (--) is a first year with no survey: its density is drawn from the prior,
which integrates to 1, and is then thrown away.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Lanes:
    """`slot` is [cell]. The other arrays are the design's columns of cells, as [slot]."""

    steps: int
    width: int
    reach_count: int
    slot: np.ndarray
    reach: np.ndarray
    is_first_year: np.ndarray
    months: np.ndarray
    velocity: np.ndarray

    @property
    def slots(self) -> int:
        return self.steps * self.width

    def year_before(self, values: Any, xp: Any) -> Any:
        """Of values [..., slot]. A reach's first year stands in for its own year before."""
        return xp.where(self.is_first_year, values, xp.roll(values, self.width, axis=-1))

    def sum_by_slot(self, values: Any) -> Any:
        """[stage, place] to [stage, slot]: the total over a year's visits."""
        return values.reshape(len(values), -1, self.slots).sum(axis=1)


def pack_lanes(cells: pd.DataFrame) -> Lanes:
    """Longest first, each reach goes to the first lane that has room for it."""
    spans = cells.groupby("reach").size().sort_values(ascending=False, kind="stable")
    steps = int(spans.iloc[0])
    steps_filled = np.zeros(len(spans), int)  # [lane]; at worst each reach needs its own
    lane_of = np.zeros(len(spans), int)
    first_step_of = np.zeros(len(spans), int)
    for reach, span in zip(spans.index, spans, strict=True):
        lane = np.flatnonzero(steps_filled + span <= steps)[0]
        lane_of[reach] = lane
        first_step_of[reach] = steps_filled[lane]
        steps_filled[lane] += span
    width = int(np.count_nonzero(steps_filled))

    step = first_step_of[cells["reach"]] + cells.groupby("reach").cumcount().to_numpy()
    slot = step * width + lane_of[cells["reach"]]
    cell_in_slot = np.zeros(steps * width, int)  # spare slots copy cell 0, a first year
    cell_in_slot[slot] = cells.index
    packed = cells.iloc[cell_in_slot]
    return Lanes(
        steps=steps,
        width=width,
        reach_count=len(spans),
        slot=slot,
        reach=packed["reach"].to_numpy(),
        is_first_year=packed["first"].to_numpy(),
        months=packed["months"].to_numpy(),
        velocity=packed["velocity"].to_numpy(),
    )
