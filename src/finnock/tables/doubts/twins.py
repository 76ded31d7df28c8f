"""One measurement in two columns, such as a weight in pounds and in grams."""

from dataclasses import dataclass, replace

import numpy as np

from finnock.messages import InputError, Notes
from finnock.study.settings import Source
from finnock.tables.columns import ColumnReader
from finnock.tables.headers import Match, undecided
from finnock.tables.layout import Layout
from finnock.tables.meaning.units import header_unit, unit_named
from finnock.tables.schema import Schema
from finnock.tables.values.cells import Cell

_MOST_DECIMALS = 6


@dataclass(frozen=True)
class _Twin:
    match: Match
    values: np.ndarray  # in our unit
    step: float  # what they were rounded to, in our unit
    unit_factor: float

    def agrees_with(self, other: "_Twin") -> bool:
        """Whether every value of the other is this one's, but for rounding."""
        if self.unit_factor == other.unit_factor:
            # In one unit, whole numbers that differ by 1 are a disagreement and not rounding.
            slack = max(self.step, other.step) / 2
        else:
            slack = (self.step + other.step) / 2
        is_close = abs(self.values - other.values) <= slack + 1e-9
        return bool((np.isnan(other.values) | is_close).all())


def without_twins(
    layout: Layout, rows: list[list[Cell]], row_numbers: list[int], source: Source, schema: Schema
) -> Layout:
    """Of candidates that agree, the fullest and finest is kept. Others are the user's choice."""

    def read_twin(match: Match) -> _Twin:
        column = match.column
        options = source
        if header_unit(match.header, column):
            options = source.model_copy(update={"units": {}})
        alone = replace(layout, matches=[match])
        reader = ColumnReader(alone, rows, row_numbers, options, schema, Notes())
        values = reader.read()[column.name]
        unit = next(iter(reader.units.values()), "")
        factor, offset = column.units.get(unit, (1, 0))
        as_written = (values[~np.isnan(values)] - offset) / factor
        return _Twin(match, values, factor / 10 ** _decimals(as_written), factor)

    def best_of(match: Match) -> Match:
        column = match.column
        positions = [match.position, *match.twins]
        twins = [read_twin(Match(column, at, layout.headers[at])) for at in positions]
        configured_unit = unit_named(source.units.get(column.unit_key or column.name, ""), column)

        def faults(twin: _Twin) -> tuple[bool, int, float]:
            unit = header_unit(twin.match.header, column)
            is_in_other_unit = bool(configured_unit and unit and unit != configured_unit)
            return is_in_other_unit, np.isnan(twin.values).sum(), twin.step

        best = min(twins, key=faults)
        if not all(best.agrees_with(twin) for twin in twins):
            raise InputError(undecided(positions, layout.headers, column, schema, layout.name))
        others = [twin.match.header for twin in twins if twin is not best]
        others += [header for header in match.passed_over if header != best.match.header]
        return replace(best.match, passed_over=tuple(dict.fromkeys(others)))

    matches = [best_of(match) if match.twins else match for match in layout.matches]
    return replace(layout, matches=matches)


def _decimals(values: np.ndarray) -> int:
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(values, values.round(decimals), rtol=0, atol=1e-7):
            return decimals
    return _MOST_DECIMALS
