"""A crowded population through a century of local catastrophes, with one link opened at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.model.density_dependence import crowded_step
from finnock.bullhead.model.leslie import Model
from finnock.bullhead.settings import Catastrophes

YEARS = 100
COUNTED_YEARS = 50  # the last ones
FEWEST_IN_A_PATCH = 2  # with fewer fish, a patch is empty
FEWEST_ADULTS = 50  # with fewer in the last year, the network is extinct
OCCUPIED_DENSITY = 1  # adults per 100 m²
_CELLS_AT_ONCE = 20_000  # small enough to stay in the processor's cache
_FEWEST_RUNS_AT_ONCE = 10


@dataclass(frozen=True)
class Century:
    """Means over the runs. Variant 0 is the network as it is."""

    adults: np.ndarray  # [variant, patch], over the counted years
    occupied: np.ndarray  # [variant], as a share of the area
    extinct: np.ndarray  # [variant], as a share of the runs

    @property
    def adults_change(self) -> np.ndarray:
        """For each opened link, adults with it open / adults as the network is − 1."""
        totals = self.adults.sum(axis=1)
        return np.asarray(np.round(totals[1:] / (totals[0] or np.nan) - 1, 12))


def _with_copies(model: Model, opened: Sequence[int]) -> Model:
    """The network and a copy for each opened link, unconnected, so that one step moves them all."""
    network = model.network
    variants = len(opened) + 1
    pass_down = np.tile(network.pass_down, (variants, 1))
    pass_up = np.tile(network.pass_up, (variants, 1))
    for variant, link in enumerate(opened, 1):
        pass_down[variant, link] = 1
        pass_up[variant, link] = 1
    first_patch = np.repeat(np.arange(variants) * len(network), len(network.upstream))
    copies = Network(
        names=network.names * variants,
        area=np.tile(network.area, variants),
        eggs=np.tile(network.eggs, variants),
        upstream=np.tile(network.upstream, variants) + first_patch,
        downstream=np.tile(network.downstream, variants) + first_patch,
        pass_down=pass_down.ravel(),
        pass_up=pass_up.ravel(),
        drift=np.tile(network.drift, variants),
    )
    return replace(
        model,
        network=copies,
        adult_survival=np.tile(model.adult_survival, variants),
        young_survival=np.tile(model.young_survival, variants),
    )


@dataclass(frozen=True)
class Population:
    """`start` is fish, [age class, patch]. `capacity` is juveniles per 100 m², [patch]."""

    model: Model
    start: np.ndarray
    capacity: np.ndarray
    emigration_rise: float

    def century(
        self, opened: Sequence[int], risk: Catastrophes, runs: int, stream: np.random.Generator
    ) -> Century:
        """Simulate the network as it is, and with each link in `opened` made fully passable.

        Each year, after `crowded_step`, each patch loses the share `risk.mortality` of its fish
        with the chance `risk.probability`. Every variant meets the same catastrophes, so their
        differences are precise. The measure is finnock's own.
        """
        variants = len(opened) + 1
        patches = len(self.model.network)
        area = self.model.network.area
        model = _with_copies(self.model, opened)
        start = np.tile(self.start, variants)
        capacity = np.tile(self.capacity, variants)
        adults_to_occupy = OCCUPIED_DENSITY * area[:, None] / 100
        if not (risk.probability and risk.mortality):
            runs = 1  # they would all be alike

        adult_years = np.zeros((variants, patches))
        occupied_area_years = np.zeros(variants)
        extinctions = np.zeros(variants)
        runs_at_once = max(_CELLS_AT_ONCE // (variants * patches), _FEWEST_RUNS_AT_ONCE)
        for first_run in range(0, runs, runs_at_once):
            batch = min(runs_at_once, runs - first_run)
            numbers = np.repeat(start[..., None], batch, axis=-1)
            for year in range(YEARS):
                numbers = crowded_step(model, numbers, capacity, self.emigration_rise)
                adults = numbers[1:].sum(axis=0).reshape(variants, patches, batch)
                juveniles = numbers[0].reshape(variants, patches, batch)
                is_struck = stream.random((patches, batch)) < risk.probability
                spared = 1 - risk.mortality * is_struck
                survivors = (adults + juveniles) * spared
                surviving_share = np.where(survivors >= FEWEST_IN_A_PATCH, spared, 0.0)
                numbers *= surviving_share.reshape(-1, batch)
                if year >= YEARS - COUNTED_YEARS:
                    adults *= surviving_share
                    adult_years += adults.sum(axis=2)
                    occupied_runs = np.count_nonzero(adults >= adults_to_occupy, axis=2)
                    occupied_area_years += occupied_runs @ area
            extinctions += (adults.sum(axis=1) < FEWEST_ADULTS).sum(axis=1)

        years_counted = runs * COUNTED_YEARS
        return Century(
            adults=adult_years / years_counted,
            occupied=occupied_area_years / years_counted / area.sum(),
            extinct=extinctions / runs,
        )
