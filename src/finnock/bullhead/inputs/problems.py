"""What can be wrong with the patches, the links, and the flow of fish along them."""

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import EGG_COLUMNS, Network, habitat_column
from finnock.bullhead.settings import Inputs
from finnock.messages import quoted, some
from finnock.tables import Table
from finnock.tables.table import WHOLE_ROW


def _outside(table: Table, column: str, low: float, high: float, wanted: str) -> list[str]:
    values = table.frame[column]
    wrong = values.notna() & ~values.between(low, high)
    shown = some((f"{value:g}" for value in values[wrong].unique()), 3)
    return table.problem(wrong, f"{column} is {shown}, but must be {wanted}.")


def _egg_problems(patches: Table) -> list[str]:
    """Eggs are all there, or not at all."""
    columns = ["mature_at_2", *EGG_COLUMNS]
    if patches.frame[EGG_COLUMNS].isna().all(axis=None):
        return []
    if absent := [name for name in columns if not patches.has(name)]:
        return [
            f"{patches.files[0].name}: there are eggs, but no column for {some(absent)}. Add each, "
            "or name yours under bullhead.columns."
        ]
    return patches.gaps(*columns)


def barrier_problems(table: Table, *passabilities: str) -> list[str]:
    wanted = "a share from 0 to 1. If it is a percentage, write all of the column so, or add %"
    return [
        *(text for name in passabilities for text in _outside(table, name, 0, 1, wanted)),
        *_outside(table, "cost", 0, np.inf, "0 or more, or empty for a barrier that must stay"),
    ]


def patch_problems(patches: Table, settings: Inputs) -> list[str]:
    frame, names = patches.frame, patches.frame["patch"]
    habitat = habitat_column(frame)
    unused = {"length_m"} - {habitat} | ({"cost", "passability"} if settings.links else set())
    twice = names.str.casefold().duplicated(keep=False) & (names != "")
    most = 1 / max(settings.adult_survival)
    return [
        *patches.fault_messages(*(name for name in (WHOLE_ROW, *frame) if name not in unused)),
        *patches.gaps("patch", habitat),
        *_egg_problems(patches),
        *_outside(patches, "length_m", 0, np.inf, "0 or more"),
        *[f"{patches.files[0].name}: every {habitat} is 0. Give the habitat."]
        * bool(frame[habitat].max() == 0),
        *patches.problem(
            twice,
            f"patch {some(map(quoted, names[twice].unique()))} is listed twice. Rename one.",
        ),
        *_outside(patches, "area_m2", 0, np.inf, "0 or more"),
        *_outside(patches, "capacity", 1e-6, np.inf, "above 0"),
        *_outside(patches, "mature_at_2", 0, 1, "a share from 0 to 1, not a percentage"),
        *_outside(patches, "observed_density", 0, np.inf, "0 or more"),
        *_outside(patches, "temperature", -3, 40, "in °C, unless bullhead.units says otherwise"),
        *_outside(
            patches, "survival_factor", 0, most, f"from 0 to {most:.3f}, or survival would pass 1"
        ),
        *(
            text
            for name in EGG_COLUMNS
            for text in _outside(patches, name, 0, 1e5, "from 0 to 100,000")
        ),
    ]


def link_problems(links: Table, patches: set[str]) -> list[str]:
    frame = links.frame
    problems = links.fault_messages() + links.gaps("upstream", "downstream", "drift")
    single = not links.has("pass_up")
    passabilities = ("passability",) if single else ("pass_down", "pass_up")
    problems += links.gaps(*passabilities) + barrier_problems(links, *passabilities)
    for end in ("upstream", "downstream"):
        unknown = ~frame[end].isin(patches) & (frame[end] != "")
        names = some(map(quoted, frame[end][unknown].unique()))
        problems += links.problem(
            unknown,
            f"{end} {names} is not in the patches table. Add or correct it; at an outlet, leave "
            "it empty.",
        )
    same = (frame["upstream"] == frame["downstream"]) & (frame["upstream"] != "")
    problems += links.problem(same, "the link joins a patch to itself. Correct or remove it.")
    return problems


def loop_problems(network: Network, links: Table) -> list[str]:
    drifting = network.drift > 0
    loops = network.components(drifting, "strong")
    return links.problem(
        pd.Series(drifting & (loops[network.upstream] == loops[network.downstream])),
        "larvae would drift in a loop. Swap upstream and downstream, or set drift to 0, in one."
        if links.has("upstream")
        else "`downstream` leads round in a loop and never reaches an outlet. Correct one of them.",
    )


def flow_problems(network: Network, links: Table, settings: Inputs) -> list[str]:
    problems = []
    for key, who, down, up in (
        ("larval_drift", "larvae", network.drift, 0 * network.drift),
        ("juvenile_dispersal", "juveniles", network.pass_down, network.pass_up),
    ):
        ways, rate = network.leaving(down, up), getattr(settings, key)
        for patch in np.flatnonzero(ways * rate > 1 + 1e-12)[:20]:
            exits = ((network.upstream == patch) & (down > 0)) | (
                (network.downstream == patch) & (up > 0)
            )
            problems += links.problem(
                pd.Series(exits),
                f"these links would take {ways[patch] * rate:.0%} of the {who} from patch "
                f"{quoted(network.names[patch])}. Lower bullhead.{key} to "
                f"{np.floor(1000 / ways[patch]) / 1000:g} or less.",
            )
    return problems
