"""Each modelled river's fish to the tables of the run's life cycle, with their limits."""

from collections.abc import Hashable, Sequence
from itertools import product

import numpy as np
import pandas as pd

from finnock.messages import Notes, counted
from finnock.sea_trout.growth.histories import eggs_at_length
from finnock.sea_trout.run import life_cycle, projection, size_limits
from finnock.sea_trout.run.fishing import Rules, effects
from finnock.sea_trout.run.limits import KeyResampler, Resampler
from finnock.sea_trout.run.lives import Lives, Run, winters_before_spawning
from finnock.sea_trout.scales.reading import SPAWNING
from finnock.sea_trout.settings import RunSettings
from finnock.study.seeds import random_stream

FEWEST_YEARS = 3
QUANTITIES = (
    *("generation_time", *life_cycle.ELASTICITIES, *life_cycle.EGG_SHARES),
    *(*life_cycle.RETURN_RATES, "worst_shortfall", "lasting_shortfall"),
)
EFFECTS = ("growth_ratio", "eggs_change", "catch", "catch_weight")
_ENDS = ("", "_low", "_high")
Row = dict[str, object]


def _spread(*names: str) -> list[str]:
    return [name + end for name in names for end in _ENDS]


_LIMITS = ["kind", "min_length", "max_length"]
COLUMNS = {
    "run": ["n", "measured", "years", "marks_recorded", *_spread(*QUANTITIES), "worst_year"],
    "run_histories": [
        *("age_formula", "smolt_age", "winters_before_spawning", "spawning", "total_age", "n"),
        *("fish_share", *_spread("egg_share")),
    ],
    "run_shortfalls": ["year", *_spread("shortfall")],
    "run_scenarios": ["scenario", *_spread(*EFFECTS)],
    "run_frontier": [*_LIMITS, *EFFECTS, "frontier_by_fish", "frontier_by_weight"],
    "run_size_limits": [
        *("measure", "catch_share", *_LIMITS, *_spread(*EFFECTS, "egg_cost", "extra_cost")),
        "verdict",
    ],
    "run_risk": ["growth_rate", "year_class_sd", "spawners", "threshold", "years", "chance_below"],
}


def _resampler(fish: pd.DataFrame, replicates: int, stream: np.random.Generator) -> Resampler:
    if "key_weight" not in fish or (fish["key_weight"] == 1).all():
        return Resampler(len(fish), replicates, stream)
    classes, weights = fish[["length_class", "key_weight"]].to_numpy(float).T
    return KeyResampler(classes, weights, replicates, stream)


