"""One file's cells to typed columns in our units."""

import re
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from finnock.messages import InputError, Notes, Place, quoted, some
from finnock.study.settings import Source
from finnock.tables.headers import Match
from finnock.tables.layout import Layout, cell_at
from finnock.tables.meaning.codes import decoded, missing_numbers
from finnock.tables.meaning.units import header_unit, unit_named
from finnock.tables.schema import Schema
from finnock.tables.values.cells import Cell, as_text, is_missing, key
from finnock.tables.values.dates import Moment, parse_dates
from finnock.tables.values.numbers import (
    AmbiguousDecimalError,
    Parsed,
    decimal_marks,
    parse_flag,
    parse_numbers,
)
from finnock.tables.values.years import date_from_parts, spelt_years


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
        self.layout = layout
        self.row_numbers = row_numbers
        self.source = source
        self.schema = schema
        self.notes = notes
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
        numeric = [match for match in self.layout.matches if match.column.kind == "number"]
        marks = decimal_marks({cell for match in numeric for cell in self.cells[match.position]})
        columns: dict[str, Any] = {}
        for match in self.layout.matches:
            name = match.column.name
            cells = self.cells[match.position]
            description = match.made or quoted(match.header)
            if name in columns:
                description = f"{self.descriptions[name]} + {description}"
            self.descriptions[name] = description

            if match.column.kind == "text":
                columns[name] = self._texts(name, cells)
            elif match.column.kind == "date":
                columns |= self._dates(name, cells)
            elif match.column.kind == "flag":
                answers = {cell: parse_flag(cell) for cell in set(cells)}
                columns[name] = self._values(name, cells, answers)
            elif name == "year":
                columns |= self._years(match, cells, marks)
            elif name in columns:
                columns[name] = _sum(columns[name], self._numbers(match, cells, marks))
            else:
                columns[name] = self._numbers(match, cells, marks)
            if match.passed_over:
                self.notes.tell(
                    f"{self.layout.name}: {name} is read from {quoted(match.header)}, not from "
                    f"{some(map(quoted, match.passed_over))}. To change that, set "
                    f"{self.schema.setting('columns')}.{name}."
                )

        # A sum with a part that could not be read is not known.
        for index, name, _, _ in self.faults:
            if name in self.source.add:
                columns[name][index] = np.nan
        if self.schema.gives_date_in_parts(set(self.descriptions)):
            columns |= self._dates_from_parts(columns["year"], columns["month"], columns["day"])
        return columns

    def _warn(self, text: str) -> None:
        self.notes.warn(text, places=[Place(self.layout.name)])

    def _texts(self, name: str, cells: list[Cell]) -> pd.Series:
        texts = [as_text(cell) for cell in cells]
        encoding = self.layout.grid.guessed_encoding
        if encoding and (accented := sorted({text for text in texts if not text.isascii()})):
            self._warn(
                "it does not say how its letters are encoded, and was read as "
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
        for index, moment in enumerate(read):
            if moment.fault:
                self.faults.append((index, name, as_text(cells[index]), moment.fault))
        return _date_columns(name, read)

    def _dates_from_parts(
        self, years: np.ndarray, months: pd.Series, days: np.ndarray
    ) -> dict[str, Any]:
        self.descriptions["date"] = "year, month and day"
        read_once = cache(date_from_parts)
        read = []
        for index, parts in enumerate(zip(years.tolist(), months, days.tolist(), strict=True)):
            read.append(read_once(*parts))
            if read[-1].fault:
                self.faults.append((index, "date", "-".join(map(as_text, parts)), read[-1].fault))
        return _date_columns("date", read)

    def _years(self, match: Match, cells: list[Cell], marks: set[str]) -> dict[str, Any]:
        """The years, and the dates too if they are written as such and there are no others."""
        epoch_1904 = self.layout.grid.epoch_1904
        spelt = spelt_years(list(dict.fromkeys(cells)), self.source.date_order, epoch_1904)
        meanings: dict[Cell, Cell] = {cell: float(year) for cell, year in spelt.seasons.items()}
        meanings |= {cell: float(moment.year or 0) for cell, moment in spelt.dates.items()}
        columns = {
            "year": self._numbers(match, [meanings.get(cell, cell) for cell in cells], marks)
        }

        if spelt.seasons:
            season, year = next(iter(spelt.seasons.items()))
            self.notes.tell(
                f"{self.layout.name}: a season takes the year in which it began, so "
                f"{quoted(as_text(season))} is {year}."
            )
        if spelt.dates:
            self.descriptions["year"] += ", the year of each date"
            has_dates = any(other.column.name == "date" for other in self.layout.matches)
            if self.schema.column("date") and not has_dates:
                columns |= _date_columns(
                    "date", [spelt.dates.get(cell, Moment()) for cell in cells]
                )
        return columns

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
        """`marks` are the decimal marks that the file's columns prove to be in use."""
        column = match.column
        unit = self._unit(match) if column.units else ""
        bare = {cell: _without_unit(cell, unit) for cell in dict.fromkeys(cells)}
        in_per_cent = {cell for cell in bare if column.share and str(bare[cell]).endswith("%")}
        for cell in in_per_cent:
            bare[cell] = str(bare[cell]).removesuffix("%").strip()

        distinct = list(dict.fromkeys(bare.values()))
        try:
            parsed = parse_numbers(distinct, self.source.decimal, marks, self.layout.grid.delimiter)
        except AmbiguousDecimalError as error:
            (text,) = error.args
            first = next(index for index, cell in enumerate(cells) if bare[cell] == text)
            raise InputError(
                f"{self.layout.name}, row {self.row_numbers[first]}: in column "
                f"{quoted(match.header)}, {quoted(text)} could have a decimal or a thousands "
                f'mark. Set {self.schema.setting("decimal")} to your decimal mark, "." or ",".'
            ) from None

        values = self._values(column.name, cells, {cell: parsed[bare[cell]] for cell in bare})
        values[np.isin(values, missing_numbers(column.name, self.source))] = np.nan
        if in_per_cent:
            values[[cell in in_per_cent for cell in cells]] /= 100
        if not unit:
            return values
        factor, offset = column.units[unit]
        # Rounded, so that 45.3 cm is the same number as 453 mm.
        return values if factor == 1 else np.round(values * factor + offset, 9)

    def _unit(self, match: Match) -> str:
        """The config's unit, or else the one in or under the header, or else the default."""
        column = match.column
        unit_key = column.unit_key or column.name
        setting = f"{self.schema.setting('units')}.{unit_key}"
        under_header = as_text(cell_at(self.layout.units_row, match.position))
        in_file = header_unit(match.header, column) or unit_named(under_header, column)
        in_config = unit_named(self.source.units.get(unit_key, ""), column)

        if in_config:
            unit = in_config
            basis = "from the config"
            if in_file and in_file != in_config:
                self._warn(
                    f"the header {quoted(match.header)} says {in_file}, but {setting} says "
                    f"{in_config}, which was used. Remove it if the header is right."
                )
        elif in_file:
            unit = in_file
            basis = "from the header"
        else:
            unit = next(iter(column.units))
            basis = "the default"
            if not is_missing(under_header) or _has_unexplained_brackets(match):
                self._warn(
                    f"{quoted(f'{match.header} {under_header}'.strip())} names no known unit, and "
                    f"was read as {unit}. Set {setting} to one of {some(column.units)}."
                )

        self.units.setdefault(unit_key, unit)
        if in_config or in_file:
            self.stated_units.add(unit_key)
        self.descriptions[column.name] += f", in {unit} ({basis})"
        return unit


def _date_columns(name: str, moments: list[Moment]) -> dict[str, Any]:
    return {
        name: pd.Series([moment.when for moment in moments], dtype="datetime64[s]"),
        f"{name}_year": np.array([moment.year for moment in moments], dtype=float),
    }


def _sum(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Empty only where both are."""
    return np.where(np.isnan(first), second, first + np.nan_to_num(second))


def _has_unexplained_brackets(match: Match) -> bool:
    is_synonym = key(match.header) in map(key, match.column.synonyms)
    return bool(re.search(r"[(\[]", match.header)) and not is_synonym


def _without_unit(cell: Cell, unit: str) -> Cell:
    """450 mm is a number in a column of mm. Any other unit stays a fault."""
    if not unit or not isinstance(cell, str):
        return cell
    return re.sub(rf"(?i)(?<=\d) ?°?{unit}$", "", cell)
