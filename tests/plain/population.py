"""Whole synthetic sea trout populations, whose truths come from projecting them.

Shares no code with the library. A fish keeps one size factor for life and does not pass it on.
Size sets eggs and the risk of being kept but not natural survival, so only fishing needs the
size classes: everything else is exact with each stage's mean eggs.
"""

import numpy as np
import pandas as pd
from plain.life_stages import life_stages, random_biology
from scipy.stats import norm

SIZE_CLASSES = 100
NUDGE = 1e-4
BURN_IN_YEARS = 15
FIRST_CAPTURE_YEAR = 2001


def eggs_at(length):
    return 10 ** (2.1023 * np.log10(length) - 2.3029)


def year_classes(rng, log_sd, shape):
    return rng.lognormal(-(log_sd**2) / 2, log_sd, shape)


def random_river(rng, growth_rate=None, mature_whitling=1.0, female_shares=None):
    biology = random_biology(rng, mature_whitling, female_shares)
    drawn = rng.uniform(0.85, 1.15)  # always drawn, so a seed gives the same later rivers
    return River(biology, growth_rate=drawn if growth_rate is None else growth_rate)


class River:
    """A population with the given egg survival, or the one that gives `growth_rate`.

    The run is every fish that comes back from sea in a year, immature whitling included.
    """

    def __init__(self, biology, growth_rate=1.0, egg_survival=None):
        self.biology, self.stages = biology, life_stages(biology)
        for name in ("before", "rate", "group", "age", "runs", "spawning", "whitling"):
            setattr(self, name, np.array([getattr(stage, name) for stage in self.stages]))
        self.by_age = [np.flatnonzero(self.age == age) for age in range(1, self.age.max() + 1)]
        self.readings = np.array([[s.reading(), s.reading(True)] for s in self.stages])
        self.female = np.where(self.whitling, *biology.female_shares)

        sizes = np.exp(biology.size_cv * norm.ppf((np.arange(SIZE_CLASSES) + 0.5) / SIZE_CLASSES))
        self.length = np.outer([stage.length for stage in self.stages], sizes / sizes.mean())
        self.weight = self.length**3
        spawns = self.spawning > 0
        self.eggs = np.zeros_like(self.length)
        self.eggs[spawns] = eggs_at(self.length[spawns]) * self.female[spawns, None]
        if egg_survival is None:
            discounted = self._along_lives(self.rate / growth_rate) / growth_rate
            egg_survival = 1 / (discounted @ self.eggs.mean(axis=1))
        self.egg_survival = egg_survival
        self.fertility = egg_survival * self.eggs.mean(axis=1)
        self.growth_rate, self.stable = self._settle(self.rate, self.fertility)
        self.run = self.stable * self.runs

    def _along_lives(self, rate):
        """For each stage, the product of the rates of the steps that lead to it."""
        product = np.ones_like(rate)
        for stages in self.by_age:
            product[stages] = product[self.before[stages]] * rate[stages]
        return product

    def _next_year(self, fish, rate, fertility):
        """With a column for each size class, the young are shared evenly among the classes."""
        after = fish[self.before] * rate
        after[0] = (fish * fertility).sum() / fish[0].size
        return after

    def _settle(self, rate, fertility):
        """Growth rate and stable structure. Averaging two years stills any endless cycle."""
        fish = self._along_lives(rate)
        if not (fish * fertility).any():
            return 0.0, np.zeros_like(fish)
        fish /= fish.sum()
        for _ in range(20_000):
            after = self._next_year(fish, rate, fertility)
            growth = after.sum()
            if np.abs(after / growth - fish).sum() < 1e-13:
                return float(growth), fish
            fish = (fish + after / growth) / 2
        raise RuntimeError("the projection did not settle")

    def _elasticity(self, steps, fertilities):
        up, down = (
            self._settle(self.rate * factor**steps, self.fertility * factor**fertilities)[0]
            for factor in np.exp([NUDGE, -NUDGE])
        )
        return np.log(up / down) / (2 * NUDGE)

    def _shortfalls(self):
        """The worst and the lasting loss to the run, against its trend, after a year of no eggs."""
        rate, fertility = self.rate / self.growth_rate, self.fertility / self.growth_rate
        fish, runs = self._next_year(self.stable, rate, 0.0), []
        for _ in range(100):
            runs.append(fish @ self.runs)
            fish = self._next_year(fish, rate, fertility)
        for _ in range(300):
            fish = (fish + self._next_year(fish, rate, fertility)) / 2
        return 1 - min(runs) / self.run.sum(), 1 - fish @ self.runs / self.run.sum()

    def _spawns_again(self):
        """Each stage's chance of a later spawning, after a skipped year or not."""
        chance = np.zeros(len(self.stages))
        for stages in reversed(self.by_age):
            onward = np.where(self.spawning[stages] > 0, 1.0, chance[stages])
            np.add.at(chance, self.before[stages], self.rate[stages] * onward)
        return chance

    def truth(self):
        first, later = self.spawning == 1, self.spawning > 1
        eggs = self.stable * self.fertility / (self.stable @ self.fertility)
        again = self._spawns_again()
        truth = {"lambda": self.growth_rate, "generation_time": 1 / self._elasticity(0, 1)}
        for group in ("freshwater", "whitling", "sea_winter", "first_spawn", "repeat_spawn"):
            fertilities = {"first_spawn": first, "repeat_spawn": later}.get(group, 0)
            truth[f"elasticity_{group}"] = self._elasticity(self.group == group, fertilities)
        truth["eggs_whitling"] = eggs[self.whitling].sum()
        truth["eggs_sea_winter"] = eggs[first & ~self.whitling].sum()
        truth["eggs_repeat"] = eggs[later].sum()
        for name, who in (("first", first), ("later", later), ("all", first | later)):
            rate = np.average(again[who], weights=self.stable[who]) if who.any() else np.nan
            truth[f"return_{name}"] = rate
        truth["worst_shortfall"], truth["lasting_shortfall"] = self._shortfalls()
        return {name: float(value) for name, value in truth.items()}

    def _fishery(self, harvest_rate, min_length, max_length, release_mortality):
        """The chances of being kept and of escaping, by stage and size class."""
        caught = harvest_rate * self.runs[:, None]
        kept = caught * ((self.length >= min_length) & (self.length <= max_length))
        return kept, 1 - kept - (caught - kept) * release_mortality

    def yields(self, harvest_rate, min_length=0, max_length=np.inf, release_mortality=0):
        """Eggs and catch against the unfished run, from the same yearly numbers of young."""
        kept, escape = self._fishery(harvest_rate, min_length, max_length, release_mortality)
        arriving = self._along_lives(escape[self.before])
        catch = arriving * kept

        def total(per_fish):
            return float((self.run @ per_fish).mean())

        return {
            "eggs_change": total(arriving * escape * self.eggs) / total(self.eggs) - 1,
            "catch": total(catch) / float(self.run.sum()),
            "catch_weight": total(catch * self.weight) / total(self.weight),
        }

    def fished(self, harvest_rate, min_length=0, max_length=np.inf, release_mortality=0):
        rule = (harvest_rate, min_length, max_length, release_mortality)
        _, escape = self._fishery(*rule)
        growth, _ = self._settle(
            self.rate[:, None] * escape[self.before], self.egg_survival * self.eggs * escape
        )
        return {"growth_ratio": growth / self.growth_rate, **self.yields(*rule)}

    def risk(self, rng, spawners, threshold, years, year_class_sd, futures):
        """The chance that a run of whole fish is under `threshold` in some year from 1 on."""
        strength = year_classes(rng, year_class_sd, (self.age.max() + 1, futures))
        fish = rng.poisson(self.stable[:, None] * spawners / self.run.sum() * strength[self.age])
        fell = np.zeros(futures, bool)
        for _ in range(years):
            after, unspent = np.empty_like(fish), np.ones(len(fish))
            young = self.fertility @ fish * year_classes(rng, year_class_sd, futures)
            after[0] = rng.poisson(young)
            # Each fish takes one fate: draw them in turn from the fish not yet placed.
            for stage, before in enumerate(self.before[1:], start=1):
                after[stage] = rng.binomial(fish[before], self.rate[stage] / unspent[before])
                fish[before] -= after[stage]
                unspent[before] -= self.rate[stage]
            fish = after
            fell |= fish[self.runs].sum(axis=0) < threshold
        return float(fell.mean())

    def survey(self, rng, n, years=1, year_class_sd=0.0):
        """Every fish in those years' runs is equally likely, so a big run gives more of them."""
        fish, runs = self.stable, []
        for strength in year_classes(rng, year_class_sd, BURN_IN_YEARS + years):
            fish = self._next_year(fish, self.rate, self.fertility * strength)
            runs.append(fish * self.runs)
        runs = np.array(runs[BURN_IN_YEARS:])
        drawn = rng.choice(runs.size, n, p=runs.ravel() / runs.sum())
        year, stage = np.unravel_index(drawn, runs.shape)
        indeterminate = rng.random(n) < self.biology.indeterminate
        return pd.DataFrame(
            {
                "year": FIRST_CAPTURE_YEAR + year,
                "age_formula": self.readings[stage, indeterminate.astype(int)],
                "length": self.length[stage, rng.integers(SIZE_CLASSES, size=n)],
                "sex": np.where(rng.random(n) < self.female[stage], "F", "M"),
            }
        )
