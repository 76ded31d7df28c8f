"""What the life cycle from the run rests on, for the list under a page's answer."""

import pandas as pd

from finnock.messages import Notes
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
    if settings.egg_weights == "all":
        notes.assume("all fish count as females")
    else:
        notes.assume("only females lay eggs")
    share = "all" if settings.mature_whitling == 1 else f"{settings.mature_whitling:.0%} of"
    assume(
        f"{share} fish that come back without a winter at sea spawn",
        list(fish["river"][fish["sea_age"] == 0].unique()),
    )
