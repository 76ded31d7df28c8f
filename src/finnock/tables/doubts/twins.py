"""One measurement in two columns, such as a weight in pounds and in grams."""

from dataclasses import replace

import numpy as np

from finnock.messages import InputError, Notes
from finnock.study.settings import Source
from finnock.tables.columns import ColumnReader
from finnock.tables.headers import Match, undecided
from finnock.tables.layout import Layout
from finnock.tables.meaning.units import header_unit, unit_named
from finnock.tables.schema import Schema
from finnock.tables.values.cells import Cell


def without_twins(
    layout: Layout, rows: list[list[Cell]], numbers: list[int], source: Source, schema: Schema
) -> Layout:
    """Of candidates that agree, the fullest and finest is kept. Others are the user's choice."""

    def measured(twin: Match) -> tuple[np.ndarray, float, float]:
        """The values in our unit, the step that they were rounded to, and the unit's factor."""
        column = twin.column
        own = source.model_copy(update={"units": {}})
        options = own if header_unit(twin.header, column) else source
        alone = replace(layout, matches=[twin])
        reader = ColumnReader(alone, rows, numbers, options, schema, Notes())
        values = reader.read()[column.name]
        factor, offset = column.units.get(next(iter(reader.units.values()), ""), (1, 0))
        raw = (values[~np.isnan(values)] - offset) / factor
        digits = next((d for d in range(6) if np.allclose(raw, raw.round(d), 0, 1e-7)), 6)
        return values, factor / 10**digits, factor

    def chosen(match: Match) -> Match:
        column = match.column
        twins = [Match(column, i, layout.headers[i]) for i in (match.position, *match.twins)]
        read = {twin.position: measured(twin) for twin in twins}
        stated = unit_named(source.units.get(column.unit_key or column.name, ""), column)
        best = min(
            twins,
            key=lambda twin: (
                bool(stated) and header_unit(twin.header, column) not in (stated, None),
                np.isnan(read[twin.position][0]).sum(),
                read[twin.position][1],
            ),
        )
        values, step, factor = read[best.position]
        for other, other_step, other_factor in read.values():
            # In one unit, whole numbers that differ by 1 are a disagreement and not rounding.
            slack = max(step, other_step) if factor == other_factor else step + other_step
            if not (np.isnan(other) | (abs(values - other) <= slack / 2 + 1e-9)).all():
                raise InputError(undecided(list(read), layout.headers, column, schema, layout.name))
        others = [twin.header for twin in twins if twin is not best]
        rest = [header for header in match.passed_over if header != best.header]
        return replace(best, passed_over=tuple(dict.fromkeys([*others, *rest])))

    return replace(layout, matches=[chosen(m) if m.twins else m for m in layout.matches])
