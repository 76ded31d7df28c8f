"""The headers and units that the reader took, for the config.

A branch trusts what the config states more than what it guessed: it may then drop a warning, or no
longer overrule a header by the values under it. So the check is run with and without the lines, and
any that changes what it says stays a comment, for the owner to confirm.
"""

from dataclasses import dataclass
from typing import Any

from finnock.drafting.trials import Entry, Trials, Verdict


@dataclass(frozen=True)
class Spelling:
    """One line under `columns` or `units`, for the entry at `index`."""

    index: int
    option: str
    name: str
    value: str


def spellings(entries: list[Entry], trials: Trials) -> dict[Spelling, bool]:
    """Each line, and whether it can be stated without changing anything."""
    lines = [line for index, entry in enumerate(entries) for line in _as_read(index, entry, trials)]
    unspelt = trials.verdict(entries)

    def harmless(candidates: list[Spelling], stated: list[Spelling]) -> list[Spelling]:
        """By halving, as nearly all are."""
        spelt = trials.verdict(entries, _sources(entries, [*stated, *candidates]))
        if _says_the_same(spelt, unspelt):
            return candidates
        if len(candidates) <= 1:
            return []
        middle = len(candidates) // 2
        first = harmless(candidates[:middle], stated)
        return first + harmless(candidates[middle:], [*stated, *first])

    settled = [line for line in lines if not _has_unread_kin(line, entries[line.index], trials)]
    # A name's lines lie together, as what holds for one file mostly holds for the next.
    stated = set(harmless(sorted(settled, key=lambda line: (line.option, line.name)), []))
    return {line: line in stated for line in lines}


def _has_unread_kin(line: Spelling, entry: Entry, trials: Trials) -> bool:
    """The check then offers to add the header to others, which a stated line would hinder."""
    table = trials.table(entry)
    if table is None or line.option != "columns":
        return False
    return any(doubt.is_read and doubt.column.name == line.name for doubt in table.files[0].doubts)


def _as_read(index: int, entry: Entry, trials: Trials) -> list[Spelling]:
    table = trials.table(entry)
    if table is None:
        return []
    reading = table.files[0]
    lines = []
    for match in reading.matches:
        if match.made or match.column not in table.schema.all_columns:
            continue
        is_repeated = entry.fit.headers.count(match.header) > 1
        header = str(match.position + 1) if is_repeated else match.header
        lines.append(Spelling(index, "columns", match.column.name, header))
    for name, unit in reading.units.items():
        if name in reading.stated_units:
            lines.append(Spelling(index, "units", name, unit))
    return lines


def _sources(entries: list[Entry], lines: list[Spelling]) -> list[dict[str, Any]]:
    sources = [entry.source for entry in entries]
    for line in lines:
        source = sources[line.index]
        source[line.option] = source.get(line.option, {}) | {line.name: line.value}
    return sources


def _says_the_same(spelt: Verdict, unspelt: Verdict) -> bool:
    """It may leave out mere information, such as which headers were passed over."""

    def plain(text: str) -> str:
        return text.replace("(from the config)", "(from the header)")

    def said(verdict: Verdict, is_info: bool) -> set[str]:
        return {plain(note.text) for note in verdict.notes if (note.level == "info") == is_info}

    return (
        set(map(plain, spelt.problems)) == set(map(plain, unspelt.problems))
        and said(spelt, is_info=False) == said(unspelt, is_info=False)
        and said(spelt, is_info=True) <= said(unspelt, is_info=True)
    )
