"""A crowded population through a century of local catastrophes, with one link opened at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.model.density_dependence import crowded_step
from finnock.bullhead.model.leslie import Model
from finnock.bullhead.settings import Catastrophes

YEARS, COUNTED_YEARS = 100, 50
FEWEST_IN_A_PATCH, FEWEST_ADULTS, OCCUPIED_DENSITY = 2, 50, 1
_CELLS_AT_ONCE = 20_000  # small enough to stay in the processor's cache


class Century(NamedTuple):
    """Means over the runs. Variant 0 is the network as it is."""

    adults: np.ndarray  # [variant, patch]
    occupied: np.ndarray  # [variant], as a share of the area
    extinct: np.ndarray  # [variant]

    @property
    def adults_change(self) -> np.ndarray:
        totals = self.adults.sum(axis=1)
        return np.asarray(np.round(totals[1:] / (totals[0] or np.nan) - 1, 12))


def _copies(network: Network, opened: Sequence[int]) -> Network:
    """The network, and beside it a copy for each opened link."""
    count = len(opened) + 1
    offsets = np.repeat(np.arange(count) * len(network), len(network.upstream))
    passes = np.tile([[network.pass_down], [network.pass_up]], (1, count, 1))
    passes[:, np.arange(1, count), np.array(opened, int)] = 1
    return Network(
        network.names * count,
        np.tile(network.area, count),
        np.tile(network.eggs, count),
        np.tile(network.upstream, count) + offsets,
        np.tile(network.downstream, count) + offsets,
        passes[0].ravel(),
        passes[1].ravel(),
        np.tile(network.drift, count),
    )


@dataclass(frozen=True)
class Population:
    model: Model
    start: np.ndarray
    capacity: np.ndarray
    emigration_rise: float

    def century(
        self, opened: Sequence[int], risk: Catastrophes, runs: int, stream: np.random.Generator
    ) -> Century:
        """Every variant meets the same catastrophes, so their differences are precise."""
        count, size, area = len(opened) + 1, len(self.model.network), self.model.network.area
        model = replace(
            self.model,
            network=_copies(self.model.network, opened),
            adult_survival=np.tile(self.model.adult_survival, count),
            young_survival=np.tile(self.model.young_survival, count),
        )
        capacity, least = np.tile(self.capacity, count), OCCUPIED_DENSITY * area[:, None] / 100
        adults, occupied, extinct = np.zeros((count, size)), np.zeros(count), np.zeros(count)
        runs = runs if risk.probability and risk.mortality else 1
        at_once = max(_CELLS_AT_ONCE // (count * size), 10)
        for first in range(0, runs, at_once):
            part = min(at_once, runs - first)
            numbers = np.repeat(np.tile(self.start, count)[..., None], part, axis=-1)
            for year in range(YEARS):
                numbers = crowded_step(model, numbers, capacity, self.emigration_rise)
                spared = 1 - risk.mortality * (stream.random((size, part)) < risk.probability)
                grown = numbers[1:].sum(axis=0).reshape(count, size, part)
                fish = (grown + numbers[0].reshape(grown.shape)) * spared
                left = spared * (fish >= FEWEST_IN_A_PATCH)
                numbers *= left.reshape(-1, part)
                if year >= YEARS - COUNTED_YEARS:
                    grown *= left
                    adults += grown.sum(axis=2)
                    occupied += np.count_nonzero(grown >= least, axis=2) @ area
            extinct += (grown.sum(axis=1) < FEWEST_ADULTS).sum(axis=1)
        counted = runs * COUNTED_YEARS
        return Century(adults / counted, occupied / counted / area.sum(), extinct / runs)
