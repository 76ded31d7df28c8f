"""Which minimum, maximum or slot limit keeps the most eggs for a given catch."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.sea_trout.run.fishing import NO_FISHING, Rules, effects
from finnock.sea_trout.run.lives import Run
from finnock.sea_trout.settings import FishingRules, SlotMap

KINDS = ("minimum", "maximum", "slot")
MEASURES = {"fish": "catch", "weight": "catch_weight"}
CATCH_SHARES = (0.25, 0.5, 0.75)
_RULER_MM = 10
_PERCENTILES = np.linspace(0.025, 0.975, 39)
_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class SizeLimit:
    """The best limit (mm) of its kind that keeps `catch_share` of the catch without limits."""

    measure: str
    catch_share: float
    kind: str
    min_length: float
    max_length: float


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
    block_count = math.ceil(len(pairs) * len(run.lives) / _CELLS_AT_ONCE)
    block_effects = []
    for block in np.array_split(pairs, min(block_count, len(pairs))):
        rules = rules_of(fishery, shortest=block[:, :1], longest=block[:, 1:])
        block_effects.append(pd.DataFrame(effects(run, rules, current_rate)))

    shortest, longest = pairs.T
    has_minimum = shortest > 0
    has_maximum = np.isfinite(longest)
    kinds = np.select(
        [has_minimum & has_maximum, has_minimum, has_maximum],
        ["slot", "minimum", "maximum"],
        default="none",
    )
    limits = pd.DataFrame({"kind": kinds, "min_length": shortest, "max_length": longest})
    return limits.join(pd.concat(block_effects, ignore_index=True))


def frontier(tried: pd.DataFrame) -> pd.DataFrame:
    """All single limits, and the slots that no other slot beats in both catch and eggs."""
    is_slot = tried["kind"] == "slot"
    marked = tried.copy()
    for measure, catch in MEASURES.items():
        by_falling_catch = tried[is_slot].sort_values([catch, "eggs_change"], ascending=False)
        eggs = by_falling_catch["eggs_change"]
        most_eggs_at_larger_catch = eggs.cummax().shift(fill_value=-np.inf)
        unbeaten = eggs.index[eggs > most_eggs_at_larger_catch]
        marked[f"frontier_by_{measure}"] = ~is_slot | tried.index.isin(unbeaten)
    return marked[marked["frontier_by_fish"] | marked["frontier_by_weight"]]


def best_of_each_kind(tried: pd.DataFrame) -> list[SizeLimit]:
    """For each measure, share and kind: the limit that keeps that catch and leaves most eggs."""
    kinds = tried["kind"].to_numpy()
    eggs = tried["eggs_change"].to_numpy()
    slots = tried[["min_length", "max_length"]].to_numpy()
    best_limits = []
    for measure, column in MEASURES.items():
        catch = tried[column].to_numpy()
        catch_without_limits = catch[0]
        for share in CATCH_SHARES:
            keeps_enough = (catch >= share * catch_without_limits) & (catch > 0) & np.isfinite(eggs)
            for kind in KINDS:
                candidates = np.flatnonzero(keeps_enough & (kinds == kind))
                if len(candidates):
                    shortest, longest = slots[candidates[eggs[candidates].argmax()]]
                    best_limits.append(SizeLimit(measure, share, kind, shortest, longest))
    return best_limits


def limit_effects(
    run: Run, limits: list[SizeLimit], settings: FishingRules
) -> list[dict[str, np.ndarray]]:
    """Each limit's `effects` with its egg cost and gain, as [variant].

    egg_cost = (eggs without fishing − eggs under the limit) / catch. It is the share of eggs lost
    for each share of the run kept, which evens out unequal catches.

    eggs_gain = eggs under the limit / eggs in the same fishery without limits − 1.
    """
    current_rate = settings.current_harvest_rate
    unfished_eggs = effects(run, NO_FISHING, current_rate)["eggs_change"]
    any_size = rules_of(settings.slot_map, shortest=0, longest=np.inf)
    unlimited_eggs = 1 + effects(run, any_size, current_rate)["eggs_change"]
    unlimited_eggs[unlimited_eggs <= 0] = np.nan
    # One slot is often the best for several aims, and is worked out only once.
    effects_by_rules: dict[Rules, dict[str, np.ndarray]] = {}
    rows = []
    for limit in limits:
        rules = rules_of(settings.slot_map, limit.min_length, limit.max_length)
        if rules not in effects_by_rules:
            effects_by_rules[rules] = effects(run, rules, current_rate)
        fished = effects_by_rules[rules]
        catch = fished[MEASURES[limit.measure]]
        egg_cost = (unfished_eggs - fished["eggs_change"]) / np.where(catch > 0, catch, np.nan)
        eggs_gain = (1 + fished["eggs_change"]) / unlimited_eggs - 1
        rows.append(fished | {"egg_cost": egg_cost, "eggs_gain": eggs_gain})
    return rows


def cheapest_rivals(run: Run, limits: list[SizeLimit], settings: FishingRules) -> list[int]:
    """For each limit: which of those for the same catch, itself included, costs fewest eggs."""
    costs = [row["egg_cost"][0] for row in limit_effects(run, limits, settings)]
    aims = [(limit.measure, limit.catch_share) for limit in limits]
    cheapest = []
    for aim in aims:
        rivals = [index for index, rival_aim in enumerate(aims) if rival_aim == aim]
        cheapest.append(min(rivals, key=lambda index: costs[index]))
    return cheapest
