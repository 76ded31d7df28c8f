"""A river's name for each sheet that has no such column."""

import re
from dataclasses import replace
from pathlib import Path

from finnock.drafting.fits import Fit
from finnock.drafting.sheets import Sheet
from finnock.drafting.trials import Entry
from finnock.tables.values.cells import as_text, key, tidy, words

# Of two letters or more, so that the files of several years or samples are one river's.
_WORD = re.compile(r"[^\W\d_]{2,}")


def rivers_in(fit: Fit) -> list[str]:
    if "river" not in fit.matched:
        return []
    cells = fit.cells(fit.headers.index(fit.matched["river"]))
    return list(dict.fromkeys(map(as_text, cells)))


def with_rivers(entries: list[Entry], known: list[str]) -> list[Entry]:
    """The entries, named. `known` are the rivers that the study's files name themselves."""
    rivers = {river.casefold(): river for river in known}
    named = []
    for entry in entries:
        if entry.needs_river:
            siblings = [
                other.fit.sheet
                for other in entries
                if other.needs_river and other.fit.role is entry.fit.role
            ]
            river = _river_of(entry.fit, siblings, list(rivers.values()))
            entry = replace(entry, river=rivers.setdefault(river.casefold(), river))
        named.append(entry)
    return named


def _name(sheet: Sheet) -> str:
    return tidy(f"{Path(sheet.path).stem} {sheet.title}")


def _without_table_words(own_words: list[str], fit: Fit) -> str:
    """Less the words that say what the file holds: dee_escapement_data is the Dee's."""
    names = [name for column in fit.schema.columns for name in (column.name, *column.synonyms)]
    of_table = set(map(key, [*names, fit.schema.name, fit.branch, *words(fit.branch), "data"]))
    name = " ".join(word for word in own_words if key(word) not in of_table)
    return name[:1].upper() + name[1:]


def _river_of(fit: Fit, siblings: list[Sheet], known: list[str]) -> str:
    sheet = fit.sheet
    own_words = _WORD.findall(_name(sheet))
    folded = set(words(_name(sheet)))
    in_name = [river for river in known if _WORD.search(river) and folded.issuperset(words(river))]
    if in_name:
        return max(in_name, key=len)

    shared = set.intersection(*(set(_WORD.findall(_name(other).casefold())) for other in siblings))
    if distinctive := [word for word in own_words if word.casefold() not in shared]:
        return " ".join(distinctive)
    if len(known) == 1:
        return known[0]
    return _without_table_words(own_words, fit) or " ".join(own_words) or _name(siblings[0])
