"""For each budget, the barriers whose removal opens the most habitat to fish from the sea."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bullhead.connectivity.hulls import River
from finnock.bullhead.connectivity.search import best_portfolio
from finnock.bullhead.connectivity.stretches import SEA, Stretches
from finnock.messages import Notes

COLUMNS = ["budget", "barriers", "cost", "habitat", "count", "exact"]
_DEFAULT_SHARES = (0.02, 0.05, 0.1, 0.25, 0.5)


def _river(stretches: Stretches, tree: pd.DataFrame) -> River:
    node_of = {SEA: 0} | {stretch: node for node, stretch in enumerate(tree["above"], 1)}
    return River(
        [0, *(node_of[stretch] for stretch in tree["below"])],
        [0.0, *stretches.habitat[tree["above"]].tolist()],
        [1.0, *tree["passability"].tolist()],
        [np.inf, *tree["cost"].where(tree["passability"] < 1).fillna(np.inf).tolist()],
    )


def _of_use(river: River, removed: set[int]) -> set[int]:
    """Without the barriers that no fish gets to, or that have nothing above them."""
    passes = [1 if node in removed else p for node, p in enumerate(river.passability)]
    access, beyond = [1.0] * len(passes), list(river.habitat)
    for node, lower in enumerate(river.below[1:], 1):
        access[node] = access[lower] * passes[node]
    for node in range(len(passes) - 1, 0, -1):
        beyond[river.below[node]] += passes[node] * beyond[node]
    return {node for node in removed if access[node] * beyond[node] > 0}


def choose_portfolios(
    stretches: Stretches, budgets: tuple[float, ...], notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each budget; and the curve of habitat against money, whose points are optima."""
    tree, total = stretches.tree, stretches.barriers["cost"].sum(min_count=1)
    if tree is None or (np.isnan(total) and not (budgets and stretches.barriers.empty)):
        if not np.isnan(total):
            notes.warn(
                "There are no portfolios: they need a tree, and this network is braided, with a "
                "barrier on one of two ways down. Keep only the main channel there."
            )
        elif budgets:
            notes.warn("bullhead.budgets is not used, as no barrier has a `cost`. Add that column.")
        return pd.DataFrame(columns=COLUMNS), pd.DataFrame(columns=["cost", "habitat"])
    names, river = ["", *tree["barrier"]], _river(stretches, tree)
    free = {node for node, cost in enumerate(river.cost) if cost == 0}
    priced = replace(
        river,
        passability=[1.0 if node in free else p for node, p in enumerate(river.passability)],
        cost=[cost or np.inf for cost in river.cost],
    )
    preference = np.exp(-min(0.7, 30 / len(names)) * np.argsort(np.argsort(names)))
    rows = []
    for budget in sorted(set(budgets or (float(f"{total * s:.2g}") for s in _DEFAULT_SHARES))):
        best = best_portfolio(priced, budget, preference)
        removed = _of_use(river, best.removed | free)
        exact = best.bound <= best.habitat * (1 + 1e-9)
        listed = ";".join(sorted(names[node] for node in removed))
        rows.append(
            (budget, listed, float(best.cost), river.reachable(removed), len(removed), exact)
        )
        if not exact:
            notes.warn(
                f"The search for a budget of {budget:g} stopped before it could prove its answer. "
                f"A better set could add {best.bound / best.habitat - 1:.2g} of its habitat at "
                "most."
            )
    return pd.DataFrame(rows, columns=COLUMNS), pd.DataFrame(priced.hulls[0]._asdict())
