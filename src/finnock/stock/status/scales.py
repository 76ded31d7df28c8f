"""What the sea trout branch's result tables give a stock: ages, and eggs per spawner."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.stock.inputs.ages import by_sea_age, by_total_age
from finnock.stock.uncertain import Z

FEWEST_FISH = 20


def renamed(table: pd.DataFrame, rivers: Iterable[str], names: Mapping[str, str]) -> pd.DataFrame:
    """The survey's rivers as the stock's tables call them: by code or by name, in any case."""
    stock_spelling = {river.casefold(): river for river in rivers}
    by_code = {}
    for code, name in names.items():
        if name.casefold() in stock_spelling:
            by_code[code.casefold()] = stock_spelling[name.casefold()]
    spelling = by_code | stock_spelling
    in_stock = [spelling.get(str(river).casefold(), "") for river in table["river"]]
    return table.assign(river=pd.Series(in_stock, table.index, dtype=str))


@dataclass(frozen=True)
class Survey:
    """`fish` has each fish's eggs at capture, and the weight that it has in the run."""

    fish: pd.DataFrame

    @classmethod
    def of(cls, fish: pd.DataFrame, histories: pd.DataFrame, mature_whitling: float) -> "Survey":
        eggs = histories[["river", "id", "year", "age", "eggs"]].rename(
            columns={"age": "total_age"}
        )
        keys = ["river", "id", "year", "total_age"]
        fish = fish.merge(eggs.drop_duplicates(keys), on=keys, how="left")
        fish["eggs"] *= np.where(fish["sea_age"] == 0, mature_whitling, 1)
        return cls(fish.assign(count=fish.get("key_weight", 1.0)))

    def ages(self, river: str) -> pd.DataFrame:
        return by_total_age(self._aged_fish(river))

    def sea_ages(self, river: str) -> pd.DataFrame:
        return by_sea_age(self._aged_fish(river).dropna(subset="sea_age"))

    def _aged_fish(self, river: str) -> pd.DataFrame:
        """A scale counts from hatching, a year after the parents' run."""
        fish = self.fish[self.fish["river"] == river]
        fish = fish.assign(
            age=fish["total_age"] + 1,
            count=fish["count"] / fish["count"].mean(),
            spawned_before=fish["spawning_marks"] > 0,
            repeats_recorded=fish["marks_recorded"].astype(bool),
        )
        return fish if len(fish) >= FEWEST_FISH else fish[:0]

    def eggs_per_spawner(self, river: str, notes: Notes) -> tuple[float, float, float] | None:
        """The weighted mean m of eggs x over both sexes, with its 95% limits.

        Those are m exp(±1.96 e), with relative error e = √Σ(w (x - m))² / (m Σw) for weights w.
        """
        fish = self.fish[self.fish["river"] == river].dropna(subset="eggs")
        if len(fish) < FEWEST_FISH:
            return None
        sexed = fish[fish["sex"].isin(["F", "M"])]
        if len(sexed) >= FEWEST_FISH and sexed["sex"].nunique() == 2:
            eggs = sexed["eggs"].where(sexed["sex"] == "F", 0.0)
            weights = sexed["count"]
        else:
            eggs = fish["eggs"] / 2
            weights = fish["count"]
            notes.warn(
                f"{river}: the survey has too few sexed fish, so half the spawners are taken to "
                "be female. Give stock.eggs_per_spawner if you know better.",
                river,
            )
        mean = np.average(eggs, weights=weights)
        if not mean > 0:
            return None
        error = np.sqrt(((weights * (eggs - mean)) ** 2).sum()) / weights.sum() / mean
        return mean, mean * np.exp(-Z * error), mean * np.exp(Z * error)
