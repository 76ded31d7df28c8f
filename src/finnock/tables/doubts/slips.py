"""Settings that name what is in no file."""

from difflib import get_close_matches

from finnock.messages import Notes, quoted, some
from finnock.study.settings import ReadOptions, Source, nearest
from finnock.tables.headers import numbered
from finnock.tables.layout import Layout
from finnock.tables.meaning.codes import column_name
from finnock.tables.meaning.units import split_unit
from finnock.tables.rows import filter_position
from finnock.tables.schema import Schema
from finnock.tables.values.cells import key


def unused_settings(sources: list[Source], layouts: list[Layout], schema: Schema) -> list[str]:
    """A header that the config names must be in some file, or a slip would pass unseen."""
    headers = [header for layout in layouts for header in layout.headers]
    where = (
        f"{some(layout.name for layout in layouts)} (headers: {some(dict.fromkeys(headers), 25)})"
    )
    problems = []
    for column in schema.all_columns:
        named = [name for source in sources for name in source.columns.get(column.name, ())]
        known = {*map(key, headers), *(split_unit(header, column)[0] for header in headers)}
        known |= {key(header.split("(")[0]) for header in headers}
        by_number = any(numbered(t.headers, tuple(named)) is not None for t in layouts)
        if named and not by_number and known.isdisjoint(map(key, named)):
            problems.append(
                f"{where}: no header {some(map(quoted, dict.fromkeys(named)))}. "
                f"Correct {schema.setting('columns')}.{column.name}."
            )
    problems += [
        f"{where}: no header {quoted(header)}. Correct {schema.setting('where')}, or put it "
        "beside the path of the file it is meant for."
        for header in dict.fromkeys(header for source in sources for header in source.where)
        if all(filter_position(layout, header) is None for layout in layouts)
    ]
    return problems


def unused_codes(
    sources: list[Source], shared: ReadOptions, layouts: list[Layout], schema: Schema, notes: Notes
) -> list[str]:
    """Slips in a file's own `missing` and `codes`. The section's may be for another table."""
    found = dict.fromkeys(match.column.name for layout in layouts for match in layout.matches)
    known = dict.fromkeys(column.name for column in schema.all_columns) | found
    files, problems = some(layout.name for layout in layouts), []
    for option in ("missing", "codes"):
        setting = schema.setting(option)
        for name in dict.fromkeys(name for source in sources for name in getattr(source, option)):
            ours = column_name(name)
            slip = f'{files}: "{name}" under {setting} is not a column. {nearest(name, known)}'
            if ours in found:
                continue
            if ours in known:
                notes.warn(
                    f"{files}: no column is read as {ours}, so {setting}.{name} does nothing "
                    f"there. If there is one, name it under {schema.setting('columns')}."
                )
            elif name not in getattr(shared, option):
                problems.append(slip)
            elif schema.extra:
                (notes.warn if get_close_matches(ours, found, 1, 0.7) else notes.tell)(slip)
    return problems
