"""The dendritic connectivity indices of Cote et al. (2009), and what each removal adds to them."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from finnock.bullhead.connectivity.stretches import SEA, Stretches
from finnock.messages import Notes

# A braided network needs the passability between every pair of stretches.
MOST_BRAIDED = 7000
_ROWS_AT_ONCE = 200


class Indices(NamedTuple):
    """As shares. `gains` is [crossing, (potamodromous, diadromous)]."""

    potamodromous: float
    diadromous: float
    gains: np.ndarray


def _of_tree(shares: np.ndarray, tree: pd.DataFrame, crossings: int) -> Indices:
    ways = list(tree[["above", "below", "passability"]].itertuples(name=None))
    upwards = [
        *shares.tolist(),
        0.0,
    ]  # what a fish in each stretch can reach above it; last the sea
    for _, above, below, passability in reversed(ways):
        upwards[below] += passability * upwards[above]
    around, from_sea, gains = [0.0] * len(upwards), [1.0] * len(upwards), np.zeros((crossings, 2))
    for crossing, above, below, passability in ways:
        beyond = 0 if below == SEA else max(around[below] - passability * upwards[above], 0)
        around[above] = upwards[above] + passability * beyond
        from_sea[above] = passability * from_sea[below]
        opened = (1 - passability) * upwards[above]
        gains[crossing] = 2 * opened * beyond, opened * from_sea[below]
    return Indices(shares @ around[:-1], upwards[SEA], gains)


def _graph(ways: pd.DataFrame, size: int) -> sparse.csr_array:
    """Lengths whose sum along a path is minus the log of its passability. The sea comes last."""
    ways = ways[ways["passability"] > 0]
    best = ways.groupby(["above", ways["below"] % size])["passability"].max()
    ends = [best.index.get_level_values(level).to_numpy(int) for level in (0, 1)]
    return sparse.csr_array((1e-300 - np.log(best.to_numpy()), ends), shape=(size, size))


def _of_braids(shares: np.ndarray, crossings: pd.DataFrame) -> Indices:
    """By the best path between each pair."""
    size, gains = len(shares), np.full((len(crossings), 2), np.nan)
    inland = _graph(crossings[crossings["below"] != SEA], size)
    from_sea = np.exp(-dijkstra(_graph(crossings, size + 1), False, size))
    total, between = 0.0, np.empty((size if size <= MOST_BRAIDED else 0, size))
    for start in range(0, size, _ROWS_AT_ONCE):
        rows = np.arange(start, min(start + _ROWS_AT_ONCE, size))
        reached = np.exp(-dijkstra(inland, False, rows))
        total += shares[rows] @ reached @ shares
        if len(between):
            between[rows] = reached
    for crossing, (above, below) in enumerate(crossings[["above", "below"]].to_numpy()):
        if not len(between):
            break
        upper, lower = between[above], 0 * shares if below == SEA else between[below]
        # Only a pair that is nearer to opposite ends can gain by the open link.
        near, far = np.flatnonzero(upper > lower), np.flatnonzero(lower > upper)
        inland_gain = sum(
            shares[i] * (np.maximum(upper[i] * lower[far] - between[i, far], 0) @ shares[far])
            for i in near
        )
        by_sea = np.maximum(from_sea[below] * upper, from_sea[above] * lower)
        gains[crossing] = 2 * inland_gain, shares @ np.maximum(by_sea - from_sea[:-1], 0)
    return Indices(total, shares @ from_sea[:-1], gains)


def connectivity(stretches: Stretches, notes: Notes) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The two indices in one row; and each barrier's gain in points, were it alone removed."""
    shares, crossings = stretches.habitat / stretches.habitat.sum(), stretches.crossings
    if stretches.tree is not None:
        found = _of_tree(shares, stretches.tree, len(crossings))
    else:
        found = _of_braids(shares, crossings)
        notes.tell("The network is braided, so connectivity follows the most passable path.")
        if len(shares) > MOST_BRAIDED:
            notes.warn(
                f"Gains in connectivity are not worked out for a braided network of over "
                f"{MOST_BRAIDED:,} stretches. Leave out its side channels, or split it by river."
            )
    barriers = stretches.barriers
    gains = 100 * found.gains[barriers.index]
    barriers = barriers.assign(dci_gain=gains[:, 0], dci_diadromous_gain=gains[:, 1])
    rank = barriers["dci_gain"].round(10).rank(method="min", ascending=False)
    row = {
        "dci_potamodromous": 100 * found.potamodromous,
        "dci_diadromous": 100 * found.diadromous,
        "barriers": len(barriers),
        "habitat": stretches.habitat.sum(),
        "braided": stretches.tree is None,
    }
    return pd.DataFrame([row]), barriers.assign(dci_rank=rank.astype("Int64"))
