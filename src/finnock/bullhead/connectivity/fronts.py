"""The unbeaten sets of removals in each part of a river, from the headwaters down.

A set is beaten if another costs no more and opens as much habitat. At a confluence, every set of
one side is paired with every set of the other, and their costs and habitats add. At a barrier,
each set (cost, habitat) becomes (cost, passability × habitat) if the barrier is kept, and
(cost + the barrier's cost, habitat) if it is removed. Sets that are beaten, over the budget, or
whose loss is over the slack are dropped at once. search.py explains loss and slack.
"""

from dataclasses import dataclass

import numpy as np

from finnock.bullhead.connectivity.hulls import River

# Costs within this share of the budget are tied, as are habitats within this share of the river's.
TIE = 1e-11
_MOST_PAIRS = 3_000_000
# The rows of `Front.totals`.
COST, HABITAT, LOSS, PREFERENCE = range(4)


class TooManyPairsError(Exception):
    pass


@dataclass(frozen=True)
class Front:
    """`totals` is [row, set]. Each of `sets` is an int, whose bit n is 1 if node n is removed."""

    totals: np.ndarray
    sets: np.ndarray

    def __len__(self) -> int:
        return len(self.sets)

    def removed_in(self, position: int) -> set[int]:
        bits = self.sets[position]
        return {node for node in range(bits.bit_length()) if (bits >> node) & 1}


@dataclass(frozen=True)
class Option:
    """To keep or remove one barrier: the least that this loses, and the access above it."""

    removed: bool
    loss: float
    least_access: float
    most_access: float


def _most_access(options: list[Option]) -> float:
    return max(option.most_access for option in options)


@dataclass(frozen=True)
class FrontSearch:
    """`preference` is [node]. Of sets alike in habitat and cost, the greater sum of it wins."""

    river: River
    budget: float
    preference: np.ndarray
    habitat_tie: float
    price: float
    slack: float

    def front_at_sea(self) -> Front:
        """The whole river's unbeaten sets, cheapest first. Raises TooManyPairsError."""
        river = self.river
        options = self._options()
        fronts: dict[int, Front] = {}
        for node in reversed(range(len(river.below))):
            totals = np.zeros((4, 1))
            totals[HABITAT] = river.habitat[node]
            upstream = Front(totals, np.zeros(1, object))
            access = _most_access(options[node])
            for tributary in river.above[node]:
                upstream = self._paired(upstream, fronts.pop(tributary), access)

            by_option = [self._below_barrier(node, upstream, option) for option in options[node]]
            if len(by_option) == 1 and len(upstream) <= 1 and node != 0:
                fronts[node] = by_option[0]  # nothing to compare
            else:
                totals = np.hstack([front.totals for front in by_option])
                sets = np.hstack([front.sets for front in by_option])
                unbeaten = self._unbeaten(totals, _most_access(options[river.below[node]]))
                fronts[node] = Front(totals[:, unbeaten], sets[unbeaten])
        return fronts[0]

    def _options(self) -> list[list[Option]]:
        """Each node's options within the slack, from the sea up.

        Removal gains more the better the access below. So keeping loses least at the least access,
        and removing at the most.
        """
        river = self.river
        options = [[Option(removed=False, loss=0, least_access=1, most_access=1)]]
        for node, lower in enumerate(river.below[1:], 1):
            least_access = min(option.least_access for option in options[lower])
            most_access = _most_access(options[lower])
            least_gain = river.removal_gain(node, least_access, self.price)
            most_gain = least_gain
            if most_access > least_access:
                most_gain = river.removal_gain(node, most_access, self.price)
            passability = river.passability[node]
            keep = Option(
                False, max(least_gain, 0), least_access * passability, most_access * passability
            )
            remove = Option(True, max(-most_gain, 0), least_access, most_access)
            options.append([option for option in (keep, remove) if option.loss <= self.slack])
        return options

    def _unbeaten(self, totals: np.ndarray, access: float) -> np.ndarray:
        """The positions to keep. Habitats that would be tied at this `access` count as equal."""
        is_affordable = totals[COST] <= self.budget * (1 + TIE)
        allowed = np.flatnonzero(is_affordable & (totals[LOSS] <= self.slack))
        if len(allowed) < 2:
            return allowed
        cost, habitat, _, preference = totals[:, allowed]
        cost = np.rint(cost / self.budget / TIE)
        habitat = np.rint(habitat * access / self.habitat_tie)
        cheapest_first = np.lexsort((-preference, -habitat, cost))
        most_so_far = np.maximum.accumulate(habitat[cheapest_first])
        adds_habitat = np.append(True, most_so_far[1:] > most_so_far[:-1])
        return np.asarray(allowed[cheapest_first[adds_habitat]])

    def _paired(self, first: Front, second: Front, access: float) -> Front:
        """The unbeaten unions of a set from each front."""
        if len(first) == 1 and len(second) == 1:
            return Front(first.totals + second.totals, first.sets | second.sets)
        # Losses add, so a set's partners are those of least loss, up to the slack that it leaves.
        by_loss = np.argsort(second.totals[LOSS], kind="stable")
        slack_left = self.slack - first.totals[LOSS]
        partners = np.searchsorted(second.totals[LOSS, by_loss], slack_left, "right")
        if partners.sum() > _MOST_PAIRS:
            raise TooManyPairsError
        in_first = np.repeat(np.arange(len(first)), partners)
        earlier_pairs = np.repeat(partners.cumsum() - partners, partners)
        in_second = by_loss[np.arange(len(in_first)) - earlier_pairs]

        totals = first.totals[:, in_first] + second.totals[:, in_second]
        unbeaten = self._unbeaten(totals, access)
        sets = first.sets[in_first[unbeaten]] | second.sets[in_second[unbeaten]]
        return Front(totals[:, unbeaten], sets)

    def _below_barrier(self, node: int, upstream: Front, option: Option) -> Front:
        """The sets above a barrier, as seen from below it."""
        totals = upstream.totals.copy()
        if len(upstream) > 1:
            totals[LOSS] = self.river.hulls[node].least_loss(
                totals[COST], totals[HABITAT], self.price, option.least_access, option.most_access
            )
        totals[LOSS] += option.loss
        if option.removed:
            totals[COST] += self.river.cost[node]
            totals[PREFERENCE] += self.preference[node]
            return Front(totals, upstream.sets | np.array([1 << node], object))
        totals[HABITAT] *= self.river.passability[node]
        return Front(totals, upstream.sets)
