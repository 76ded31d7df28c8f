"""Columns for each age: what a header such as age_4, 1.2 or 1SW says of the fish under it."""

import re
from dataclasses import dataclass

from finnock.messages import quoted, some
from finnock.stock.inputs.schemas import RECRUITS_AT_AGE
from finnock.stock.settings import Notation
from finnock.tables import Table
from finnock.tables.values.cells import key

MSW_WINTERS = 2
NOTATION_REMEDY = (
    "If they are European ages, in which 1.2 or 12 is one winter in fresh water and two at sea, "
    "write stock.notation: european. If they are years from the parents' run, write "
    "stock.notation: total."
)


@dataclass(frozen=True)
class AgeColumn:
    """`years` are sea winters if `is_sea_age`, and otherwise the years from the parents' run."""

    name: str
    header: str
    years: int
    holds_repeats: bool
    is_sea_age: bool = False
    digits: str = ""  # as written, where no dot or word says how to read them
    sea_winters: int | None = None  # of a European age


def _age_column(name: str, header: str, notation: Notation | None) -> AgeColumn | None:
    match = re.fullmatch(RECRUITS_AT_AGE, key(name))
    if not match:
        return None
    holds_repeats = not (match["kind"] or "maiden").startswith("m")
    if winters := match["sea"]:
        years = MSW_WINTERS if winters == "m" else int(winters)
        return AgeColumn(name, header, years, holds_repeats, is_sea_age=True)
    digits = match["digits"]
    is_dotted = re.search(r"\d_\d", name) and re.search(r"\d[.,]\d", header)
    if is_dotted or (notation == "european" and len(digits) == 2):
        years = int(digits[0]) + int(digits[1]) + 1
        return AgeColumn(name, header, years, holds_repeats, sea_winters=int(digits[1]))
    return AgeColumn(name, header, int(digits), holds_repeats, digits=digits)


def age_columns(table: Table, notation: Notation | None) -> list[AgeColumn]:
    headers = {match.column.name: match.header for file in table.files for match in file.matches}
    columns = [_age_column(name, header, notation) for name, header in headers.items()]
    return [column for column in columns if column]


def could_be_european(columns: list[AgeColumn]) -> list[AgeColumn]:
    """Those with two digits that do not carry on from younger ages, as 9, 10 and 11 would."""
    undotted = [column for column in columns if column.digits]
    if any(len(column.digits) == 1 or column.years == 9 for column in undotted):
        return [column for column in undotted if re.search(r"\d_\d", column.name)]
    return undotted


def headers_of(columns: list[AgeColumn]) -> str:
    return some((quoted(column.header) for column in columns), 30)
