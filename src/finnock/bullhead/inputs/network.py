"""A river network as arrays, and how fish move through it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from finnock.study.limits import MAX_MODELLED_PATCHES

EGG_COLUMNS = [f"eggs_{age}" for age in range(2, 7)]


def habitat_column(patches: pd.DataFrame) -> str:
    """Area, unless more patches have a length."""
    lengths = patches["length_m"].count() if "length_m" in patches else 0
    return "length_m" if lengths > patches["area_m2"].count() else "area_m2"


def why_no_population(patches: pd.DataFrame) -> str:
    """What the population models lack; nothing if they can run."""
    lacks = {
        "eggs (`eggs_2` to `eggs_6` for a female of each age, and `mature_at_2`)": (
            patches[EGG_COLUMNS].isna().all(axis=None)
        ),
        "an `area_m2` above 0 for every patch": not (patches["area_m2"] > 0).all(),
        f"at most {MAX_MODELLED_PATCHES:,} patches": len(patches) > MAX_MODELLED_PATCHES,
    }
    needed = " and ".join(what for what, lacking in lacks.items() if lacking)
    return needed and (
        f"The population models need {needed} in the patches table. Without them there are "
        "connectivity and portfolios, but no adults."
    )


@dataclass(frozen=True)
class Network:
    """Patches by position. `eggs` is [adult age, patch], for each female of that age.

    Link k joins `upstream[k]` to `downstream[k]`.
    """

    names: list[str]
    area: np.ndarray
    eggs: np.ndarray
    upstream: np.ndarray
    downstream: np.ndarray
    pass_down: np.ndarray
    pass_up: np.ndarray
    drift: np.ndarray

    @classmethod
    def from_tables(cls, patches: pd.DataFrame, links: pd.DataFrame) -> "Network":
        names = patches["patch"].tolist()
        place = {name: index for index, name in enumerate(names)}
        eggs = patches[EGG_COLUMNS].to_numpy(float).T.copy()
        eggs[0] *= patches["mature_at_2"].to_numpy(float)
        upstream, downstream = (
            np.array([place[name] for name in links[end]], int)
            for end in ("upstream", "downstream")
        )
        down, up, drift = (
            links[name].to_numpy(float) for name in ("pass_down", "pass_up", "drift")
        )
        return cls(
            names, patches["area_m2"].to_numpy(float), eggs, upstream, downstream, down, up, drift
        )

    def __len__(self) -> int:
        return len(self.names)

    def leaving(self, down: np.ndarray, up: np.ndarray) -> np.ndarray:
        """The share that leaves each patch, given the share that crosses each link each way."""
        return np.bincount(self.upstream, down, len(self)) + np.bincount(
            self.downstream, up, len(self)
        )

    def dispersal(self, down: np.ndarray, up: np.ndarray) -> sparse.csr_array:
        """[to, from], with columns that sum to 1. Raises ValueError if too many would leave."""
        staying = 1 - self.leaving(down, up)
        if staying.min() < -1e-12:
            raise ValueError(f"more than all the fish would leave {self.names[staying.argmin()]}")
        patches = np.arange(len(self))
        to = np.concatenate([patches, self.downstream, self.upstream])
        origin = np.concatenate([patches, self.upstream, self.downstream])
        shares = np.concatenate([np.maximum(staying, 0), down, up])
        return sparse.csr_array((shares, (to, origin)), shape=(len(self), len(self)))

    def larval_drift(self, alpha: float) -> sparse.csr_array:
        return self.dispersal(alpha * self.drift, 0 * self.drift)

    def juvenile_dispersal(self, beta: float) -> sparse.csr_array:
        return self.dispersal(beta * self.pass_down, beta * self.pass_up)

    def components(self, used: np.ndarray, connection: str) -> np.ndarray:
        """A number for each patch, shared by those the used links join ("weak" or "strong")."""
        ends = (self.upstream[used], self.downstream[used])
        graph = sparse.csr_array((np.ones(used.sum()), ends), shape=(len(self), len(self)))
        return connected_components(graph, connection=connection)[1]

    def pieces(self, habitable: np.ndarray) -> np.ndarray:
        """A number for each patch, shared by habitable ones between which any fish can move."""
        passable = self.pass_down + self.pass_up + self.drift > 0
        return self.components(
            passable & habitable[self.upstream] & habitable[self.downstream], "weak"
        )

    def density(self, numbers: np.ndarray) -> np.ndarray:
        """Fish of all ages per 100 m², from [age, patch]."""
        return 100 * numbers.sum(axis=0) / self.area
