"""What a page says around its answer: what that assumes, and any warning that doubts it."""

from dataclasses import replace
from pathlib import PurePath

from finnock.messages import Note, some
from finnock.report.blocks import (
    Block,
    Blocks,
    Bullets,
    Fold,
    Group,
    Headlines,
    Page,
    Paragraph,
    Section,
    charts_in,
)
from finnock.report.shell import Shell
from finnock.report.wording import capitalised, sentences, strong

_MOST_SHOWN = 8
_MOST_DOUBTS_SHOWN = 3


def provisional(finding: str) -> str:
    return sentences(
        strong("Not yet a finding."),
        "It rests on a guess that a warning doubts. If the guess is right:",
        finding,
    )


def assumptions(notes: list[Note], subject: str | None) -> Fold | None:
    """Each once, with the files or rivers that it is made for, other than the page's own."""
    made_for: dict[str, dict[str, None]] = {}
    for note in notes:
        names = [PurePath(place.file).name for place in note.places]
        if note.subject:
            names = [] if note.subject == subject else [note.subject]
        made_for.setdefault(note.remark, {}).update(dict.fromkeys(names))
    items = [
        f"{capitalised(clause)} ({some(names, 3)})." if names else f"{capitalised(clause)}."
        for clause, names in made_for.items()
    ]
    if not items:
        return None
    return Fold("What this assumes", [Bullets(items)], "remarks", len(items) <= _MOST_SHOWN)


def with_caveats(page: Page, shell: Shell) -> Page:
    """Every page with an answer gets these, so that no branch can forget them."""
    blocks = list(page.blocks)
    if doubts := shell.doubts(page.subject):
        blocks = _in_doubt(blocks, doubts)
    if assumed := assumptions(shell.assumptions(page.subject), page.subject):
        blocks.insert(_end_of_answer(blocks), assumed)
    return replace(page, blocks=blocks)


def _is_answer(block: Block | None) -> bool:
    return isinstance(block, Paragraph) and block.tone == "lead"


def _in_doubt(blocks: Blocks, doubts: list[str]) -> list[Block | None]:
    """The answer as a condition, with the warnings under it and no large numbers."""
    revised: list[Block | None] = []
    for block in blocks:
        if isinstance(block, Paragraph) and _is_answer(block):
            revised.append(replace(block, text=provisional(block.text)))
            revised += [Paragraph(doubt, "alarm") for doubt in doubts[:_MOST_DOUBTS_SHOWN]]
        elif isinstance(block, Section | Group):
            revised.append(replace(block, blocks=_in_doubt(block.blocks, doubts)))
        elif not isinstance(block, Headlines):
            revised.append(block)
    return revised


def _end_of_answer(blocks: Blocks) -> int:
    """After the first figure, which has to stay in the first screen, or else before the details."""
    for position, block in enumerate(blocks):
        if isinstance(block, Section) and position > 0:
            return position
        if any(charts_in([block])):
            return position + 1
    return len(blocks)
