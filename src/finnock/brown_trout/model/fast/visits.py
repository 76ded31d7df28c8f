"""The catches as full arrays that line up with the slots, since JAX is slow to pick out elements.

A year's first survey is in round 0, its second in round 1, and so on:

    place = round * number of slots + slot

Where nobody fished, the likelihood's term is multiplied by 0, so the posterior is unchanged. An
empty place's survey effect is drawn from its prior and thrown away.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.fast.lanes import Lanes


class Seen(NamedTuple):
    """Which catches a fit may use. Holding some out changes no shape, so nothing compiles again."""

    fished: Any  # [class, pass, place], 1 or 0
    frequency: Any  # [distinct count], how often it occurs
    counted: Any  # [stage, place], 1 or 0


@dataclass(frozen=True)
class Visits:
    """A class is one that the catches record, and may pool stages."""

    rounds: int
    place: np.ndarray  # [visit of the design]
    area: np.ndarray  # [place], in 100 m²
    months: np.ndarray  # [place], since emergence began
    members: np.ndarray  # [class, stage], 1 where the class includes the stage
    counts: np.ndarray  # [class, pass, place]
    row_positions: tuple[np.ndarray, ...]  # the class, pass and place of each row of the catches
    distinct_counts: np.ndarray
    row_distinct: np.ndarray  # [row], its position in distinct_counts

    @cached_property
    def is_young(self) -> np.ndarray:
        """[stage, 1]."""
        return np.arange(self.members.shape[1])[:, None] == 0

    @property
    def caught(self) -> np.ndarray:
        """Fish [stage, place] in all passes. A pooled count is shared evenly."""
        shares = self.members / self.members.sum(axis=1, keepdims=True)
        return np.asarray(shares.T @ self.counts.sum(axis=1))

    def seen(self, used: pd.Series | None = None) -> Seen:
        """From a mark on each row of the catches; all of them by default."""
        marks = np.ones(len(self.row_distinct)) if used is None else used.to_numpy(float)
        fished = np.zeros_like(self.counts)
        fished[self.row_positions] = marks
        counted = np.minimum(self.members.T @ fished.sum(axis=1), 1)
        return Seen(fished, np.bincount(self.row_distinct, marks), counted)


def lay_out_visits(design: Design, lanes: Lanes) -> Visits:
    catches = design.catches
    round_of_visit = design.visits.groupby("cell").cumcount().to_numpy()
    rounds = round_of_visit.max() + 1
    place = round_of_visit * lanes.slots + lanes.slot[design.visits["cell"]]

    area = np.ones(rounds * lanes.slots)
    area[place] = design.visits["area_m2"] / 100
    months = np.tile(lanes.months.astype(float), rounds)
    months[place] = design.visits["months"]

    class_of_row, classes = pd.factorize(catches["age_class"])
    row_positions = (class_of_row, catches["pass"].to_numpy() - 1, place[catches["visit"]])
    counts = np.zeros((len(classes), catches["pass"].max(), len(area)))
    counts[row_positions] = catches["count"]
    distinct_counts, row_distinct = np.unique(catches["count"], return_inverse=True)
    return Visits(
        rounds=rounds,
        place=place,
        area=area,
        months=months,
        members=design.members(pd.Series(classes)).T.astype(float),
        counts=counts,
        row_positions=row_positions,
        distinct_counts=distinct_counts,
        row_distinct=row_distinct,
    )
