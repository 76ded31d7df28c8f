"""For each part of a river, the most habitat at any price of money: a bound on every portfolio.

A hull is the concave chain of (cost, habitat) of the sets of barriers that are best at some price.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np


class Hull(NamedTuple):
    cost: np.ndarray
    habitat: np.ndarray

    def slopes(self) -> np.ndarray:
        # Rounding must not let them rise.
        return np.minimum.accumulate(np.diff(self.habitat) / np.diff(self.cost))

    def value(self, access: float, price: float) -> float:
        """The most of access × habitat − price × cost."""
        return float((access * self.habitat - price * self.cost).max())

    def least_loss(
        self, cost: np.ndarray, habitat: np.ndarray, price: float, least: float, most: float
    ) -> np.ndarray:
        """How far each set falls short of `value`, at its best access in that range."""
        turns = np.concatenate([[0], price / np.maximum(self.slopes(), 1e-200), [most]])
        access = np.clip(turns[np.searchsorted(self.habitat, habitat)], least, most)
        best = np.searchsorted(turns[:-1], access, "right") - 1
        return np.maximum(
            access * (self.habitat[best] - habitat) - price * (self.cost[best] - cost), 0
        )


def _side_by_side(own: float, hulls: list[Hull]) -> Hull:
    start = own + sum(hull.habitat[0] for hull in hulls)
    hulls = [hull for hull in hulls if len(hull.cost) > 1]
    if len(hulls) < 2:
        only = hulls[0] if hulls else Hull(np.zeros(1), np.zeros(1))
        return Hull(only.cost, only.habitat - only.habitat[0] + start)
    steps = np.hstack([np.diff(hull) for hull in hulls])
    steps = steps[:, np.argsort(-steps[1] / steps[0], kind="stable")]
    return Hull(np.append(0, steps[0].cumsum()), start + np.append(0, steps[1].cumsum()))


def _behind(inner: Hull, passability: float, cost: float) -> Hull:
    """With a barrier below it. As the price falls, keeping gives way to removing just once."""
    kept = Hull(inner.cost, passability * inner.habitat)
    if passability == 0:
        kept = Hull(kept.cost[:1], kept.habitat[:1])
    if passability == 1 or np.isinf(cost) or inner.habitat[-1] == 0:
        return kept
    removed, slopes = Hull(inner.cost + cost, inner.habitat), inner.slopes()
    # Between two of these prices, the best point of each chain stays the same.
    prices = np.sort(np.concatenate([slopes, passability * slopes, [0]]))[::-1]
    lefts = np.searchsorted(-passability * slopes, -prices)
    rights = np.searchsorted(-slopes, -prices)
    gain = removed.habitat[rights] - kept.habitat[lefts]
    turn = (gain >= prices * (removed.cost[rights] - kept.cost[lefts])).argmax()
    left, right = lefts[turn], max(rights[turn], lefts[turn])
    return Hull(*(np.append(a[: left + 1], b[right:]) for a, b in zip(kept, removed, strict=True)))


@dataclass(frozen=True)
class River:
    """A tree with the sea as node 0, in which each node comes after the one `below` it.

    A node's barrier is at its lower end. One that must stay has an infinite cost; none is free.
    """

    below: list[int]
    habitat: list[float]
    passability: list[float]
    cost: list[float]

    @cached_property
    def above(self) -> list[list[int]]:
        feeding: list[list[int]] = [[] for _ in self.below]
        for node, lower in enumerate(self.below[1:], 1):
            feeding[lower].append(node)
        return feeding

    @cached_property
    def hulls(self) -> list[Hull]:
        """Of all that lies above each node's barrier."""
        inner: dict[int, Hull] = {}
        for node in reversed(range(len(self.below))):
            parts = [_behind(inner[i], self.passability[i], self.cost[i]) for i in self.above[node]]
            inner[node] = _side_by_side(self.habitat[node], parts)
        return [inner[node] for node in range(len(self.below))]

    def choices(self, node: int, access: float, price: float) -> tuple[float, float]:
        """The values of keeping the node's barrier, and of removing it."""
        hull, cost = self.hulls[node], self.cost[node]
        kept = hull.value(access * self.passability[node], price)
        return kept, -np.inf if np.isinf(cost) else hull.value(access, price) - price * cost

    def best_at(self, price: float) -> set[int]:
        access, chosen = [1.0] * len(self.below), set()
        for node, lower in enumerate(self.below[1:], 1):
            kept, removed = self.choices(node, access[lower], price)
            access[node] = access[lower] * (1 if removed > kept else self.passability[node])
            if removed > kept:
                chosen.add(node)
        return chosen

    def reachable(self, removed: set[int]) -> float:
        access = [1.0] * len(self.below)
        for node, lower in enumerate(self.below[1:], 1):
            access[node] = access[lower] * (1 if node in removed else self.passability[node])
        return float(np.dot(access, self.habitat))
