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


class Parts:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        book = ElementTree.fromstring(archive.read(WORKBOOK))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        members = {member.casefold(): member for member in archive.namelist()}
        self.members = {
            sheet.get("name"): members.get(
                "xl/" + targets.get(link, "").lstrip("/").removeprefix("xl/").casefold()
            )
            for sheet in book.iterfind(".//{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id")
        }
        self.epoch_1904 = _is_set(book, "workbookPr", "date1904")
        self.awaits_calculation = _is_set(book, "calcPr", "fullCalcOnLoad")

    def outline(self, title: str) -> Outline:
        """From the cells themselves, since a sheet's stated dimension may be false."""
        outline, zeros, computed = Outline(), [], False
        count = width = height = 0
        for xml in self._whole_rows(title):
            if places := _FILLED.findall(xml):
                count += len(places)
                width = max(width, 1 + max(map(_column, {place[0] for place in places})))
                height = max(height, *map(int, {place[1] for place in places}))
            outline.merged += [
                (int(top), _column(left), int(bottom), _column(right))
                for left, top, right, bottom in _MERGED.findall(xml)
            ]
            for attributes, stored, value in (
                _FORMULA.findall(xml) if _HAS_FORMULA.search(xml) else ()
            ):
                if not (place := _PLACE.search(attributes)):
                    continue
                if not (value.strip() or (stored and _TEXT_RESULT.search(attributes))):
                    outline.uncomputed.append((int(place[2]), _column(place[1])))
                elif value == b"0":
                    zeros.append((int(place[2]), _column(place[1])))
                else:
                    computed = True
        # Some programs store 0 for every formula and leave the sums to the spreadsheet.
        if self.awaits_calculation and not computed:
            outline.uncomputed += zeros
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


def _is_set(book: ElementTree.Element, tag: str, attribute: str) -> bool:
    return any(part.get(attribute) in ("1", "true") for part in book.iterfind("{*}" + tag))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters))) - 1
