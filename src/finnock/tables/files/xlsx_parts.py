"""What an xlsx file says that the fast reader does not tell, or tells too late."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

WORKBOOK = "xl/workbook.xml"
# First row, first column, last row, last column. Rows count from 1 and columns from 0.
Block = tuple[int, int, int, int]

_FILLED = re.compile(rb""" r=["']([A-Z]{1,3})(\d+)["'][^>/]*>(?!</)""")
_HAS_FORMULA = re.compile(rb"[<:]f[ >/]")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c( [^>/]*)>\s*<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*</[^>]*>)\s*"
    rb"(<(?:\w+:)?(?:v|is)\b[^>]*>([^<]*))?"
)
_PLACE = re.compile(rb""" r=["']([A-Z]{1,3})(\d+)""")
_TEXT_RESULT = re.compile(rb""" t=["'](str|inlineStr)""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")
_SMALL_AREA = 500_000


@dataclass
class Outline:
    """One sheet. `scattered` means that its values span a large rectangle that is mostly empty."""

    scattered: bool = False
    merged: list[Block] = field(default_factory=list)
    uncomputed: list[tuple[int, int]] = field(default_factory=list)


@dataclass
class _Formulas:
    """The rows and columns of formulas with no stored result or with 0, and if any has another."""

    without_result: list[tuple[int, int]] = field(default_factory=list)
    zeros: list[tuple[int, int]] = field(default_factory=list)
    any_computed: bool = False

    def scan(self, xml: bytes) -> None:
        if not _HAS_FORMULA.search(xml):
            return
        for attributes, stored, value in _FORMULA.findall(xml):
            place = _PLACE.search(attributes)
            if not place:
                continue
            has_result = value.strip() or (stored and _TEXT_RESULT.search(attributes))
            if not has_result:
                self.without_result.append((int(place[2]), _column(place[1])))
            elif value == b"0":
                self.zeros.append((int(place[2]), _column(place[1])))
            else:
                self.any_computed = True


@dataclass(frozen=True)
class Parts:
    """`members` has, for each sheet's title, its file in the archive."""

    archive: zipfile.ZipFile
    members: dict[str | None, str | None]
    epoch_1904: bool
    awaits_calculation: bool

    def outline(self, title: str) -> Outline:
        """From the cells themselves, since a sheet's stated dimension may be false."""
        outline = Outline()
        formulas = _Formulas()
        count = width = height = 0
        for xml in self._whole_rows(title):
            if places := _FILLED.findall(xml):
                count += len(places)
                letters = {place[0] for place in places}
                row_numbers = {place[1] for place in places}
                width = max(width, 1 + max(map(_column, letters)))
                height = max(height, *map(int, row_numbers))
            outline.merged += [
                (int(top), _column(left), int(bottom), _column(right))
                for left, top, right, bottom in _MERGED.findall(xml)
            ]
            formulas.scan(xml)
        outline.uncomputed += formulas.without_result
        # Some programs store 0 for every formula and leave the sums to the spreadsheet.
        if self.awaits_calculation and not formulas.any_computed:
            outline.uncomputed += formulas.zeros
        outline.scattered = width * height > _SMALL_AREA + 5 * count
        return outline

    def _whole_rows(self, title: str) -> Iterator[bytes]:
        if not (member := self.members.get(title)):
            return
        rest = b""
        with self.archive.open(member) as sheet:
            while piece := sheet.read(4_000_000):
                rows, end, rest = (rest + piece).rpartition(b"row>")
                yield rows + end
        yield rest


def read_parts(archive: zipfile.ZipFile) -> Parts:
    book = ElementTree.fromstring(archive.read(WORKBOOK))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    spellings = {member.casefold(): member for member in archive.namelist()}
    members = {}
    for sheet in book.iterfind(".//{*}sheet"):
        for attribute, link in sheet.items():
            if attribute.endswith("}id"):
                target = targets.get(link, "").lstrip("/").removeprefix("xl/")
                members[sheet.get("name")] = spellings.get("xl/" + target.casefold())
    return Parts(
        archive,
        members,
        epoch_1904=_is_set(book, "workbookPr", "date1904"),
        awaits_calculation=_is_set(book, "calcPr", "fullCalcOnLoad"),
    )


def _is_set(book: ElementTree.Element, tag: str, attribute: str) -> bool:
    return any(part.get(attribute) in ("1", "true") for part in book.iterfind("{*}" + tag))


def _column(letters: bytes) -> int:
    """A is 0, Z is 25 and AA is 26. The byte of A is 65."""
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters))) - 1
