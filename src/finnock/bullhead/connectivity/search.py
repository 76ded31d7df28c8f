"""The exact best set of barriers for a budget.

From the headwaters down, each part of the river keeps its unbeaten (cost, habitat) pairs. There are
too many in a large river, so money is priced at what the budget's last unit buys, and only pairs
within some slack of the best at that price are kept. If the answer is within that slack of the
bound, nothing left out can beat it. One dear barrier can leave the bound far off; the search then
splits on it.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from finnock.bullhead.connectivity.hulls import River

_MOST_PAIRS, _MOST_SPLITS = 3_000_000, 100
_SMALL_RIVER, _TIE = 100, 1e-11


class TooManyError(Exception):
    pass


class Front(NamedTuple):
    """`values` is [(cost, habitat, least loss, preference), set]. A set is an int's bits."""

    values: np.ndarray
    sets: np.ndarray


class Option(NamedTuple):
    """For one barrier: the least that it loses at the price, and the range of access above it."""

    removed: bool
    loss: float
    least: float
    most: float


class Portfolio(NamedTuple):
    """`bound` is the most habitat that any set could have: above `habitat` only if unproven."""

    removed: set[int]
    cost: float
    habitat: float
    bound: float


@dataclass(frozen=True)
class Search:
    """`preference` is by node. Of sets alike in habitat and cost, the greater sum wins."""

    river: River
    budget: float
    preference: np.ndarray
    tie: float

    def _unbeaten(self, values: np.ndarray, slack: float, access: float) -> np.ndarray:
        """Differences in habitat that would be a tie at this `access` do not count."""
        allowed = np.flatnonzero((values[0] <= self.budget * (1 + _TIE)) & (values[2] <= slack))
        if len(allowed) < 2:
            return allowed
        cost, habitat, _, preference = values[:, allowed]
        cost, habitat = np.rint(cost / self.budget / _TIE), np.rint(habitat * access / self.tie)
        order = np.lexsort((-preference, -habitat, cost))
        best = np.maximum.accumulate(habitat[order])
        return np.asarray(allowed[order[np.append(True, best[1:] > best[:-1])]])

    def _together(self, first: Front, second: Front, slack: float, access: float) -> Front:
        sizes = len(first.sets), len(second.sets)
        if sizes == (1, 1):
            return Front(first.values + second.values, first.sets | second.sets)
        by_loss = np.argsort(second.values[2], kind="stable")
        partners = np.searchsorted(second.values[2, by_loss], slack - first.values[2], "right")
        if partners.sum() > _MOST_PAIRS:
            raise TooManyError
        left = np.repeat(np.arange(sizes[0]), partners)
        right = by_loss[np.arange(len(left)) - np.repeat(partners.cumsum() - partners, partners)]
        values = first.values[:, left] + second.values[:, right]
        kept = self._unbeaten(values, slack, access)
        return Front(values[:, kept], first.sets[left[kept]] | second.sets[right[kept]])

    def _options(self, price: float, slack: float) -> list[list[Option]]:
        """From the sea up. Removal is worth more the better the access below, so the ends of that
        range give each option's least loss."""
        river, options = self.river, [[Option(False, 0, 1, 1)]]
        for node, lower in enumerate(river.below[1:], 1):
            least, most = min(o.least for o in options[lower]), max(o.most for o in options[lower])
            passability = river.passability[node]
            gain = best = np.subtract(*river.choices(node, least, price)[::-1])
            if most > least:
                best = np.subtract(*river.choices(node, most, price)[::-1])
            kept = Option(False, max(gain, 0), least * passability, most * passability)
            removed = Option(True, max(-best, 0), least, most)
            options.append([option for option in (kept, removed) if option.loss <= slack])
        return options

    def _past(self, node: int, inner: Front, option: Option, price: float) -> Front:
        """The sets above a barrier, as seen from below it."""
        values, sets = inner.values.copy(), inner.sets
        if len(sets) > 1:
            hull = self.river.hulls[node]
            values[2] = hull.least_loss(values[0], values[1], price, option.least, option.most)
        values[2] += option.loss
        if option.removed:
            values[0] += self.river.cost[node]
            values[3] += self.preference[node]
            return Front(values, sets | np.array([1 << node], object))
        values[1] *= self.river.passability[node]
        return Front(values, sets)

    def _front(self, price: float, slack: float) -> Front:
        river, options, fronts = self.river, self._options(price, slack), dict[int, Front]()
        for node in reversed(range(len(river.below))):
            front = Front(np.array([[0.0], [river.habitat[node]], [0], [0]]), np.zeros(1, object))
            access = max(option.most for option in options[node])
            for upper in river.above[node]:
                front = self._together(front, fronts.pop(upper), slack, access)
            parts = [self._past(node, front, option, price) for option in options[node]]
            fronts[node] = parts[0]
            if len(parts) > 1 or len(front.sets) > 1 or not node:
                values, sets = map(np.hstack, zip(*parts, strict=True))
                kept = self._unbeaten(
                    values, slack, max(o.most for o in options[river.below[node]])
                )
                fronts[node] = Front(values[:, kept], sets[kept])
        return fronts[0]

    def price_and_bound(self) -> tuple[float, float]:
        hull = self.river.hulls[0]
        within = int(np.searchsorted(hull.cost, self.budget, "right"))
        price = float(hull.slopes()[within - 1]) if within < len(hull.cost) else 0.0
        return price, hull.value(1, price) + price * self.budget

    def solve(self, to_beat: float) -> tuple[set[int], bool]:
        """The best set found, and whether no other has more habitat than it and `to_beat`."""
        price, bound = self.price_and_bound()
        best = self.river.best_at(price * (1 + 1e-9) + self.tie / self.budget * _TIE)
        found = self.river.reachable(best)
        small = len(self.river.below) < _SMALL_RIVER
        slack = (bound - max(found, to_beat)) / (1 if small else 100)
        while True:
            try:
                values, sets = self._front(price, slack + 10 * self.tie)
            except TooManyError:
                return best, False
            if len(sets) and values[1, -1] > found - self.tie:
                found, bits = values[1, -1], sets[-1]
                best = {node for node in range(bits.bit_length()) if bits >> node & 1}
            if (gap := bound - max(found, to_beat)) <= slack + self.tie:
                return best, True
            slack = min(gap, 6 * slack)

    def dearest_undecided(self) -> int:
        price = self.price_and_bound()[0]
        unsure = self.river.best_at(price * (1 + 1e-9)) ^ self.river.best_at(price * (1 - 1e-9))
        open_ = [node for node, cost in enumerate(self.river.cost) if np.isfinite(cost)]
        return max(unsure or open_, key=self.river.cost.__getitem__)


