"""The name by which pages call the fish, where the config does not give one."""

import re

import pandas as pd

from finnock.study.settings import Source
from finnock.tables.values.cells import is_missing, key

_SPECIES_HEADER = re.compile(
    r".*(species|espece|especie|taxon).*|spp?|art|(fish|common|english|latin|scientific)name"
)
_LONGEST_CODE = 4


def is_species_header(header: str, source: Source) -> bool:
    named = map(key, source.columns.get("species", ()))
    return key(header) in named or _SPECIES_HEADER.fullmatch(key(header)) is not None


def only_species(species: pd.Series, sources: list[Source]) -> str:
    """The one species that the rows or `where` give; empty for none, several, or a mere code."""
    names = [name for name in species.unique() if not is_missing(name)]
    if not names:
        for source in sources:
            for header, values in source.where.items():
                if is_species_header(header, source):
                    names += values
    if len({name.casefold() for name in names}) != 1:
        return ""
    name = names[0]
    is_code = not re.search(r"[^\W\d]{3}", name) or (name.isupper() and len(name) <= _LONGEST_CODE)
    if is_code:
        return ""
    return name.lower() if name.isupper() else name
