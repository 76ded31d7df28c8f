"""The reaches' years packed end to end in lanes, so that one short loop runs through them all."""

import numpy as np
import pandas as pd


class Lanes:
    """A slot is step × `width` + lane. `slot` gives each cell's, and `cells` each slot's cell.

    A slot that is left over is a first year with no survey, which touches nothing else.
    """

    def __init__(self, cells: pd.DataFrame) -> None:
        spans = cells.groupby("reach").size().sort_values(ascending=False, kind="stable")
        self.steps, filled, places = int(spans.iloc[0]), list[int](), {}
        for reach, span in spans.items():
            lane = next((i for i, n in enumerate(filled) if n + span <= self.steps), len(filled))
            filled += [0] * (lane == len(filled))
            places[reach] = (filled[lane], lane)
            filled[lane] += span
        self.width = len(filled)
        start, lane_of = np.array([places[reach] for reach in cells["reach"]]).T
        self.slot = (start + cells.groupby("reach").cumcount().to_numpy()) * self.width + lane_of
        source = np.zeros(self.steps * self.width, int)
        source[self.slot] = cells.index
        self.cells = cells.iloc[source].reset_index(drop=True)
