"""Which header is which column, and in what unit."""

import re
from dataclasses import dataclass
from itertools import product

from finnock.messages import InputError, quoted, some
from finnock.study.settings import BranchInputs, ReadOptions, nearest
from finnock.tables.schema import Column, Schema
from finnock.tables.values.cells import Cell, as_text, is_missing, key, words

_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_UNIT_SPELLINGS = {
    "mm": "mm millimetres millimeters",
    "cm": "cm centimetres centimeters",
    "in": "in inch inches",
    "m": "m metres meters",
    "g": "g gr gm gram grams",
    "kg": "kg kgs kilograms",
    "lb": "lb lbs pounds",
    "oz": "oz ounces",
    "c": "c degc oc celsius degreesc",
    "f": "f degf fahrenheit degreesf",
    "m3/s": "m3s m3s1 m3sec cumecs cms",
    "l/s": "ls ls1 lps lsec litress",
    "cfs": "cfs ft3s",
    "m/s": "ms ms1 mps",
    "cm/s": "cms cms1",
    "m2": "m2 sqm",
    "ha": "ha hectares",
    "100m2": "100m2",
}


@dataclass(frozen=True)
class Match:
    """A header taken as a column. `passed_over` are worse candidates in the same file."""

    column: Column
    position: int
    header: str
    passed_over: tuple[str, ...] = ()


def unit_named(text: str, column: Column) -> str | None:
    return next((u for u in column.units if key(text) in _UNIT_SPELLINGS[u].split()), None)


def split_unit(header: str, column: Column) -> tuple[str, str | None]:
    """The header's key without its unit, and that unit if it has one of the column's."""
    parts = words(header)
    for cut in range(1, len(parts)):
        if unit := unit_named("".join(parts[cut:]), column):
            stem = parts[:cut]
            return "".join(stem[:-1] if len(stem) > 1 and stem[-1] == "in" else stem), unit
    for bracket in _BRACKETS.finditer(header):
        if unit := unit_named(bracket[0], column):
            return key(header.replace(bracket[0], "")), unit
    return key(header), None


def _candidates(
    headers: list[str], column: Column, names: tuple[str, ...], loosely: bool
) -> list[list[int]]:
    """For each name, best first, the positions of the headers that answer to it.

    Read `loosely`, a header answers whatever it has in brackets.
    """
    stems = [split_unit(_BRACKETS.sub("", h) if loosely else h, column)[0] for h in headers]
    tiers = []
    for name in names:
        tiers.append([i for i, header in enumerate(headers) if header == name])
        tiers.append([i for i, header in enumerate(headers) if key(header) == key(name) != ""])
        tiers.append([i for i, stem in enumerate(stems) if stem == key(name) != ""])
    return [tier for tier in tiers if tier]


def _tiers(
    headers: list[str], column: Column, options: ReadOptions, loosely: bool
) -> list[list[int]]:
    named, usual = options.columns.get(column.name, ()), (column.name, *column.synonyms)
    return (
        _candidates(headers, column, named, False)
        or _candidates(headers, column, named, True)
        or _candidates(headers, column, usual, loosely)
    )


def header_score(row: list[Cell], schema: Schema, options: ReadOptions) -> int:
    """How many of the schema's columns this row names."""
    headers = [cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d]", cell)]
    return sum(bool(_tiers(headers, column, options, True)) for column in schema.columns)


def match_headers(
    headers: list[str], schema: Schema, options: ReadOptions, place: str
) -> list[Match]:
    """Columns named in the config choose first, and a header serves one column."""
    matches: dict[int, Match] = {}
    problems = []
    ordered = sorted(schema.all_columns, key=lambda column: column.name not in options.columns)
    for loosely, column in product((False, True), ordered):
        free = ["" if i in matches else header for i, header in enumerate(headers)]
        tiers = _tiers(free, column, options, loosely)
        if not tiers or any(match.column is column for match in matches.values()):
            continue
        best = tiers[0][0]
        if len(tiers[0]) > 1:
            problems.append(
                f"{place}: {some(f'{quoted(headers[i])} (column {i + 1})' for i in tiers[0])} "
                f"could each be `{column.name}`. Give them different headers if they are the "
                f"same, and name the right one under {schema.setting('columns')}."
            )
        others = dict.fromkeys(headers[i] for tier in tiers for i in tier if i != best)
        matches[best] = Match(column, best, headers[best], tuple(others))
    for position, header in enumerate(headers):
        if position not in matches and schema.extra and re.fullmatch(schema.extra, key(header)):
            name = "_".join(words(header))
            if name in ("file", "row") or any(m.column.name == name for m in matches.values()):
                problems.append(
                    f"{place}: the header {quoted(header)} in column {position + 1} is already "
                    "in use. Rename it."
                )
            matches[position] = Match(Column(name), position, header)
    found = {match.column.name for match in matches.values()}
    problems += [
        _lack(choices, headers, schema, options, place) for choices in schema.lacking(found)
    ]
    if problems:
        raise InputError(*problems)
    return [matches[position] for position in sorted(matches)]


def _lack(
    choices: tuple[tuple[str, ...], ...],
    headers: list[str],
    schema: Schema,
    options: ReadOptions,
    place: str,
) -> str:
    wanted = " or ".join(" with ".join(f"`{name}`" for name in choice) for choice in choices)
    first = choices[0][0]
    named = options.columns.get(first)
    tried = f" (the config calls it {some(map(quoted, named))})" if named else ""
    return (
        f"{place}: no column for {wanted}{tried}. The headers are "
        f"{some((quoted(h, 30) for h in headers if h), 25)}. Name yours under "
        f'{schema.setting("columns")}, as in {{{first}: "your header"}}; for a file without '
        f"headers, list them under {schema.setting('header')}."
    )


def is_units_row(row: list[Cell], matches: list[Match]) -> bool:
    """Whether the row under the header holds units and no data."""
    cells = [(as_text(row[m.position]), m.column) for m in matches if m.position < len(row)]
    measured = [(text, c) for text, c in cells if c.kind in ("number", "date") and text]
    if any(re.search(r"(?<!\w)\d", text) and not _looks_like_unit(text, c) for text, c in measured):
        return False
    unnamed = all(is_missing(text) for text, column in cells if column.kind == "text")
    return any(_looks_like_unit(text, column) or unnamed for text, column in measured)


def _looks_like_unit(text: str, column: Column) -> bool:
    return bool(unit_named(text, column) or re.fullmatch(r"[(\[].*[^\d.,].*[)\]]", text))


def check_option_names(schemas: tuple[Schema, ...], settings: BranchInputs) -> None:
    """Refuse `columns` and `units` entries that none of a branch's tables has."""
    columns = [column for schema in schemas for column in schema.all_columns]
    names = dict.fromkeys(column.name for column in columns)
    united = {column.unit_key or column.name: column for column in columns if column.units}
    setting = schemas[0].setting
    every = [settings, *(file for files in settings.sources().values() for file in files)]
    problems = [
        f'config, {setting("columns")}: "{name}" is not a column. {nearest(name, names)}'
        for options in every
        for name in options.columns
        if name not in names
    ]
    for name, unit in (item for options in every for item in options.units.items()):
        if name not in united:
            problems.append(
                f'config, {setting("units")}: "{name}" takes no unit. {nearest(name, united)}'
            )
        elif not unit_named(unit, united[name]):
            problems.append(
                f'config, {setting("units")}.{name}: "{unit}" is not a known unit. '
                f"{nearest(unit, united[name].units)}"
            )
    if problems:
        raise InputError(*problems)
