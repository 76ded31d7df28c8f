"""Readings from more than one place, whose mean would be no river's record."""

import re
from itertools import combinations

import pandas as pd

from finnock.grayling.inputs.columns import SERIES
from finnock.grayling.inputs.exports import as_setting
from finnock.messages import InputError, quoted, some
from finnock.tables import Table
from finnock.tables.layout import Layout, cell_at
from finnock.tables.shape.selecting import filter_position
from finnock.tables.table import FileReading, refuse
from finnock.tables.values.cells import as_text, key

_PLACE = re.compile(
    r"(code|nom|libelle|monitoring)?(station|site|gauge|gage|location|river|stream|messstelle)"
    r"(name|id|no|nr|number|code|identifier|reference)?"
)
_NO_PLACE = re.compile(
    r"(?<!agency)_cd$|flag|qual|statu|grade|approv|method|remark|comment|note|hour|heure|minute"
    r"|time|date|weather",
    re.IGNORECASE,
)
_TIME_OF_DAY = re.compile(
    r"[ap]\.?m\.?|day|night|morning|noon|afternoon|evening|\d\d?:\d\d.*", re.I
)
_FEWEST_SHARED_DAYS = 10
# When one logger takes over from another, their files share a day or two.
_HANDOVER_DAYS = 2


def check_one_station(table: Table, layouts: list[Layout], times: pd.Series) -> None:
    measured = table.frame[list(SERIES)].notna().any(axis=1) & times.notna()
    problems = []
    for file, layout in zip(table.files, layouts, strict=True):
        in_file = measured & (table.frame["file"] == file.name)
        if in_file.any():
            when = times[in_file].set_axis(table.frame["row"][in_file])
            problems += _several_stations(file, layout, when) or _second_table(file, layout, when)
    refuse(problems)


def _several_stations(file: FileReading, layout: Layout, when: pd.Series) -> list[str]:
    by_number = dict(zip(layout.grid.numbers, layout.grid.rows, strict=True))
    rows = [by_number[number] for number in when.index]
    filtered = {filter_position(layout, name) for name in file.source.where}
    unused = [
        (position, header)
        for position, header in enumerate(layout.headers)
        if header in file.ignored and position not in filtered
    ]
    places_first = sorted(unused, key=lambda column: not _PLACE.fullmatch(key(column[1])))
    for position, header in places_first:
        labels = pd.Series([as_text(cell_at(row, position)) for row in rows], when.index)
        names = [name for name in labels.unique() if name]
        if len({name.casefold() for name in names}) < 2 or len(names) > len(rows) / 10:
            continue
        if _PLACE.fullmatch(key(header)) or (
            not _NO_PLACE.search(header) and _side_by_side(labels[labels != ""], when)
        ):
            return [
                f"{file.name}: the column {quoted(header)} holds {some(map(quoted, names))}, and "
                "their mean would be no river's record. Pick one, as in grayling.where: "
                f"{as_setting({header: names[0]})}, or list all that are the same place. If "
                "other files have that column, put `where` beside this one's path."
            ]
    return []


def _side_by_side(labels: pd.Series, when: pd.Series) -> bool:
    """Whether the two commonest labels each have a series of their own over the same days."""
    names = labels.value_counts().index[:2]
    one, other = (when[labels.index[labels == name]] for name in names)
    if all(_TIME_OF_DAY.fullmatch(name) for name in names):
        return False
    # Small numbers are more likely another measurement, unless they tell equal times apart.
    is_number = all(re.fullmatch(r"-?\d{1,4}|-?\d*[.,]\d+", name) for name in names)
    if is_number and not (one.is_unique and other.is_unique and one.isin(other).mean() > 0.5):
        return False
    days_of_one = set(one.dt.normalize())
    days_of_other = set(other.dt.normalize())
    shared = days_of_one & days_of_other
    if len(shared) < _FEWEST_SHARED_DAYS:
        return False
    first = min(shared)
    last = max(shared)
    days_in_overlap = [day for day in days_of_one | days_of_other if first <= day <= last]
    return len(shared) > 0.5 * len(days_in_overlap)


def _second_table(file: FileReading, layout: Layout, when: pd.Series) -> list[str]:
    """A USGS export gives each station headers of its own, whose order may differ."""
    below = zip(layout.grid.numbers[layout.start :], layout.grid.rows[layout.start :], strict=True)
    for number, row in below:
        if row[:2] == layout.headers[:2] and row != layout.headers and number < when.index.max():
            return [
                f"{file.name}, row {number}: a second table begins, with other headers. Save the "
                "one you want, with its headers, as a file of its own."
            ]
    return []


def check_no_overlap(table: Table, rows: pd.DataFrame, name: str) -> None:
    """Files may repeat each other's readings, but not give others for the same days."""
    if rows["file"].nunique() < 2:
        return
    files = {file: part.groupby("when")[name].mean() for file, part in rows.groupby("file")}
    for (first, one), (second, other) in combinations(files.items(), 2):
        clash = one.sub(other).abs().gt(1e-9)
        days_only_in_one = one.index.difference(other.index).normalize().unique()
        days_only_in_other = other.index.difference(one.index).normalize().unique()
        interleaved = days_only_in_one.intersection(days_only_in_other)
        days = clash.index[clash].normalize()
        if len(interleaved) > _HANDOVER_DAYS:
            days = days.union(interleaved)
        if len(days):
            in_either = rows["file"].isin([first, second])
            at_fault = in_either & rows["when"].dt.normalize().isin(days)
            raise InputError(
                f"{table.places(rows.index[at_fault])}: the files give different {name} for the "
                "same date. Use one station's record: take the other file out of grayling.record, "
                f"or, to keep its other series, put `columns: {{{name}: []}}` beside its path. If "
                "they are from one station, remove the overlap."
            )
