"""How each export is laid out, settled before its values are read."""

import json
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from finnock.grayling.inputs.columns import (
    DISCHARGE,
    RECORD,
    SERIES,
    TEMPERATURE,
    WATER_TEMPERATURE,
)
from finnock.grayling.settings import Record
from finnock.messages import InputError, Notes, all_or_problems, quoted, some
from finnock.study.settings import ReadOptions, Source
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.headers import match_headers
from finnock.tables.layout import Layout, cell_at, find_tables
from finnock.tables.meaning.units import header_unit, unit_named
from finnock.tables.values.cells import as_text

_VALUE = Column(
    "value",
    required=True,
    synonyms=("result", "reading", "measurement", "mean", "valeur", "wert", "messwert"),
    patterns=((r"value$|^resultat", ""),),
)
_LONG = replace(RECORD, columns=(*RECORD.columns[:5], _VALUE), one_of=RECORD.one_of[:1])
_QUANTITIES = Schema("record", (TEMPERATURE, DISCHARGE))
_MOST_PARAMETERS = 200


def read_exports(settings: Record, notes: Notes, folder: Path) -> tuple[Table, list[Layout]]:
    """The record's files as one table, and the layout of each."""
    sources = [source.inheriting(settings) for source in settings.record]
    found = all_or_problems(*(partial(_layouts, source, folder) for source in sources))
    settled = [_settled(s, layouts[0]) for s, layouts in zip(sources, found, strict=True)]
    table = read_table(settled, RECORD, settings, notes, folder)
    return table, [layout for layouts in found for layout in layouts]


def as_setting(value: object) -> str:
    """Text that can be pasted into the config."""
    return json.dumps(value, ensure_ascii=False)


def _layouts(source: Source, folder: Path) -> list[Layout]:
    try:
        return find_tables(source, RECORD, folder, Notes())
    except InputError as error:
        try:
            advice = _long_format(find_tables(source, _LONG, folder, Notes())[0], source)
        except InputError:
            raise error from None
        raise (InputError(advice) if advice else error) from None


def _settled(source: Source, layout: Layout) -> Source:
    """The choices that depend on which other headers a file has."""
    headers = {match.column.name: match.header for match in layout.matches}
    columns = dict(source.columns)
    if "date" not in headers and not {"year", "month", "day"} <= set(headers):
        columns |= {"date": (headers["time"],), "time": ()}
    water = [
        header
        for header in layout.headers
        if re.search(WATER_TEMPERATURE, header, re.I)
        and not any(re.search(never, header, re.I) for never in TEMPERATURE.never)
    ]
    # A bare "Temp" beside the water's temperature is that of something else.
    if len(water) == 1 and "temperature" not in columns and headers.get("temperature") != water[0]:
        columns["temperature"] = (water[0],)
    return source.model_copy(update={"columns": columns})


def _long_format(layout: Layout, source: Source) -> str:
    """What to put in the config, if one column names the quantity that another holds."""
    rows = layout.grid.rows[layout.start :]
    value = next(match.header for match in layout.matches if match.column is _VALUE)
    own = source.model_dump(exclude_defaults=True, exclude={"path"})
    others = {name: named for name, named in source.columns.items() if name not in SERIES}
    for position, header in enumerate(layout.headers):
        labels = list(dict.fromkeys(as_text(cell_at(row, position)) for row in rows))
        if len(labels) > _MOST_PARAMETERS:
            continue
        entries = []
        for match in match_headers(labels, _QUANTITIES, ReadOptions(), layout.name):
            name = match.column.name
            first = next(row for row in rows if as_text(cell_at(row, position)) == match.header)
            # A lone C or F may be a grade of quality, unless its header says otherwise.
            pairs = zip(first, layout.headers, strict=False)
            named = [c for c, above in pairs if len(str(c)) > 1 or "unit" in above.casefold()]
            beside = (unit_named(as_text(cell), match.column) for cell in named)
            unit = header_unit(match.header, match.column) or next(filter(None, beside), None)
            entry = {"path": source.path, **own, "columns": {**others, name: value}}
            entry["where"] = {**source.where, header: match.header}
            entries.append(entry | ({"units": {name: unit}} if unit else {}))
        if entries:
            return (
                f"{layout.name}: {quoted(value)} holds what {quoted(header)} names "
                f"({some(map(quoted, labels))}). List the file once for each quantity, beside "
                f"any other files, as in grayling.record: {as_setting(entries)}."
            )
    return ""
