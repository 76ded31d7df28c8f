"""Settings that name a column, a header or a unit that there is not."""

import re
from difflib import get_close_matches

from finnock.messages import InputError, Notes, Place, quoted, some
from finnock.study.settings import BranchInputs, ReadOptions, Source, nearest
from finnock.tables.headers import numbered
from finnock.tables.layout import Layout
from finnock.tables.meaning.codes import column_name
from finnock.tables.meaning.units import split_unit, unit_named
from finnock.tables.schema import Column, Schema
from finnock.tables.shape.selecting import filter_position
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
        named = {"columns": [*options.columns], "set": [*options.set], "add": [*options.add]}
        if options.stack:
            named["stack"] = [options.stack.name, options.stack.value]
        for option, column_names in named.items():
            for name in column_names:
                if not any(schema.column(name) for schema in schemas):
                    no_such_column(option, name)
        problems += _misused_shaping_words(options, schemas)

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


def _misused_shaping_words(options: ReadOptions, schemas: tuple[Schema, ...]) -> list[str]:
    setting = schemas[0].setting
    problems = []
    for name in options.add:
        columns = [column for schema in schemas if (column := schema.column(name))]
        if name == "year" or any(column.kind != "number" for column in columns):
            problems.append(f"config, {setting('add')}: {name} is not an amount. Remove it.")
        if name in options.set:
            problems.append(f"config: {name} is under both {setting('set')} and add. Remove one.")
    if stack := options.stack:
        for name in {stack.name, stack.value}.intersection([*options.set, *options.add]):
            problems.append(f"config: {setting('stack')} makes {name}. Remove it from set and add.")
        fitting = [
            schema for schema in schemas if schema.column(stack.name) and schema.column(stack.value)
        ]
        if stack.name == stack.value or not fitting:
            problems.append(
                f"config, {setting('stack')}: name and value must be two columns of one table, as "
                "in {name: river, value: spawners}."
            )
    if options.river and not any(schema.column("river") for schema in schemas):
        problems.append(f"config, {setting('river')}: these tables have no rivers. Remove it.")
    return problems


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


def unused_settings(
    sources: list[Source], branch: ReadOptions, layouts: list[Layout], schema: Schema, notes: Notes
) -> list[str]:
    """A header that the config names must be in some file, or a slip would pass unseen."""
    headers = list(dict.fromkeys(header for layout in layouts for header in layout.headers))
    files = f"{some(layout.name for layout in layouts)} (headers: {some(headers, 25)})"
    problems = []
    configured = dict.fromkeys(name for source in sources for name in source.columns)
    for column in filter(None, map(schema.column, configured)):
        named = tuple(name for source in sources for name in source.columns.get(column.name, ()))
        if not named or any(numbered(layout.headers, named) is not None for layout in layouts):
            continue
        if not _spellings(headers, column).isdisjoint(map(key, named)):
            continue
        absent = f"no header {some(map(quoted, dict.fromkeys(named)))}"
        setting = f"{schema.setting('columns')}.{column.name}"
        if _may_be_for_another_table(column, named, branch, layouts):
            notes.warn(
                f"it has {absent}, so its usual header for {column.name} is read. If {setting} is "
                "meant for another file, put it beside that file's path.",
                places=[Place(layout.name) for layout in layouts],
            )
        else:
            problems.append(f"{files}: {absent}. Correct {setting}.")
    for header in dict.fromkeys(header for source in sources for header in source.where):
        if all(filter_position(layout, header) is None for layout in layouts):
            problems.append(
                f"{files}: no header {quoted(header)}. Correct {schema.setting('where')}, or put "
                "it beside the path of the file it is meant for."
            )
    return problems


def _may_be_for_another_table(
    column: Column, named: tuple[str, ...], branch: ReadOptions, layouts: list[Layout]
) -> bool:
    """A branch's name for a column, such as the year, that this table has under a usual header."""
    has_other_tables = isinstance(branch, BranchInputs) and len(branch.sources()) > 1
    is_the_branchs = set(named) <= set(branch.columns.get(column.name, ()))
    is_matched = all(any(match.column == column for match in layout.matches) for layout in layouts)
    return has_other_tables and is_the_branchs and is_matched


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
