"""The parts that pages are made of. Each holds finished text, and has a macro of its name.

A list of blocks may hold None, for a block that does not apply.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal
from urllib.parse import quote

from markupsafe import Markup, escape

from finnock.report.wording import sentences

if TYPE_CHECKING:
    import pandas as pd

_MOST_REMARKS_SHOWN = 8
# Points. On a phone a wider figure scrolls, as its text would be too small to read.
_WIDEST_TO_SHRINK = 500
_SMALLEST_SCALE = 0.76


class Block:
    @property
    def macro(self) -> str:
        return type(self).__name__.lower()


Blocks = Sequence[Block | None]


@dataclass(frozen=True)
class Paragraph(Block):
    text: str
    tone: Literal["", "lead", "alarm", "origin", "small"] = ""


@dataclass(frozen=True)
class Bullets(Block):
    items: Sequence[str]
    style: Literal["", "links"] = ""


@dataclass(frozen=True)
class Headlines(Block):
    """A few large numbers, each as (value, what it is)."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Fold(Block):
    """Blocks that the reader can open and close."""

    heading: str
    blocks: Blocks
    tone: Literal["", "warnings", "remarks"] = ""
    opened: bool = False


@dataclass(frozen=True)
class Record(Block):
    """A folded list of (name, value)."""

    heading: str
    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Section(Block):
    heading: str
    blocks: Blocks
    anchor: str = ""
    level: int = 2


@dataclass(frozen=True)
class Group(Block):
    """`style` is a class of the style sheet: pair and trio set blocks side by side."""

    blocks: Blocks
    style: str = "pair"


@dataclass(frozen=True)
class Chart(Block):
    """`drawing` is a matplotlib figure, a sketch, or SVG text that finnock drew earlier."""

    drawing: Any
    title: str
    caption: str = ""
    _drawn: dict[str, str] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def file_name(self) -> str:
        return _file_name(self.title)

    def drawn(self, origin: str) -> str:
        """As SVG text, which is made once however many pages show it."""
        if isinstance(self.drawing, str):
            return self.drawing
        if origin not in self._drawn:
            from finnock.report.figures import to_svg

            self._drawn[origin] = to_svg(self.drawing, origin)
        return self._drawn[origin]

    def svg(self, origin: str) -> Markup:
        text = self.drawn(origin)
        svg = text[text.index("<svg") :]
        width = float(re.findall(r'width="([\d.]+)pt"', svg[:400])[0])
        least = _SMALLEST_SCALE * width if width > _WIDEST_TO_SHRINK else 0
        sizes = f"--width:{width:.0f}pt;--least:{least:.0f}pt"
        named = f'<svg role="img" aria-label="{escape(self.title)}" style="{sizes}"'
        return Markup(svg.replace("<svg", named, 1))


@dataclass(frozen=True)
class Cell:
    """A cell with no `style` is a number, which sorts by `value`."""

    text: str
    style: str = ""
    value: str = ""


@dataclass(frozen=True)
class Table(Block):
    """Made by the functions of `report.tables`. `frame` is what its download holds."""

    title: str
    caption: str
    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    frame: "pd.DataFrame"
    sortable: bool
    tall: bool
    folded: bool

    def unfolded(self) -> "Table":
        return replace(self, folded=False)

    @property
    def file_name(self) -> str:
        return _file_name(self.title)

    def download(self, origin: str) -> str:
        from finnock.tables.results import csv_text, labelled

        data = quote(csv_text(labelled(self.frame, origin)), safe=",")
        return f"data:text/csv;charset=utf-8,{data}"


@dataclass(frozen=True)
class Page:
    """`nav` maps labels to addresses. `alarms` come before the heading.

    A page about one river has it as its `subject`, and then gets only that river's caveats.
    """

    title: str
    heading: str
    blocks: Blocks
    nav: Mapping[str, str] | None = None
    alarms: Blocks = ()
    footer: Blocks = ()
    style: str = ""
    subject: str | None = None

    @property
    def leading_chart(self) -> Chart | None:
        """The first figure, which the front page shows too."""
        return next(charts_in(self.blocks), None)


def charts_in(blocks: Blocks) -> Iterator[Chart]:
    for block in blocks:
        if isinstance(block, Chart):
            yield block
        elif isinstance(block, Section | Group):
            yield from charts_in(block.blocks)


def paragraph(*parts: str) -> Paragraph | None:
    """Sentences, of which some or all may be empty."""
    return Paragraph(sentences(*parts)) if any(parts) else None


def remarks(
    heading: str,
    texts: Sequence[str],
    tone: Literal["warnings", "remarks"] = "warnings",
    opened: bool = True,
) -> Fold | None:
    if not texts:
        return None
    shown = opened and len(texts) <= _MOST_REMARKS_SHOWN
    return Fold(f"{heading} ({len(texts)})", [Bullets(texts)], tone, shown)


def _file_name(title: str) -> str:
    return "_".join(re.findall(r"[a-z0-9]+", title.replace("λ", "lambda").lower()))[:60]
