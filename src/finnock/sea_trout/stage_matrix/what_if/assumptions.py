"""How λ and the ranking of rivers depend on what is imposed."""

import numpy as np
import pandas as pd

from finnock.matrix import analyse
from finnock.sea_trout.settings import Assumptions, Rates
from finnock.sea_trout.stage_matrix.transitions import LifeCycle, imposed_rates, life_cycles

BREAK_EVEN = ("freshwater_mortality", "sea_mortality", "egg_survival")


def break_even(cycle: LifeCycle, rates: Rates, assumption: str) -> float:
    """The value from 0 to 1 that gives λ = 1, and so R0 = 1; NaN if none does."""
    low, high = 0.0, 1.0
    for _ in range(5):
        values = np.linspace(low, high, 201)
        # R0 is NaN only where a stage is never left, and then grows without bound.
        growing = ~(cycle.observed(rates, **{assumption: values}).r0() < 1)
        crossing = np.flatnonzero(growing[1:] != growing[:-1])
        if not len(crossing):
            return np.nan
        low, high = values[crossing[0] : crossing[0] + 2]
    return (low + high) / 2


def vary_assumptions(transitions: pd.DataFrame, settings: Assumptions) -> dict[str, pd.DataFrame]:
    """Each assumption is given the same value in all rivers, while the others stay as set."""
    rows, evens, base = [], [], {}
    for river, cycle in life_cycles(transitions).items():
        rates = settings.rates_of(river)
        imposed, base[river] = imposed_rates(rates), analyse(cycle.model(rates)).growth_rate
        for assumption, listed in settings.ranges:
            values = np.array([imposed[assumption], *sorted(set(listed))], float)
            found = cycle.observed(rates, **{assumption: values}).growth_rates()
            # As a change from the river's own λ, so that its own value gives that exactly.
            rows += [
                (river, assumption, v, base[river] + (rate - found[0]))
                for v, rate in zip(values[1:], found[1:], strict=True)
            ]
        evens += [
            (river, name, imposed[name], break_even(cycle, rates, name)) for name in BREAK_EVEN
        ]
    table = pd.DataFrame(rows, columns=["river", "assumption", "value", "lambda"]).astype(
        {"lambda": float}
    )
    table["rank"] = (
        table.groupby(["assumption", "value"])["lambda"]
        .rank(method="min", ascending=False)
        .astype(int)
    )
    usual = table["river"].map(pd.Series(base, dtype=float).rank(method="min", ascending=False))
    rankings = [
        (
            *case,
            group["lambda"].min(),
            group["lambda"].max(),
            (group["lambda"] >= 1).sum(),
            _agreement(group["rank"], usual[group.index]),
            (group["rank"] - usual[group.index]).abs().max(),
        )
        for case, group in table.groupby(["assumption", "value"], sort=False)
    ]
    columns = [
        "assumption",
        "value",
        "lowest_lambda",
        "highest_lambda",
        "rivers_growing",
        "rank_correlation",
        "largest_rank_move",
    ]
    return {
        "assumptions": table,
        "rankings": pd.DataFrame(rankings, columns=columns),
        "break_even": pd.DataFrame(evens, columns=["river", "assumption", "imposed", "break_even"]),
    }


def _agreement(ranks: pd.Series, usual: pd.Series) -> float:
    return ranks.corr(usual) if min(ranks.nunique(), usual.nunique()) > 1 else np.nan