class RiverAnalysis:
    """Resamples one river once for all its estimates, so that they can be compared in pairs."""

    def __init__(self, river: str, fish: pd.DataFrame, settings: RunSettings, seed: int) -> None:
        self.river, self.fish, self.settings, self.seed = river, fish, settings, seed
        eggs = eggs_at_length(fish["length"].to_numpy(float), settings.fecundity_of(river))
        self.lives = Lives(fish, eggs, settings)
        stream = random_stream(seed, "the run", river)
        self.resampler = _resampler(fish, settings.bootstrap.replicates, stream)
        self.whole = Run(self.lives, self.resampler.whole())
        self.horizon = max(12, 2 * int(self.lives.years.max()))
        self.tried = size_limits.try_limits(
            self.whole, settings.slot_map, settings.current_harvest_rate
        )
        self.best = size_limits.best_of_each_kind(self.tried).to_dict("records")
        self.cheapest = self._cheapest()
        keys = list(self._estimate(self.whole))
        found = self.resampler.with_limits(
            lambda weights: np.array(list(self._estimate(Run(self.lives, weights)).values())),
            settings.bootstrap.level,
        )
        self.found = dict(zip(keys, found, strict=True))

    def _limit_effects(self, run: Run) -> list[dict[str, np.ndarray]]:
        fishery, current = self.settings.slot_map, self.settings.current_harvest_rate
        slots = {(row["min_length"], row["max_length"]) for row in self.best}
        found = {s: effects(run, size_limits.rules_of(fishery, *s), current) for s in slots}
        unfished = effects(run, Rules(0, 0, 0, np.inf), current)["eggs_change"]
        own = [found[row["min_length"], row["max_length"]] for row in self.best]
        return [
            each | {"egg_cost": size_limits.egg_cost(each, unfished, row["measure"])}
            for each, row in zip(own, self.best, strict=True)
        ]

    def _cheapest(self) -> list[int]:
        """For each of the best limits, which of its rivals for the same catch costs least."""
        costs = [found["egg_cost"][0] for found in self._limit_effects(self.whole)]
        aims = [(row["measure"], row["catch_share"]) for row in self.best]
        return [
            min((i for i, other in enumerate(aims) if other == aim), key=costs.__getitem__)
            for aim in aims
        ]

    def _estimate(self, run: Run) -> dict[Hashable, np.ndarray]:
        found: dict[Hashable, np.ndarray] = {}
        short = projection.shortfalls(run, self.horizon)
        river = life_cycle.life_cycle(run) | {"worst_shortfall": short.max(axis=0)}
        river["lasting_shortfall"] = 1 / river["generation_time"]
        found |= {("river", name): values for name, values in river.items()}
        found |= {(year, "shortfall"): values for year, values in enumerate(short, 1)}
        shares = zip(self.lives.formulas, life_cycle.history_egg_shares(run), strict=True)
        found |= {(formula, "egg_share"): values for formula, values in shares}
        for name, rule in self.settings.scenarios.items():
            own = effects(run, Rules.of(rule), self.settings.current_harvest_rate)
            found |= {(("scenario", name), effect): values for effect, values in own.items()}
        limits = self._limit_effects(run)
        for index, own in enumerate(limits):
            own = own | {"extra_cost": own["egg_cost"] - limits[self.cheapest[index]]["egg_cost"]}
            found |= {(("limit", index), effect): values for effect, values in own.items()}
        return found

    def _row(self, subject: Hashable, names: Sequence[str]) -> Row:
        values = [value for name in names for value in self.found[subject, name]]
        return dict(zip(_spread(*names), values, strict=True))

    def tables(self) -> dict[str, list[Row]]:
        years = range(1, self.horizon + 1)
        short = [self.found[year, "shortfall"][0] for year in years]
        sample = {
            "n": len(self.lives),
            "measured": round(self.whole.weights.sum()),
            "marks_recorded": int(self.lives.marks_recorded.sum()),
            "years": self.fish["year"].nunique(),
        }
        worst_year = {"worst_year": 1 + int(np.nan_to_num(short).round(12).argmax())}
        return {
            "run": [sample | self._row("river", QUANTITIES) | worst_year | self._unseen_returns()],
            "run_histories": self._histories(),
            "run_shortfalls": [{"year": y} | self._row(y, ["shortfall"]) for y in years],
            "run_scenarios": [
                {"scenario": name} | self._row(("scenario", name), EFFECTS)
                for name in self.settings.scenarios
            ],
            "run_frontier": size_limits.frontier(self.tried).to_dict("records"),
            "run_size_limits": [self._size_limit(index) for index in range(len(self.best))],
            "run_risk": self._risks(),
        }

    def _unseen_returns(self) -> Row:
        """No resample holds a return that the sample lacks, so the binomial gives that limit."""
        spawning, tail = (
            self.lives.spawning[self.lives.marks_recorded],
            (1 - self.settings.bootstrap.level) / 2,
        )
        spawners = ((spawning == 1).sum(), (spawning > 1).sum(), len(spawning))
        return {
            f"{name}_high": 1 - tail ** (1 / count)
            for name, count in zip(life_cycle.RETURN_RATES, spawners, strict=True)
            if self.found["river", name][0] == 0
        }

    def _histories(self) -> list[Row]:
        lives = self.lives
        counts = np.bincount(lives.history)
        shares = np.bincount(lives.history, self.whole.fish_shares[0])
        return [
            {
                "age_formula": formula,
                "smolt_age": reading.smolt_age,
                "winters_before_spawning": winters_before_spawning(reading),
                "spawning": reading.marks.count(SPAWNING) + 1,
                "total_age": reading.total_age,
                "n": counts[index],
                "fish_share": shares[index],
                **self._row(formula, ["egg_share"]),
            }
            for index, (formula, reading) in enumerate(
                zip(lives.formulas, lives.readings, strict=True)
            )
        ]

    def _size_limit(self, index: int) -> Row:
        clearly_dearer = self.found[("limit", index), "extra_cost"][1] > 1e-9
        verdict = "worse" if clearly_dearer else "not clearly worse"
        return (
            self.best[index]
            | self._row(("limit", index), (*EFFECTS, "egg_cost", "extra_cost"))
            | {"verdict": "best" if self.cheapest[index] == index else verdict}
        )

    def _risks(self) -> list[Row]:
        risk, options = self.settings.risk, self.settings.projection
        if risk is None or np.isnan(self.whole.egg_shares).any():
            return []
        rows: list[Row] = []
        for rate, spread in product(risk.growth_rate, risk.year_class_sd):
            stream = random_stream(self.seed, "risk", self.river)
            runs = (Run(self.lives, weights) for weights in self.resampler.resamples())
            below = [projection.falls_below(run, rate, spread, options, stream) for run in runs]
            stated = {"growth_rate": rate, "year_class_sd": spread, **options.model_dump()}
            rows.append(stated | {"chance_below": np.concatenate(below).mean()})
        return rows


def analyse_runs(
    fish: pd.DataFrame, rivers: Sequence[str], settings: RunSettings, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    """The tables of COLUMNS. A limit that a rule does not have is empty."""
    rows: dict[str, list[Row]] = {name: [] for name in COLUMNS}
    by_river = fish.groupby("river")
    for river in rivers:
        analysis = RiverAnalysis(river, by_river.get_group(river), settings, seed)
        _warn(analysis, notes)
        for name, own in analysis.tables().items():
            rows[name] += [{"river": river} | row for row in own]
    none = {"min_length": {0: np.nan}, "max_length": {np.inf: np.nan}}
    return {
        name: pd.DataFrame(rows[name], columns=["river", *columns]).replace(none)
        for name, columns in COLUMNS.items()
    }


def _warn(analysis: RiverAnalysis, notes: Notes) -> None:
    river, years = analysis.river, analysis.fish["year"].nunique()
    if years < FEWEST_YEARS:
        notes.warn(
            f"{river}: its fish come from {counted(years, 'year')}. One strong year class can then "
            f"pass for the river's way of life, and the limits do not cover that. Pool at least "
            f"{FEWEST_YEARS} years.",
            river,
        )
    if np.isnan(analysis.whole.egg_shares).any():
        notes.warn(
            f"{river}: none of its fish lays eggs under sea_trout.egg_weights and "
            "sea_trout.mature_whitling, so its life cycle cannot be estimated.",
            river,
        )
    elif analysis.lives.sex is not None and not (analysis.lives.sex != "").any():
        notes.warn(
            f"{river}: sex was not recorded, so all its fish count as females.",
            river,
        )
