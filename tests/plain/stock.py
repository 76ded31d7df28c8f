"""A stock with a known Ricker curve, simulated year by year. It shares no code with finnock."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

AGES = {3: 0.3, 4: 0.5, 5: 0.2}


@dataclass(frozen=True)
class Stock:
    alpha: float
    beta: float
    survival: float
    sigma: float = 0.35
    phi: float = 0.3

    def lasting_yield(self, spawners):
        recruits = self.alpha * spawners * np.exp(-self.beta * spawners)
        return recruits - (1 - self.survival) * spawners

    def s_msy(self):
        """By trying every stock."""
        tried = np.linspace(0, 1 / self.beta, 100_001)
        return tried[self.lasting_yield(tried).argmax()]

    def history(self, rates, stream):
        """For each year, the fish by age, the repeat spawners and the spawners."""
        coming = {year: dict.fromkeys(AGES, self.s_msy() / 2) for year in range(len(rates) + 6)}
        spawners, luck, rows = self.s_msy(), 0.0, []
        for year, rate in enumerate(rates):
            repeats = self.survival * spawners
            run = sum(coming[year].values()) + repeats
            spawners = run * (1 - rate)
            luck = self.phi * luck + stream.normal(0, self.sigma)
            recruits = self.alpha * spawners * math.exp(luck - self.beta * spawners)
            shares = stream.dirichlet(60 * np.array(list(AGES.values())))
            for age, share in zip(AGES, shares, strict=True):
                coming[year + age][age] = recruits * share
            rows.append({**coming[year], "repeats": repeats, "spawners": spawners, "run": run})
        return pd.DataFrame(rows)

    def records(self, river, years, stream, count_error=0.15):
        """The runs and ages tables of a fishery that eases or grows over the years."""
        first, last = stream.permutation([stream.uniform(0.45, 0.65), stream.uniform(0.05, 0.2)])
        true = self.history([first] * 15 + list(np.linspace(first, last, years)), stream)[15:]
        true.index = 1981 + np.arange(years)
        runs = pd.DataFrame(
            {
                "river": river,
                "year": true.index,
                "spawners": true["spawners"] * stream.lognormal(0, count_error, years),
                "harvest": (true["run"] - true["spawners"]) * stream.lognormal(0, 0.1, years),
            }
        )
        classes = [*((age, "no") for age in AGES), (5, "yes")]
        ages = [
            (river, year, age, before, count)
            for year, fish in true[[*AGES, "repeats"]].iterrows()
            for (age, before), count in zip(
                classes, stream.multinomial(80, fish / fish.sum()), strict=True
            )
        ]
        return runs, pd.DataFrame(ages, columns=["river", "year", "age", "spawned_before", "count"])


def random_stock(stream):
    alpha, size = stream.lognormal(math.log(3), 0.25), stream.lognormal(math.log(8000), 0.4)
    return Stock(alpha, 1 / size, stream.uniform(0.1, 0.3))
