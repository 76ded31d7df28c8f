"""What the life cycle from the run rests on, for the list under a page's answer."""

import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.run.sexes import rivers_counting_females
from finnock.sea_trout.run.year_classes import PRIOR_MEDIAN
from finnock.sea_trout.settings import Fecundity, RunSettings


def list_assumptions(fish: pd.DataFrame, settings: RunSettings, notes: Notes) -> None:
    """`fish` are those of the modelled rivers."""
    rivers = list(fish["river"].unique())
    if not rivers:
        return

    def assume(clause: str, concerned: list[str]) -> None:
        if len(concerned) == len(rivers):
            notes.assume(clause)
        else:
            for river in concerned:
                notes.assume(clause, river)

    slope = Fecundity().slope
    assume(
        f"eggs rise as length to the power {slope:.1f}, which is the fecundity relation of sea "
        "trout in the Celtic Sea; sea_trout.fecundity sets another",
        [river for river in rivers if settings.fecundity_of(river).slope == slope],
    )
    notes.assume("the fish are a fair sample of a run with a steady mix of ages")
    by_sex = rivers_counting_females(fish, settings)
    assume("all fish count as females", [river for river in rivers if river not in by_sex])
    if settings.egg_weights == "auto":
        assume(
            "only females lay eggs, since the recorded share of females differs with sea age; "
            "sea_trout.egg_weights: all counts every fish",
            by_sex,
        )
    else:
        assume("only females lay eggs", by_sex)
    if settings.year_class_sd is None:
        years = fish.groupby("river")["year"].nunique()
        assume(
            f"year classes vary about as in other rivers (log SD near {PRIOR_MEDIAN}), which one "
            "year of fish cannot show; sea_trout.year_class_sd sets another spread",
            list(years.index[years == 1]),
        )
    elif settings.year_class_sd == 0:
        notes.assume(
            "there are no good and bad years, so the limits are too narrow for a real river"
        )
    share = "all" if settings.mature_whitling == 1 else f"{settings.mature_whitling:.0%} of"
    assume(
        f"{share} fish that come back without a winter at sea spawn",
        list(fish["river"][fish["sea_age"] == 0].unique()),
    )
