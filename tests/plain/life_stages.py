"""The stages of a synthetic sea trout's life, laid out from chosen rates.

A stage is one year of one life history, so each has a single stage before it.
"""

from dataclasses import dataclass, replace
from itertools import groupby


@dataclass(frozen=True)
class Biology:
    """Yearly rates and lengths in mm. The defaults make every fish `2.0+`, spawning once."""

    parr_survival: float = 0.3
    smolting: tuple = (0.0, 1.0, 1.0)  # chance of leaving after 1, 2 and 3 years
    smolt_survival: tuple = (0.3, 0.3, 0.3)  # by smolt age
    whitling_share: tuple = (1.0, 1.0, 1.0)  # back in their first summer, by smolt age
    mature_whitling: float = 1.0
    sea_survival: float = 0.5
    second_winter: float = 0.0
    return_rates: tuple = ()  # survival after the first, second, ... spawning
    return_gain: float = 0.0  # added for each sea winter, since older fish survive better
    skipping: float = 0.0  # chance of a year off, at most once in a life
    indeterminate: float = 0.0  # share of first winters read as IM
    female_shares: tuple = (0.5, 0.5)  # whitling, others
    whitling_length: float = 300.0
    length_per_smolt_year: float = 0.0
    first_increment: float = 150.0
    increment_decay: float = 0.8  # a power of sea age, so there is no asymptote to fit
    spawning_cost: float = 0.0  # share of the next year's growth lost
    size_cv: float = 0.1


@dataclass(frozen=True)
class Stage:
    """`years` has a letter for each year since smolting, this one included.

    W is a sea winter, V an immature whitling's visit, S a spawning and R a skipped year.
    """

    before: int = 0
    rate: float = 0.0  # chance of coming here from the stage before
    group: str = ""  # the elasticity group of that step
    age: int = 0
    smolt_age: int = 0
    years: str = ""
    length: float = 0.0

    @property
    def runs(self):
        return self.years.endswith(("S", "V"))

    @property
    def spawning(self):
        """Which spawning this is, or 0 if the fish does not spawn this year."""
        return self.years.count("S") if self.years.endswith("S") else 0

    @property
    def whitling(self):
        return self.years in ("S", "V")

    def reading(self, indeterminate=False):
        """The scale at capture: this year has left no mark, and a visit looks like a winter."""
        marks = self.years[:-1].replace("V", "W").replace("R", "W")
        if indeterminate and marks.startswith("W"):
            marks = "I" + marks[1:]
        names = {"W": "", "I": "IM", "S": "SM"}
        parts = "".join(f"{len(list(same))}{names[mark]}+" for mark, same in groupby(marks))
        return f"{self.smolt_age}.{'' if marks.startswith('W') else '0+'}{parts}"


def sea_fates(stage, biology):
    """Next year's letter, its chance and its elasticity group, for a fish that has smolted."""
    years = stage.years
    if "S" not in years:
        stays = biology.second_winter if len(years) == 1 else 0.0
        yield "W", biology.sea_survival * stays, "sea_winter"
        yield "S", biology.sea_survival * (1 - stays), "sea_winter"
    elif years.endswith("R"):
        yield "S", biology.sea_survival, "repeat_spawn"
    elif stage.spawning <= len(biology.return_rates):
        survival = biology.return_rates[stage.spawning - 1] + biology.return_gain * years.index("S")
        skips = 0.0 if "R" in years else biology.skipping
        yield "R", survival * skips, "repeat_spawn"
        yield "S", survival * (1 - skips), "repeat_spawn"


def next_stages(stage, biology):
    if stage.years:
        growth = biology.first_increment / len(stage.years) ** biology.increment_decay
        length = stage.length + growth * (1 - biology.spawning_cost * bool(stage.spawning))
        for year, rate, group in sea_fates(stage, biology):
            yield replace(stage, rate=rate, group=group, years=stage.years + year, length=length)
        return
    leaves, back = biology.smolting[stage.age], biology.whitling_share[stage.age]
    yield replace(stage, rate=biology.parr_survival * (1 - leaves), group="freshwater")
    smolts = leaves * biology.smolt_survival[stage.age]
    length = biology.whitling_length + biology.length_per_smolt_year * (stage.age - 1)
    for year, share, group in (
        ("S", back * biology.mature_whitling, "whitling"),
        ("V", back * (1 - biology.mature_whitling), "sea_winter"),
        ("W", 1 - back, "sea_winter"),
    ):
        yield Stage(0, smolts * share, group, stage.age, stage.age + 1, year, length)


def life_stages(biology):
    """Every stage that a fish can reach, youngest first."""
    stages = [Stage()]
    for index, stage in enumerate(stages):  # the list grows as it is read
        stages += [
            replace(after, before=index, age=stage.age + 1)
            for after in next_stages(stage, biology)
            if after.rate > 0
        ]
    return stages


def random_biology(rng, mature_whitling=1.0, female_shares=None):
    between = rng.uniform
    smolts = between(0.15, 0.35)
    whitling, first_return, rise = between(0.45, 0.9), between(0.2, 0.45), between(0.05, 0.2)
    return Biology(
        parr_survival=between(0.3, 0.5),
        smolting=(between(0.01, 0.12), between(0.5, 0.9), 1.0),
        smolt_survival=(0.7 * smolts, smolts, 1.2 * smolts),
        whitling_share=(0.8 * whitling, whitling, 1.1 * whitling),
        mature_whitling=mature_whitling,
        sea_survival=between(0.35, 0.6),
        second_winter=between(0.05, 0.3),
        return_rates=tuple(first_return + rise * (1 - 0.5**k) for k in range(5)),
        return_gain=between(0.0, 0.04),
        skipping=between(0.0, 0.06),
        indeterminate=between(0.05, 0.35),
        female_shares=(0.5, 0.5) if female_shares is None else tuple(female_shares),
        whitling_length=between(280, 320),
        length_per_smolt_year=between(15, 30),
        first_increment=between(130, 170),
        increment_decay=between(0.6, 1.0),
        spawning_cost=between(0.05, 0.25),
        size_cv=between(0.08, 0.12),
    )
