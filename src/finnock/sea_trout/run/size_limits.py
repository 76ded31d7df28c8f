"""Which minimum, maximum or slot limit keeps the most eggs for a given catch."""

import numpy as np
import pandas as pd

from finnock.sea_trout.run.fishing import Rules, effects
from finnock.sea_trout.run.lives import Run
from finnock.sea_trout.settings import SlotMap

KINDS = ("minimum", "maximum", "slot")
MEASURES = {"fish": "catch", "weight": "catch_weight"}
CATCH_SHARES = (0.25, 0.5, 0.75)
_RULER_MM = 10
_PERCENTILES = np.linspace(0.025, 0.975, 39)
_CELLS_AT_ONCE = 2_000_000


def lengths_to_try(run: Run, fishery: SlotMap) -> np.ndarray:
    """Whole centimetres, closest together where the fish are."""
    if fishery.lengths:
        return np.unique(fishery.lengths)
    lengths = np.quantile(
        run.lives.length, _PERCENTILES, weights=run.weights[0], method="inverted_cdf"
    )
    return np.unique(_RULER_MM * np.round(lengths / _RULER_MM))


def rules_of(fishery: SlotMap, shortest: np.ndarray | float, longest: np.ndarray | float) -> Rules:
    return Rules(fishery.harvest_rate, fishery.release_mortality, shortest, longest)


def try_limits(run: Run, fishery: SlotMap, current_rate: float) -> pd.DataFrame:
    """Every pair of limits with its effects. The first row has no limits; none is 0 or infinity."""
    lengths = lengths_to_try(run, fishery)
    pairs = np.array(
        [(low, high) for low in (0, *lengths) for high in (np.inf, *lengths) if low < high]
    )
    blocks = np.array_split(pairs, -(-len(pairs) * len(run.lives) // _CELLS_AT_ONCE))
    found = [
        pd.DataFrame(effects(run, rules_of(fishery, block[:, :1], block[:, 1:]), current_rate))
        for block in blocks
        if len(block)
    ]
    has_minimum, has_maximum = pairs[:, 0] > 0, np.isfinite(pairs[:, 1])
    kinds = np.array(["none", *KINDS])[has_minimum + 2 * has_maximum]
    limits = pd.DataFrame({"kind": kinds, "min_length": pairs[:, 0], "max_length": pairs[:, 1]})
    return limits.join(pd.concat(found, ignore_index=True))


def frontier(tried: pd.DataFrame) -> pd.DataFrame:
    """All single limits, and the slots that no other slot beats in both catch and eggs."""
    slots = tried[tried["kind"] == "slot"]
    marked = tried.copy()
    for measure, catch in MEASURES.items():
        eggs = slots.sort_values([catch, "eggs_change"], ascending=False)["eggs_change"]
        unbeaten = eggs.index[eggs > eggs.cummax().shift(fill_value=-np.inf)]
        marked[f"frontier_by_{measure}"] = (tried["kind"] != "slot") | tried.index.isin(unbeaten)
    return marked[marked["frontier_by_fish"] | marked["frontier_by_weight"]]


def best_of_each_kind(tried: pd.DataFrame) -> pd.DataFrame:
    """For each measure, share of the catch without limits, and kind: the limit that keeps at
    least that catch and leaves the most eggs."""
    kinds, eggs = tried["kind"].to_numpy(), tried["eggs_change"].to_numpy()
    chosen = []
    for measure, column in MEASURES.items():
        catch = tried[column].to_numpy()
        for share in CATCH_SHARES:
            enough = (catch >= share * catch[0]) & (catch > 0) & np.isfinite(eggs)
            for kind in KINDS:
                if len(rows := np.flatnonzero(enough & (kinds == kind))):
                    chosen.append((measure, share, rows[eggs[rows].argmax()]))
    keys = pd.DataFrame(chosen, columns=["measure", "catch_share", "rule"]).astype({"rule": int})
    return keys.join(tried, on="rule")


def egg_cost(found: dict[str, np.ndarray], unfished: np.ndarray, measure: str) -> np.ndarray:
    """The share of eggs lost for each share of the run kept, which evens out unequal catches."""
    catch = found[MEASURES[measure]]
    return (unfished - found["eggs_change"]) / np.where(catch > 0, catch, np.nan)
