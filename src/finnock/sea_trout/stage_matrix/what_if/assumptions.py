"""How λ and the ranking of rivers depend on what is imposed."""

import numpy as np
import pandas as pd

from finnock.matrix import analyse
from finnock.sea_trout.settings import Assumptions, Rates
from finnock.sea_trout.stage_matrix.transitions import LifeCycle, imposed_rates, life_cycles

BREAK_EVEN = ("freshwater_mortality", "sea_mortality", "egg_survival")
# Each round narrows the search for a break-even value 200 times.
_SEARCH_ROUNDS = 5
_SEARCH_POINTS = 201
_RANKINGS = [
    "assumption",
    "value",
    "lowest_lambda",
    "highest_lambda",
    "rivers_growing",
    "rank_correlation",
    "largest_rank_move",
]


def break_even(cycle: LifeCycle, rates: Rates, assumption: str) -> float:
    """The value from 0 to 1 that gives λ = 1, and so R0 = 1; NaN if none does."""
    low = 0.0
    high = 1.0
    for _ in range(_SEARCH_ROUNDS):
        values = np.linspace(low, high, _SEARCH_POINTS)
        # R0 is NaN only where a stage is never left, and then grows without bound.
        growing = ~(cycle.observed(rates, **{assumption: values}).r0() < 1)
        crossing = np.flatnonzero(growing[1:] != growing[:-1])
        if not len(crossing):
            return np.nan
        low, high = values[crossing[0] : crossing[0] + 2]
    return (low + high) / 2


def vary_assumptions(transitions: pd.DataFrame, settings: Assumptions) -> dict[str, pd.DataFrame]:
    """Each assumption is given the same value in all rivers, while the others stay as set."""
    rows = []
    break_evens = []
    usual_lambdas = {}
    for river, cycle in life_cycles(transitions).items():
        rates = settings.rates_of(river)
        imposed = imposed_rates(rates)
        usual_lambdas[river] = analyse(cycle.model(rates)).growth_rate
        for assumption, listed in settings.ranges:
            values = np.array([imposed[assumption], *sorted(set(listed))], float)
            lambdas = cycle.observed(rates, **{assumption: values}).growth_rates()
            # As a change from the river's own λ, so that its own value gives that exactly.
            for value, change in zip(values[1:], lambdas[1:] - lambdas[0], strict=True):
                rows.append((river, assumption, value, usual_lambdas[river] + change))
        for name in BREAK_EVEN:
            break_evens.append((river, name, imposed[name], break_even(cycle, rates, name)))
    table = pd.DataFrame(rows, columns=["river", "assumption", "value", "lambda"])
    table["lambda"] = table["lambda"].astype(float)
    by_case = table.groupby(["assumption", "value"])["lambda"]
    table["rank"] = by_case.rank(method="min", ascending=False).astype(int)
    return {
        "assumptions": table,
        "rankings": _rankings(table, usual_lambdas),
        "break_even": pd.DataFrame(
            break_evens, columns=["river", "assumption", "imposed", "break_even"]
        ),
    }


def _rankings(table: pd.DataFrame, usual_lambdas: dict[str, float]) -> pd.DataFrame:
    """For each value of each assumption, how far the rivers' order departs from the usual one."""
    rank_of_river = pd.Series(usual_lambdas, dtype=float).rank(method="min", ascending=False)
    rows = []
    for (assumption, value), case in table.groupby(["assumption", "value"], sort=False):
        usual_ranks = case["river"].map(rank_of_river)
        rows.append(
            {
                "assumption": assumption,
                "value": value,
                "lowest_lambda": case["lambda"].min(),
                "highest_lambda": case["lambda"].max(),
                "rivers_growing": (case["lambda"] >= 1).sum(),
                "rank_correlation": _agreement(case["rank"], usual_ranks),
                "largest_rank_move": (case["rank"] - usual_ranks).abs().max(),
            }
        )
    return pd.DataFrame(rows, columns=_RANKINGS)


def _agreement(ranks: pd.Series, usual: pd.Series) -> float:
    return ranks.corr(usual) if min(ranks.nunique(), usual.nunique()) > 1 else np.nan
