"""The management tables, shaped for the plate and the comparison page."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

CAUSES = {
    "route": "the route to first spawning",
    "first_eggs": "the eggs of first spawners",
    "spawner_survival": "survival after spawning",
    "repeat_eggs": "the eggs of repeat spawners",
    "own_rates": "the rates set for this river",
}
NAMES = {
    "lambda": "λ",
    "r0": "R0",
    "generation_time": "generation time (years)",
    "e_freshwater": "share of λ: fresh water",
    "e_whitling": "share of λ: whitling",
    "e_sea_winter": "share of λ: sea winters",
    "e_first_spawn": "share of λ: first spawning",
    "e_repeat_spawn": "share of λ: repeat spawning",
    "e_min_life_history": "share of λ: shortest life",
    "freshwater_mortality": "mortality in fresh water",
    "sea_mortality": "mortality at sea",
    "egg_survival": "egg survival",
    "indeterminate_spawning": "indeterminate marks that were spawnings",
}
LEAST_CATCH_KEPT = 0.5


def named(table: pd.DataFrame, column: str) -> pd.DataFrame:
    return table.assign(**{column: table[column].map(NAMES)})


def growth_limits(intervals: pd.DataFrame) -> pd.DataFrame:
    """river, low and high of λ, from resampling whole fish."""
    return intervals.loc[intervals["quantity"] == "lambda", ["river", "low", "high"]]


def best_slots(slot_map: pd.DataFrame) -> pd.DataFrame:
    """For each river, the slot with the highest λ that keeps at least half of the catch."""
    unlimited = slot_map[(slot_map["min_length"] == 0) & slot_map["max_length"].isna()]
    allowed = slot_map[slot_map["catch_kept"] >= LEAST_CATCH_KEPT]
    best = allowed.loc[allowed.groupby("river", sort=False)["lambda"].idxmax()]
    slots = [
        _slot(low, high) for low, high in zip(best["min_length"], best["max_length"], strict=True)
    ]
    without = best["river"].map(unlimited.set_index("river")["lambda"])
    return best.assign(slot=slots, lambda_without_limits=without)


def _slot(low: float, high: float) -> str:
    if np.isnan(high):
        return f"{low:g} mm and over" if low else "any size"
    return f"{low:g} to {high:g} mm" if low else f"up to {high:g} mm"


def _slot_grid(slot_map: pd.DataFrame, value: str) -> pd.DataFrame:
    grid = slot_map.fillna({"max_length": np.inf}).pivot(
        index="min_length", columns="max_length", values=value
    )
    return grid.rename(index=_limit, columns=_limit)


def _limit(length: float) -> str:
    return f"{length:g}" if 0 < length < np.inf else "none"


def shared_content() -> dict[str, Any]:
    return {"causes": CAUSES, "names": NAMES, "named": named}


def plate_content(own: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    """`own` holds one river's rows of each table."""
    difference = own["differences"].iloc[0]
    return shared_content() | {
        "limits": growth_limits(own["intervals"]).iloc[0],
        "slot_rates": _slot_grid(own["slot_map"], "lambda"),
        "slot_catches": _slot_grid(own["slot_map"], "catch_kept"),
        "best_slot": best_slots(own["slot_map"]).iloc[0],
        "difference": difference,
        "contributions": pd.DataFrame(
            {"cause": CAUSES.values(), "contribution": difference[list(CAUSES)].to_numpy(float)}
        )[: None if difference["own_rates"] else -1],
        "check": own["sample_checks"].iloc[0],
        "outlook": own["outlook"].iloc[0],
    }
