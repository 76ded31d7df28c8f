"""What the pages call the fish."""

import re

import pandas as pd

from finnock.report.shell import Shell

_SEA_TROUT = re.compile(
    r"(?i)((sea|brown)[ _-]?)?trout|(salmo|s\.) trutta.*|sewin|truite de mer|sjøørret|meerforelle"
)

_PACIFIC_SALMON = re.compile(
    r"(?i)chinook|coho|sockeye|\bchum\b|\b(pink|king) salmon"
    r"|tshawytscha|kisutch|nerka|keta|gorbuscha"
)


def spawns_once(species: str) -> bool:
    return _PACIFIC_SALMON.search(species) is not None


def foreign_to(species: str, run: pd.DataFrame) -> set[str]:
    """The columns of run.csv for ways of life that this species lacks, and no fish here shows."""
    columns = set()
    if not is_sea_trout(species) and not (run["eggs_whitling"] > 0).any():
        columns |= {"eggs_whitling", "elasticity_whitling"}
    if spawns_once(species) and not (run["eggs_repeat"] > 0).any():
        columns |= {"eggs_repeat", "elasticity_repeat_spawn", "return_all"}
    return columns


def species_name(shell: Shell) -> str:
    """Unnamed fish are taken for sea trout only if their scales are written as sea trout's."""
    in_trout_notation = shell.settings.get("notation", "sea_trout") == "sea_trout"
    return shell.species("sea trout" if in_trout_notation else "fish")


def is_sea_trout(species: str) -> bool:
    """Only they have whitling, as those that come back without a winter at sea are called."""
    return _SEA_TROUT.fullmatch(species) is not None
