"""Which rivers each warning bears on, so that a plate shows only its own."""

import re
from dataclasses import replace

import pandas as pd

from finnock.messages import Note
from finnock.sea_trout.survey.cleaning.rows import SurveyRows

# Every message about a file begins with its places, as `messages.rows_named` writes them.
_PLACE = r"(?:^|; ){}(?:, rows? ([\d, -]+)(?=[:;])|(?=[:;,]))"


def _rivers_named(text: str, file: str, fish: pd.DataFrame) -> set[str]:
    """Those of the rows named, or else of the whole file."""
    if not (place := re.search(_PLACE.format(re.escape(file)), text)):
        return set()
    named = pd.Series(False, fish.index)
    for first, last in re.findall(r"(\d+)(?:-(\d+))?", place[1] or ""):
        named |= fish["row"].between(int(first), int(last or first))
    return set((fish[named] if named.any() else fish)["river"].unique())


def limit_warnings_to_their_rivers(rows: SurveyRows) -> None:
    files = dict(iter(rows.fish[["file", "row", "river"]].groupby("file")))

    def scoped(note: Note) -> Note:
        if note.level != "warning" or note.subject or note.bears_on:
            return note
        found = (_rivers_named(note.text, str(name), own) for name, own in files.items())
        return replace(note, bears_on=tuple(sorted(set().union(*found))))

    rows.notes.revise(scoped)
