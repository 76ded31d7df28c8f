"""The exact best set of barriers for a budget.

The problem is to find the removals S that maximise H(S) = Σ habitatᵢ × accessᵢ(S), with a cost C(S)
of at most the budget B. Access is the product of passabilities from the sea, with 1 for a removal.

From the headwaters down, each part of the river keeps its unbeaten (cost, habitat) pairs
(fronts.py). A large river has too many, so a Lagrangian bound thins them. Money gets a price μ, the
habitat that the budget's last unit buys, and hulls.py gives V = max over all S of H(S) − μ C(S). A
set's loss is V − (H(S) − μ C(S)), so for any set within the budget

    H(S) ≤ V + μ B − loss(S) = bound − loss(S).

Only sets with a loss of at most some slack are kept. If the best of them is within that slack of
the bound, nothing left out can beat it. Otherwise the slack grows and the search is repeated. One
dear barrier can leave the bound far off and the pairs too many. The search then branches on that
barrier, and solves the river once with it kept and once with it removed.

SciPy's `milp` solves the same problem, and checks this search in the tests, but is too slow. On the
5,000 barriers of benchmarks/bullhead_barriers.py, the search proved all ten budgets in 15 s of CPU
time. `milp`, with no gap allowed, took 52 s for three of them: it matched two in 23 s and 10 s, and
on the third was 0.6% short when stopped after 20 s. It also has no rule for ties.
"""

from dataclasses import dataclass, replace

import numpy as np

from finnock.bullhead.connectivity.fronts import HABITAT, TIE, FrontSearch, TooManyPairsError
from finnock.bullhead.connectivity.hulls import River

_MOST_BRANCHES = 100
# A river with fewer nodes is searched with all the slack at once. A larger one starts with a part.
_SMALL_RIVER = 100
_FIRST_SLACK_DIVISOR = 100
_SLACK_GROWTH = 6
# At the price itself two sets are tied. This share above or below it tells them apart.
_PRICE_NUDGE = 1e-9


@dataclass(frozen=True)
class Portfolio:
    """`bound` is the most habitat that any set could have: above `habitat` only if unproven."""

    removed: set[int]
    cost: float
    habitat: float
    bound: float


@dataclass(frozen=True)
class _Branch:
    """The sets that keep and remove these nodes' barriers. None has more habitat than `bound`."""

    bound: float
    kept: tuple[int, ...] = ()
    removed: tuple[int, ...] = ()


def _price(river: River, budget: float) -> float:
    """μ: the slope of the whole river's hull at the budget."""
    hull = river.hulls[0]
    affordable_points = int(np.searchsorted(hull.cost, budget, "right"))
    if affordable_points == len(hull.cost):
        return 0.0
    return float(hull.slopes()[affordable_points - 1])


def _bound(river: River, budget: float) -> float:
    """V + μ B."""
    price = _price(river, budget)
    return river.hulls[0].value(1, price) + price * budget


def _search(
    river: River, budget: float, preference: np.ndarray, habitat_tie: float, to_beat: float
) -> tuple[set[int], bool]:
    """The best set found, and whether no other has more habitat than both it and `to_beat`."""
    price = _price(river, budget)
    bound = _bound(river, budget)
    # Just above the price, even one of 0, the best set is within the budget.
    best = river.best_at(price * (1 + _PRICE_NUDGE) + habitat_tie / budget * TIE)
    best_habitat = river.reachable(best)
    slack = bound - max(best_habitat, to_beat)
    if len(river.below) >= _SMALL_RIVER:
        slack /= _FIRST_SLACK_DIVISOR
    while True:
        slack_with_ties = slack + 10 * habitat_tie
        search = FrontSearch(river, budget, preference, habitat_tie, price, slack_with_ties)
        try:
            front = search.front_at_sea()
        except TooManyPairsError:
            return best, False
        if len(front) and front.totals[HABITAT, -1] > best_habitat - habitat_tie:
            best = front.removed_in(-1)
            best_habitat = front.totals[HABITAT, -1]
        gap = bound - max(best_habitat, to_beat)
        if gap <= slack + habitat_tie:
            return best, True
        slack = min(gap, _SLACK_GROWTH * slack)


def _barrier_to_branch_on(river: River, budget: float) -> int:
    """The dearest of those whose removal turns on the exact price, or else the dearest of all."""
    price = _price(river, budget)
    at_higher_price = river.best_at(price * (1 + _PRICE_NUDGE))
    at_lower_price = river.best_at(price * (1 - _PRICE_NUDGE))
    marginal = at_higher_price.symmetric_difference(at_lower_price)
    removable = [node for node, cost in enumerate(river.cost) if np.isfinite(cost)]
    return max(marginal or removable, key=lambda node: river.cost[node])


def _river_left_to_decide(river: River, branch: _Branch, budget: float) -> River:
    decided = {*branch.kept, *branch.removed}
    costs = [
        np.inf if node in decided or cost > budget * (1 + TIE) else cost
        for node, cost in enumerate(river.cost)
    ]
    return replace(river, passability=river.passability_without(set(branch.removed)), cost=costs)


def best_portfolio(river: River, budget: float, preference: np.ndarray) -> Portfolio:
    """Branch and bound. Ties go to the cheaper set, then to the greater sum of `preference`."""
    habitat_tie = TIE * sum(river.habitat)
    as_it_is = river.reachable(set())
    best = Portfolio(removed=set(), cost=0, habitat=as_it_is, bound=as_it_is)
    branches = [_Branch(bound=np.inf)]
    for _ in range(_MOST_BRANCHES):
        branches = [branch for branch in branches if branch.bound > best.habitat - habitat_tie]
        if not branches:
            break
        branches.sort(key=lambda branch: branch.bound)
        branch = branches.pop()
        removed = set(branch.removed)
        budget_left = budget - river.cost_of(removed)
        if budget_left > 0:
            rest = _river_left_to_decide(river, branch, budget_left)
            bound = _bound(rest, budget_left)
            if bound < best.habitat - habitat_tie:
                continue
            also_removed, proven = _search(rest, budget_left, preference, habitat_tie, best.habitat)
            removed |= also_removed
            if not proven:
                node = _barrier_to_branch_on(rest, budget_left)
                branches.append(_Branch(bound, (*branch.kept, node), branch.removed))
                branches.append(_Branch(bound, branch.kept, (*branch.removed, node)))

        habitat = river.reachable(removed)
        cost = river.cost_of(removed)
        opens_more = habitat > best.habitat + habitat_tie
        as_much_for_less = habitat > best.habitat - habitat_tie and cost < best.cost
        if opens_more or as_much_for_less:
            best = Portfolio(removed, cost, habitat, bound=habitat)
    open_bounds = [branch.bound for branch in branches]
    return replace(best, bound=max([best.habitat, *open_bounds]))
