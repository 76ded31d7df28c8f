"""Nets and angling among the surveys, whose catches are not densities."""

import json
import re

import pandas as pd

from finnock.brown_trout.inputs.columns import ELECTRIC, OTHER_GEAR
from finnock.brown_trout.inputs.effort import filters_on
from finnock.messages import Notes, quoted, some
from finnock.tables import Table

_MOST_METHODS = 10


def _is_other_gear(method: str) -> bool:
    return bool(re.search(OTHER_GEAR, method, re.I)) and not re.search(ELECTRIC, method, re.I)


def warn_of_mixed_methods(table: Table, all_fish: pd.DataFrame, notes: Notes) -> None:
    """A study that picks its methods, or has only one, is taken at its word."""
    methods = [method for method in all_fish["method"].unique() if method]
    other_gear = [method for method in methods if _is_other_gear(method)]
    headers = [
        match.header
        for file in table.files
        for match in file.matches
        if match.column.name == "method" and not filters_on(("method",), file)
    ]
    if not headers or not other_gear or len(set(map(str.casefold, methods))) < 2:
        return
    kept = [method for method in methods if method not in other_gear] or methods[:1]
    choice = json.dumps({headers[0]: kept if len(kept) > 1 else kept[0]}, ensure_ascii=False)
    notes.doubt(
        f"{quoted(headers[0])} has several methods: {some(map(quoted, methods), _MOST_METHODS)}. "
        "All are read as electrofishing, so a net or a rod that took none of these fish gives a "
        f"density of 0. Add the methods to keep to brown_trout.where: {choice}."
    )
