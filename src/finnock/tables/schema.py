"""What a branch expects of a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

ORIGIN = "data_origin"

# Each unit's (factor, offset) to the first unit of its family.
Units = Mapping[str, tuple[float, float]]
MILLIMETRES: Units = {"mm": (1, 0), "cm": (10, 0), "in": (25.4, 0), "m": (1000, 0)}
GRAMS: Units = {"g": (1, 0), "kg": (1000, 0), "lb": (453.59237, 0), "oz": (28.349523125, 0)}
CELSIUS: Units = {"c": (1, 0), "f": (5 / 9, -160 / 9)}
CUMECS: Units = {"m3/s": (1, 0), "l/s": (0.001, 0), "cfs": (0.028316846592, 0)}
METRES_A_SECOND: Units = {"m/s": (1, 0), "cm/s": (0.01, 0)}
SQUARE_METRES: Units = {
    "m2": (1, 0),
    "ha": (10_000, 0),
    "100m2": (100, 0),
    "km2": (1_000_000, 0),
    "ft2": (0.09290304, 0),
    "acre": (4046.8564224, 0),
}
METRES: Units = {
    "m": (1, 0),
    "km": (1000, 0),
    "ft": (0.3048, 0),
    "mi": (1609.344, 0),
    "cm": (0.01, 0),
}
PER_100_M2: Units = {"per 100 m2": (1, 0), "per m2": (100, 0), "per ha": (0.01, 0)}


@dataclass(frozen=True)
class Column:
    """A column, by our name for it.

    `synonyms` are other usual headers, best first. `unit_key` is the key under `units` in the
    config, where that is not the column's own name. A `flag` holds yes or no, read as 1 or 0.
    In a `share`, a cell such as 20% is read as 0.2.

    `patterns` are tried after the names, best first: a regular expression that is sought in the
    header, whatever its case, and the unit that such a header states (or ""). A header in which
    one of `never` is found is this column only if the config says so.
    """

    name: str
    kind: Literal["text", "number", "date", "flag"] = "number"
    required: bool = False
    synonyms: tuple[str, ...] = ()
    units: Units = field(default_factory=dict)
    unit_key: str = ""
    patterns: tuple[tuple[str, str], ...] = ()
    never: tuple[str, ...] = ()
    share: bool = False


@dataclass(frozen=True)
class Schema:
    """A table's columns.

    `section` is the part of the config that holds its settings. Each entry of `one_of` lists
    alternative sets of columns, of which a file needs one. `extra` matches the headers of further
    number columns to keep, such as covariates. A `split` table may have its columns spread over
    its files. With `own_options`, the section's reading options do not apply: the table's are
    given beside its path. The `preprinted` columns are those that a form may have filled in ahead:
    if any are named, rows that hold nothing else are set aside.
    """

    name: str
    columns: tuple[Column, ...]
    section: str = ""
    one_of: tuple[tuple[tuple[str, ...], ...], ...] = ()
    extra: str | None = None
    split: bool = False
    may_be_empty: bool = False
    own_options: bool = False
    preprinted: tuple[str, ...] = ()

    @property
    def all_columns(self) -> tuple[Column, ...]:
        """Any table may say where its rows came from, such as "synthetic"."""
        return (*self.columns, Column(ORIGIN, "text"))

    def setting(self, key: str) -> str:
        if self.own_options and key != self.name:
            key = f"{self.name}.{key}"
        return f"{self.section}.{key}" if self.section else key

    def lacking(self, present: set[str]) -> list[tuple[tuple[str, ...], ...]]:
        """The needs that these columns leave unmet, each as its alternatives."""
        needs = [((column.name,),) for column in self.columns if column.required]
        return [
            choices
            for choices in (*needs, *self.one_of)
            if not any(present.issuperset(choice) for choice in choices)
        ]
