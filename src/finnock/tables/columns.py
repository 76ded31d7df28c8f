"""One file's cells to typed columns in our units."""

import re
from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import InputError, Notes, quoted, some
from finnock.study.settings import Source
from finnock.tables.headers import Match
from finnock.tables.layout import Layout, cell_at
from finnock.tables.meaning.codes import decoded, missing_numbers
from finnock.tables.meaning.units import header_unit, unit_named
from finnock.tables.schema import Schema
from finnock.tables.values.cells import Cell, as_text, is_missing, key
from finnock.tables.values.dates import parse_dates
from finnock.tables.values.numbers import (
    AmbiguousDecimalError,
    Parsed,
    decimal_marks,
    parse_flag,
    parse_numbers,
)


class ColumnReader:
    """Reads the matched columns of one file, and keeps the faults and remarks it meets."""

    def __init__(
        self,
        layout: Layout,
        rows: list[list[Cell]],
        row_numbers: list[int],
        source: Source,
        schema: Schema,
        notes: Notes,
    ) -> None:
        self.layout, self.row_numbers = layout, row_numbers
        self.source, self.schema, self.notes = source, schema, notes
        self.cells = {
            match.position: decoded(
                [cell_at(row, match.position) for row in rows], match.column, source
            )
            for match in layout.matches
        }
        self.faults: list[tuple[int, str, str, str]] = []
        self.descriptions: dict[str, str] = {}
        self.units: dict[str, str] = {}
        self.stated_units: set[str] = set()

    def read(self) -> dict[str, Any]:
        numeric = [m for m in self.layout.matches if m.column.kind == "number"]
        marks = decimal_marks({cell for m in numeric for cell in self.cells[m.position]})
        columns: dict[str, Any] = {}
        for match in self.layout.matches:
            name, cells = match.column.name, self.cells[match.position]
            self.descriptions[name] = quoted(match.header)
            if match.column.kind == "text":
                columns[name] = self._texts(name, cells)
            elif match.column.kind == "date":
                columns |= self._dates(name, cells)
            elif match.column.kind == "flag":
                columns[name] = self._values(name, cells, {c: parse_flag(c) for c in set(cells)})
            else:
                columns[name] = self._numbers(match, cells, marks)
            if match.passed_over:
                self.notes.tell(
                    f"{self.layout.name}: {name} is read from {quoted(match.header)}, not from "
                    f"{some(map(quoted, match.passed_over))}. To change that, set "
                    f"{self.schema.setting('columns')}.{name}."
                )
        return columns

    def _texts(self, name: str, cells: list[Cell]) -> pd.Series:
        texts = [as_text(cell) for cell in cells]
        encoding = self.layout.grid.guessed_encoding
        if encoding and (accented := sorted({text for text in texts if not text.isascii()})):
            self.notes.warn(
                f"{self.layout.name} does not say how its letters are encoded, and was read as "
                f"{encoding}: {name} has {some(map(quoted, accented), 3)}. If that is garbled, "
                f"set {self.schema.setting('encoding')}."
            )
        return pd.Series(texts, dtype=str)

    def _dates(self, name: str, cells: list[Cell]) -> dict[str, Any]:
        moments, order = parse_dates(
            list(dict.fromkeys(cells)), self.source.date_order, self.layout.grid.epoch_1904
        )
        if order:
            self.descriptions[name] += f", {order}"
        read = [moments[cell] for cell in cells]
        self.faults += [
            (i, name, as_text(cells[i]), m.fault) for i, m in enumerate(read) if m.fault
        ]
        return {
            name: pd.Series([moment.when for moment in read], dtype="datetime64[s]"),
            f"{name}_year": np.array([moment.year for moment in read], dtype=float),
        }

    def _values(self, name: str, cells: list[Cell], parsed: dict[Cell, Parsed]) -> np.ndarray:
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            value = parsed[cell]
            if isinstance(value, str):
                self.faults.append((index, name, as_text(cell), value))
            else:
                values[index] = value
        return values

    def _numbers(self, match: Match, cells: list[Cell], marks: set[str]) -> np.ndarray:
        unit = self._unit(match) if match.column.units else ""
        written = cells
        if unit:
            bare = {cell: _without_unit(cell, unit) for cell in set(cells)}
            cells = [bare[cell] for cell in cells]
        per_cent = [match.column.share and str(cell).endswith("%") for cell in cells]
        if any(per_cent):
            cells = [str(c)[:-1].strip() if p else c for c, p in zip(cells, per_cent, strict=True)]
        try:
            parsed = parse_numbers(
                list(dict.fromkeys(cells)), self.source.decimal, marks, self.layout.grid.delimiter
            )
        except AmbiguousDecimalError as error:
            text = error.args[0]
            raise InputError(
                f"{self.layout.name}, row {self.row_numbers[cells.index(text)]}: in column "
                f"{quoted(match.header)}, {quoted(text)} could have a decimal or a thousands "
                f'mark. Set {self.schema.setting("decimal")} to your decimal mark, "." or ",".'
            ) from None
        name = match.column.name
        values = self._values(
            name, written, {w: parsed[c] for w, c in zip(written, cells, strict=True)}
        )
        values[np.isin(values, missing_numbers(name, self.source))] = np.nan
        values[np.array(per_cent, bool)] /= 100
        if not unit:
            return values
        factor, offset = match.column.units[unit]
        # Rounded, so that 45.3 cm is the same number as 453 mm.
        return values if factor == 1 else np.round(values * factor + offset, 9)

    def _unit(self, match: Match) -> str:
        column, units_row = match.column, self.layout.units_row
        unit_key = column.unit_key or column.name
        setting = f"{self.schema.setting('units')}.{unit_key}"
        below = as_text(units_row[match.position]) if match.position < len(units_row) else ""
        written = header_unit(match.header, column) or unit_named(below, column)
        chosen = unit_named(self.source.units.get(unit_key, ""), column)
        unit = chosen or written or next(iter(column.units))
        self.units.setdefault(unit_key, unit)
        if chosen or written:
            self.stated_units.add(unit_key)
        unexplained = re.search(r"[(\[]", match.header) and key(match.header) not in map(
            key, column.synonyms
        )
        why = "from the config" if chosen else "from the header" if written else "the default"
        self.descriptions[column.name] += f", in {unit} ({why})"
        if chosen and written and chosen != written:
            self.notes.warn(
                f"{self.layout.name}: the header {quoted(match.header)} says {written}, but "
                f"{setting} says {chosen}, which was used. Remove it if the header is right."
            )
        elif not (chosen or written) and (not is_missing(below) or unexplained):
            self.notes.warn(
                f"{self.layout.name}: {quoted(f'{match.header} {below}'.strip())} names no known "
                f"unit, and was read as {unit}. Set {setting} to one of {some(column.units)}."
            )
        return unit


def _without_unit(cell: Cell, unit: str) -> Cell:
    """450 mm is a number in a column of mm. Any other unit stays a fault."""
    return re.sub(rf"(?i)(?<=\d) ?°?{unit}$", "", cell) if isinstance(cell, str) else cell
