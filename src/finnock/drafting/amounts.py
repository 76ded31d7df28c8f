"""What a sheet's numbers say of their columns: which could be counts, and which are totals."""

import re

import numpy as np
import pandas as pd

from finnock.tables.layout import cell_at
from finnock.tables.values.cells import Cell, as_text

_MOST_ROWS = 60
_MOST_PARTS = 8
_ROUNDING = 0.01
_FIRST_WORD = re.compile(r"[A-Z]?[a-z]+|[^\W_]+")


class Amounts:
    """The first rows of the columns that hold numbers. Columns go by their position."""

    def __init__(self, headers: list[str], rows: list[list[Cell]]) -> None:
        numbers = {}
        for position in range(len(headers)):
            texts = [as_text(cell_at(row, position)) for row in rows[:_MOST_ROWS]]
            plain = [re.sub(r"[, ](?=\d{3}\b)", "", text).replace(",", ".") for text in texts]
            values = pd.to_numeric(pd.Series(plain, dtype=object), errors="coerce").to_numpy(float)
            if np.isfinite(values).any():
                numbers[position] = np.where(np.isfinite(values), values, np.nan)
        self.measurements = _measurements(headers, numbers)
        self.totals = _totals(numbers)


def _measurements(headers: list[str], numbers: dict[int, np.ndarray]) -> set[int]:
    """Negative or mostly fractional, or headed as such a column is: LengthMax by LengthAvg."""

    def first_word(position: int) -> str:
        word = _FIRST_WORD.search(headers[position])
        return word[0].casefold() if word else str(position)

    measured = set()
    for position, values in numbers.items():
        filled = values[~np.isnan(values)]
        if (filled < 0).mean() > 0.2 or (filled % 1 != 0).mean() > 0.5:
            measured.add(first_word(position))
    return {position for position in numbers if first_word(position) in measured}


def _totals(numbers: dict[int, np.ndarray]) -> set[int]:
    """Those that, in most rows, are the sum of two or more columns that lie side by side."""
    positions = [position for position, values in numbers.items() if np.nansum(values) > 0]
    table = np.array([numbers[position] for position in positions])
    filled_rows = [(values > 0).sum() for values in table]
    totals = set()
    for start in range(len(positions) - 1):
        for end in range(start + 2, min(start + _MOST_PARTS, len(positions)) + 1):
            parts = np.nansum(table[start:end], axis=0)
            agreeing_rows = ((abs(table - parts) <= _ROUNDING * table) & (table > 0)).sum(axis=1)
            for index in np.flatnonzero(agreeing_rows > 0.8 * np.array(filled_rows)):
                if not start <= index < end:
                    totals.add(positions[index])
    return totals
