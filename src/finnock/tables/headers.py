"""Which header is which column, and in what unit."""

import re
from dataclasses import dataclass
from itertools import product

from finnock.messages import InputError, quoted, some
from finnock.study.settings import BranchInputs, ReadOptions, nearest
from finnock.tables.meaning.codes import column_name
from finnock.tables.meaning.units import BRACKETS, split_unit, unit_named
from finnock.tables.schema import Column, Schema
from finnock.tables.values.cells import Cell, as_text, is_missing, key, words


@dataclass(frozen=True)
class Match:
    """A header taken as a column. `passed_over` are worse candidates in the same file.

    `twins` are the positions of equally good ones, between which the values must decide.
    """

    column: Column
    position: int
    header: str
    passed_over: tuple[str, ...] = ()
    twins: tuple[int, ...] = ()


def numbered(headers: list[str], names: tuple[str, ...]) -> int | None:
    """The position that the config gives as a number from 1, unless it names a header."""
    if any(name in headers for name in names):
        return None
    return next((int(n) - 1 for n in names if n.isdecimal() and 0 < int(n) <= len(headers)), None)


def _candidates(
    headers: list[str], column: Column, names: tuple[str, ...], loosely: bool
) -> list[list[int]]:
    """For each name, best first, the positions of the headers that answer to it.

    Read `loosely`, a header answers whatever it has in brackets.
    """
    stems = [split_unit(BRACKETS.sub("", h) if loosely else h, column)[0] for h in headers]
    tiers, answering = [], {*headers, *map(key, headers), *stems}
    for name in (name for name in names if name in answering or key(name) in answering):
        tiers.append([i for i, header in enumerate(headers) if header == name])
        tiers.append([i for i, header in enumerate(headers) if key(header) == key(name) != ""])
        tiers.append([i for i, stem in enumerate(stems) if stem == key(name) != ""])
    return [tier for tier in tiers if tier]


def _tiers(
    headers: list[str], column: Column, options: ReadOptions, loosely: bool
) -> list[list[int]]:
    named, usual = options.columns.get(column.name, ()), (column.name, *column.synonyms)
    if not named and column.name in options.columns:
        return []
    if chosen := (
        _candidates(headers, column, named, False) or _candidates(headers, column, named, True)
    ):
        return chosen
    allowed = ["" if any(re.search(n, h, re.I) for n in column.never) else h for h in headers]
    patterned = [
        [i for i, header in enumerate(allowed) if header and re.search(pattern, header, re.I)]
        for pattern, _ in column.patterns
        if loosely
    ]
    return _candidates(allowed, column, usual, loosely) + [tier for tier in patterned if tier]


def header_score(row: list[Cell], schema: Schema, options: ReadOptions) -> int:
    """How many of the schema's columns this row names."""
    headers = [c if isinstance(c, str) and re.search(r"[^\W\d]", c) else "" for c in row]
    filled = [header for header in headers if header]
    score = 0
    for column in schema.columns:
        position = numbered(headers, options.columns.get(column.name, ()))
        named = _tiers(filled, column, options, True) if position is None else headers[position]
        score += bool(named)
    return score


def undecided(
    positions: list[int], headers: list[str], column: Column, schema: Schema, place: str
) -> str:
    return (
        f"{place}: {some(f'{quoted(headers[i])} (column {i + 1})' for i in positions)} could "
        f"each be `{column.name}`. Pick the right one by its number, as in "
        f"{schema.setting('columns')}: {{{column.name}: {positions[-1] + 1}}}."
    )


def match_headers(
    headers: list[str], schema: Schema, options: ReadOptions, place: str
) -> list[Match]:
    """Columns named in the config choose first, and a header serves one column."""
    matches: dict[int, Match] = {}
    problems = []
    ordered = sorted(schema.all_columns, key=lambda column: column.name not in options.columns)
    for column in ordered:
        position = numbered(headers, options.columns.get(column.name, ()))
        if position in matches:
            problems.append(
                f"{place}: `{column.name}` and `{matches[position].column.name}` have the same "
                f"number. Correct {schema.setting('columns')}."
            )
        elif position is not None:
            matches[position] = Match(column, position, headers[position] or str(position + 1))
    taken = set(matches)
    for loosely, column in product((False, True), ordered):
        free = ["" if i in taken else header for i, header in enumerate(headers)]
        tiers = _tiers(free, column, options, loosely)
        if not tiers or any(match.column is column for match in matches.values()):
            continue
        best, *twins = tiers[0]
        if twins and column.kind != "number":
            problems.append(undecided(tiers[0], headers, column, schema, place))
        others = dict.fromkeys(headers[i] for tier in tiers for i in tier if i != best)
        matches[best] = Match(column, best, headers[best], tuple(others), tuple(twins))
        taken.update(tiers[0])
    for position, header in enumerate(headers):
        if position not in taken and schema.extra and re.fullmatch(schema.extra, key(header)):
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
    """Refuse settings for columns that none of a branch's tables has."""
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
    # Further columns are known only once their file is read.
    further = [s.extra for s in schemas if s.extra and s.name in settings.sources()]
    problems += [
        f'config, {setting(option)}: "{name}" is not a column. {nearest(name, names)}'
        for option in ("missing", "codes")
        for name in getattr(settings, option)
        if column_name(name) not in names and not any(re.fullmatch(p, key(name)) for p in further)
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
