"""Columns of a network that are read to no effect, and the defaults that its answer rests on."""

import json
from collections.abc import Collection

from finnock.bullhead.inputs.network import EGG_COLUMNS, habitat_column, why_no_population
from finnock.bullhead.inputs.schemas import OF_A_LINK
from finnock.bullhead.settings import Rates
from finnock.messages import Notes, Place, quoted, some
from finnock.tables import Table

_OF_THE_POPULATION = (
    "mature_at_2",
    *EGG_COLUMNS,
    "survival_factor",
    "observed_density",
    "capacity",
    "temperature",
    "temperature_limit",
    "drift",
)


def _filled(table: Table, names: Collection[str]) -> list[str]:
    cells = table.frame.filter(items=names)
    return [name for name in cells if (cells[name].notna() & (cells[name] != "")).any()]


def _warn_of_unused(table: Table, names: Collection[str], reason: str, notes: Notes) -> None:
    filled = _filled(table, names)
    for file in table.files:
        # What the branch's `set` makes may be meant for the other table.
        unused = [match for match in file.matches if match.column.name in filled and not match.made]
        if not unused:
            continue
        headers = [match.header for match in unused]
        unread = ", ".join(dict.fromkeys(f"{match.column.name}: []" for match in unused))
        notes.warn(
            f"no use is made of {some(map(quoted, headers))}, as {reason}. If that is meant, write "
            f"beside this file's path columns: {{{unread}}}, ignore: "
            f"{json.dumps(headers, ensure_ascii=False)}.",
            places=[Place(file.name)],
        )


def warn_of_unused_columns(patches: Table, links: Table | None, notes: Notes) -> None:
    """`links` is the user's own table of them, if there is one."""
    if links:
        _warn_of_unused(patches, OF_A_LINK, "bullhead.links gives the barriers", notes)
        if links.frame["pass_up"].notna().all():
            _warn_of_unused(links, ["passability"], "every link has a pass_up", notes)
    elif not patches.has("passability"):
        _warn_of_unused(patches, ["cost", "kind"], "there is no passability", notes)

    if habitat_column(patches.frame) == "area_m2":
        _warn_of_unused(patches, ["length_m"], "habitat is weighed by its area", notes)
    else:
        _warn_of_unused(patches, ["area_m2"], "more patches have a length", notes)

    if why_unmodelled := why_no_population(patches.frame):
        unused = _filled(patches, _OF_THE_POPULATION)
        if links:
            unused += _filled(links, _OF_THE_POPULATION)
        if unused:
            why_unmodelled += f" No use is made of {some(unused, len(unused))}."
        notes.warn(why_unmodelled)
    elif patches.frame["temperature"].isna().all():
        _warn_of_unused(patches, ["temperature_limit"], "there is no temperature", notes)


def assume_default_rates(rates: Rates, notes: Notes) -> None:
    defaults = Rates()
    borrowed = [
        name.replace("_", " ")
        for name in Rates.model_fields
        if name != "years" and getattr(rates, name) == getattr(defaults, name)
    ]
    if borrowed:
        notes.assume(
            "these rates are as Chaumot et al. (2006) took them for bullhead in the Bez: "
            + ", ".join(borrowed)
        )
