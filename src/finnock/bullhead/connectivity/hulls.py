"""For each part of a river, the most habitat at any price of money: a bound on every portfolio.

The access of a place is the chance that a fish from the sea gets there. A price is habitat per unit
of cost. At access a and price μ, a set of removals has the value a × habitat − μ × cost. A hull is
the concave chain of (cost, habitat) of the sets that have the most value at some price.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_LEAST_SLOPE = 1e-200  # to divide by


@dataclass(frozen=True)
class Hull:
    """Both are [point], and rise from the set that removes nothing."""

    cost: np.ndarray
    habitat: np.ndarray

    def slopes(self) -> np.ndarray:
        # Rounding must not let them rise.
        return np.minimum.accumulate(np.diff(self.habitat) / np.diff(self.cost))

    def value(self, access: float, price: float) -> float:
        """The most of access × habitat − price × cost."""
        return float((access * self.habitat - price * self.cost).max())

    def least_loss(
        self,
        cost: np.ndarray,
        habitat: np.ndarray,
        price: float,
        least_access: float,
        most_access: float,
    ) -> np.ndarray:
        """How far each set falls short of `value`, at the access in that range that suits it best.

        Point k of the hull is the best one from an access of price / slopeₖ₋₁ on. A set's shortfall
        is least at the access where the best point's habitat passes its own.
        """
        turning_access = price / np.maximum(self.slopes(), _LEAST_SLOPE)
        best_from = np.concatenate([[0], turning_access, [most_access]])
        access = best_from[np.searchsorted(self.habitat, habitat)]
        access = np.clip(access, least_access, most_access)
        best = np.searchsorted(best_from[:-1], access, "right") - 1
        loss = access * (self.habitat[best] - habitat) - price * (self.cost[best] - cost)
        return np.maximum(loss, 0)


def _side_by_side(stretch_habitat: float, tributaries: list[Hull]) -> Hull:
    """The hull of a stretch and its tributaries: all their steps, the steepest first."""
    free_habitat = stretch_habitat + sum(hull.habitat[0] for hull in tributaries)
    improvable = [hull for hull in tributaries if len(hull.cost) > 1]
    if not improvable:
        return Hull(np.zeros(1), np.array([free_habitat], float))
    if len(improvable) == 1:
        hull = improvable[0]
        return Hull(hull.cost, hull.habitat - hull.habitat[0] + free_habitat)
    cost_steps = np.concatenate([np.diff(hull.cost) for hull in improvable])
    habitat_steps = np.concatenate([np.diff(hull.habitat) for hull in improvable])
    steepest_first = np.argsort(-habitat_steps / cost_steps, kind="stable")
    cost = np.append(0, cost_steps[steepest_first].cumsum())
    added_habitat = np.append(0, habitat_steps[steepest_first].cumsum())
    return Hull(cost, free_habitat + added_habitat)


def _behind_barrier(upstream: Hull, passability: float, cost: float) -> Hull:
    """The hull seen from below a barrier. As the price falls, keeping gives way to removal once."""
    kept = Hull(upstream.cost, passability * upstream.habitat)
    if passability == 0:
        kept = Hull(kept.cost[:1], kept.habitat[:1])
    if passability == 1 or np.isinf(cost) or upstream.habitat[-1] == 0:
        return kept
    removed = Hull(upstream.cost + cost, upstream.habitat)

    # Between two of these prices, the best point of each chain stays the same.
    slopes = upstream.slopes()
    prices = np.sort(np.concatenate([slopes, passability * slopes, [0]]))[::-1]
    best_kept = np.searchsorted(-passability * slopes, -prices)
    best_removed = np.searchsorted(-slopes, -prices)
    extra_habitat = removed.habitat[best_removed] - kept.habitat[best_kept]
    extra_cost = removed.cost[best_removed] - kept.cost[best_kept]
    removal_first_pays = (extra_habitat >= prices * extra_cost).argmax()

    last_kept = best_kept[removal_first_pays]
    first_removed = max(best_removed[removal_first_pays], last_kept)
    return Hull(
        np.append(kept.cost[: last_kept + 1], removed.cost[first_removed:]),
        np.append(kept.habitat[: last_kept + 1], removed.habitat[first_removed:]),
    )


@dataclass(frozen=True)
class River:
    """A tree with the sea as node 0, in which each node comes after the one `below` it.

    All lists are [node]. A node's barrier is at its lower end. One that must stay has an infinite
    cost. The hulls need every cost to be above 0.
    """

    below: list[int]
    habitat: list[float]
    passability: list[float]
    cost: list[float]

    @cached_property
    def above(self) -> list[list[int]]:
        tributaries: list[list[int]] = [[] for _ in self.below]
        for node, lower in enumerate(self.below[1:], 1):
            tributaries[lower].append(node)
        return tributaries

    @cached_property
    def hulls(self) -> list[Hull]:
        """Of all that lies above each node's barrier."""
        hulls: dict[int, Hull] = {}
        for node in reversed(range(len(self.below))):
            tributaries = [
                _behind_barrier(hulls[upper], self.passability[upper], self.cost[upper])
                for upper in self.above[node]
            ]
            hulls[node] = _side_by_side(self.habitat[node], tributaries)
        return [hulls[node] for node in range(len(self.below))]

    def removal_gain(self, node: int, access: float, price: float) -> float:
        """The value of removing the node's barrier less that of keeping it, at the access below."""
        if np.isinf(self.cost[node]):
            return -np.inf
        hull = self.hulls[node]
        if_kept = hull.value(access * self.passability[node], price)
        if_removed = hull.value(access, price) - price * self.cost[node]
        return if_removed - if_kept

    def best_at(self, price: float) -> set[int]:
        """The removals with the most habitat − price × cost."""
        access = [1.0] * len(self.below)
        removed = set()
        for node, lower in enumerate(self.below[1:], 1):
            if self.removal_gain(node, access[lower], price) > 0:
                removed.add(node)
                access[node] = access[lower]
            else:
                access[node] = access[lower] * self.passability[node]
        return removed

    def passability_without(self, removed: set[int]) -> list[float]:
        return [1.0 if node in removed else share for node, share in enumerate(self.passability)]

    def access(self, removed: set[int]) -> list[float]:
        """The product of the passabilities from the sea to each node."""
        passability = self.passability_without(removed)
        access = [1.0] * len(self.below)
        for node, lower in enumerate(self.below[1:], 1):
            access[node] = access[lower] * passability[node]
        return access

    def reachable(self, removed: set[int]) -> float:
        """Σ accessᵢ × habitatᵢ, which a portfolio maximises."""
        return float(np.dot(self.access(removed), self.habitat))

    def cost_of(self, removed: set[int]) -> float:
        return sum(self.cost[node] for node in removed)