def _with_decided(river: River, decided: dict[int, bool], budget: float) -> River:
    return replace(
        river,
        passability=[1.0 if decided.get(i) else p for i, p in enumerate(river.passability)],
        cost=[
            np.inf if i in decided or c > budget * (1 + _TIE) else c
            for i, c in enumerate(river.cost)
        ],
    )


def best_portfolio(river: River, budget: float, preference: np.ndarray) -> Portfolio:
    tie, nothing = _TIE * sum(river.habitat), river.reachable(set())
    best = Portfolio(set(), 0, nothing, nothing)
    waiting: list[tuple[float, dict[int, bool]]] = [(np.inf, {})]
    for _ in range(_MOST_SPLITS):
        waiting = sorted((w for w in waiting if w[0] > best.habitat - tie), key=lambda w: w[0])
        if not waiting:
            break
        decided = waiting.pop()[1]
        removed = {node for node, gone in decided.items() if gone}
        left = budget - sum(river.cost[node] for node in removed)
        if left > 0:
            search = Search(_with_decided(river, decided, left), left, preference, tie)
            if (bound := search.price_and_bound()[1]) < best.habitat - tie:
                continue
            more, proven = search.solve(best.habitat)
            removed |= more
            if not proven:
                node = search.dearest_undecided()
                waiting += [(bound, decided | {node: gone}) for gone in (False, True)]
        habitat, cost = river.reachable(removed), sum(river.cost[node] for node in removed)
        if habitat > best.habitat + tie or (habitat > best.habitat - tie and cost < best.cost):
            best = Portfolio(removed, cost, habitat, habitat)
    return best._replace(bound=max([best.habitat, *(bound for bound, _ in waiting)]))
