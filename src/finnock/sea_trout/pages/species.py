"""What the pages call the fish."""

import re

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


def species_name(shell: Shell) -> str:
    """Unnamed fish are taken for sea trout only if their scales are written as sea trout's."""
    in_trout_notation = shell.settings.get("notation", "sea_trout") == "sea_trout"
    return shell.species("sea trout" if in_trout_notation else "fish")


def is_sea_trout(species: str) -> bool:
    """Only they have whitling, as those that come back without a winter at sea are called."""
    return _SEA_TROUT.fullmatch(species) is not None
