"""Settings that name a column, a header or a unit that there is not."""

import re
from difflib import get_close_matches

from finnock.messages import InputError, Notes, Place, quoted, some
from finnock.study.settings import BranchInputs, ReadOptions, Source, nearest
from finnock.tables.headers import numbered
from finnock.tables.layout import Layout
from finnock.tables.meaning.codes import column_name
from finnock.tables.meaning.units import split_unit, unit_named
from finnock.tables.rows import filter_position
from finnock.tables.schema import Column, Schema
from finnock.tables.values.cells import key


def check_option_names(schemas: tuple[Schema, ...], settings: BranchInputs) -> None:
    """Refuse settings for columns that none of a branch's tables has."""
    columns = [column for schema in schemas for column in schema.all_columns]
    names = dict.fromkeys(column.name for column in columns)
    setting = schemas[0].setting
    all_options = [settings, *(file for files in settings.sources().values() for file in files)]
    problems = []

    def no_such_column(option: str, name: str) -> None:
        problems.append(
            f'config, {setting(option)}: "{name}" is not a column. {nearest(name, names)}'
        )

    for options in all_options:
        for name in options.columns:
            if name not in names:
                no_such_column("columns", name)

    # Further columns are known only once their file is read.
    extras = [
        schema.extra for schema in schemas if schema.extra and schema.name in settings.sources()
    ]
    for option in ("missing", "codes"):
        for name in getattr(settings, option):
            could_be_extra = any(re.fullmatch(pattern, key(name)) for pattern in extras)
            if column_name(name) not in names and not could_be_extra:
                no_such_column(option, name)

    for options in all_options:
        problems += _unknown_units(options, columns, setting("units"))
    if problems:
        raise InputError(*problems)


def _unknown_units(options: ReadOptions, columns: list[Column], setting: str) -> list[str]:
    measured = {column.unit_key or column.name: column for column in columns if column.units}
    problems = []
    for name, unit in options.units.items():
        if name not in measured:
            problems.append(f'config, {setting}: "{name}" takes no unit. {nearest(name, measured)}')
        elif not unit_named(unit, measured[name]):
            problems.append(
                f'config, {setting}.{name}: "{unit}" is not a known unit. '
                f"{nearest(unit, measured[name].units)}"
            )
    return problems


def unused_settings(sources: list[Source], layouts: list[Layout], schema: Schema) -> list[str]:
    """A header that the config names must be in some file, or a slip would pass unseen."""
    headers = list(dict.fromkeys(header for layout in layouts for header in layout.headers))
    files = f"{some(layout.name for layout in layouts)} (headers: {some(headers, 25)})"
    problems = []
    for column in schema.all_columns:
        named = tuple(name for source in sources for name in source.columns.get(column.name, ()))
        if not named or any(numbered(layout.headers, named) is not None for layout in layouts):
            continue
        if _spellings(headers, column).isdisjoint(map(key, named)):
            problems.append(
                f"{files}: no header {some(map(quoted, dict.fromkeys(named)))}. "
                f"Correct {schema.setting('columns')}.{column.name}."
            )
    for header in dict.fromkeys(header for source in sources for header in source.where):
        if all(filter_position(layout, header) is None for layout in layouts):
            problems.append(
                f"{files}: no header {quoted(header)}. Correct {schema.setting('where')}, or put "
                "it beside the path of the file it is meant for."
            )
    return problems


def _spellings(headers: list[str], column: Column) -> set[str]:
    """By which the config may name these headers: whole, or without their units or brackets."""
    spellings = set()
    for header in headers:
        without_unit, _ = split_unit(header, column)
        spellings |= {key(header), without_unit, key(header.split("(")[0])}
    return spellings


def unused_codes(
    sources: list[Source], branch: ReadOptions, layouts: list[Layout], schema: Schema, notes: Notes
) -> list[str]:
    """Slips in a file's own `missing` and `codes`. The branch's may be for another table."""
    matched = dict.fromkeys(match.column.name for layout in layouts for match in layout.matches)
    possible = dict.fromkeys(column.name for column in schema.all_columns) | matched
    files = some(layout.name for layout in layouts)
    places = [Place(layout.name) for layout in layouts]
    problems = []
    for option in ("missing", "codes"):
        setting = schema.setting(option)
        for name in dict.fromkeys(name for source in sources for name in getattr(source, option)):
            column = column_name(name)
            if column in matched:
                continue
            slip = f'"{name}" under {setting} is not a column. {nearest(name, possible)}'
            if column in possible:
                notes.warn(
                    f"no column is read as {column}, so {setting}.{name} does nothing "
                    f"there. If there is one, name it under {schema.setting('columns')}.",
                    places=places,
                )
            elif name not in getattr(branch, option):
                problems.append(f"{files}: {slip}")
            elif schema.extra and get_close_matches(column, matched, n=1, cutoff=0.7):
                notes.warn(slip, places=places)
            elif schema.extra:
                notes.tell(f"{files}: {slip}")
    return problems
