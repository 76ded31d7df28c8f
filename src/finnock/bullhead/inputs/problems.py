"""What can be wrong with the patches, the links, and the flow of fish along them."""

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import EGG_COLUMNS, Network
from finnock.bullhead.inputs.schemas import LINK_COLUMNS
from finnock.bullhead.settings import Inputs
from finnock.messages import quoted, some
from finnock.tables import Table


def _outside(table: Table, column: str, low: float, high: float, wanted: str) -> list[str]:
    values = table.frame[column]
    wrong = values.notna() & ~values.between(low, high)
    shown = some((f"{value:g}" for value in values[wrong].unique()), 3)
    return table.problem(wrong, f"{column} is {shown}, but must be {wanted}.")


def patch_problems(patches: Table, settings: Inputs) -> list[str]:
    names = patches.frame["patch"]
    twice = names.str.casefold().duplicated(keep=False) & (names != "")
    most = 1 / max(settings.adult_survival)
    return [
        *patches.fault_messages(),
        *patches.gaps("patch", "area_m2", "mature_at_2", *EGG_COLUMNS),
        *patches.problem(
            twice,
            f"patch {some(map(quoted, names[twice].unique()))} is listed twice. Rename one.",
        ),
        *_outside(patches, "area_m2", 1e-6, np.inf, "above 0"),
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
    problems = links.fault_messages() + links.gaps(*LINK_COLUMNS[:5])
    for end in ("upstream", "downstream"):
        unknown = ~frame[end].isin(patches) & (frame[end] != "")
        names = some(map(quoted, frame[end][unknown].unique()))
        problems += links.problem(
            unknown, f"{end} {names} is not in the patches table. Add or correct it."
        )
    same = (frame["upstream"] == frame["downstream"]) & (frame["upstream"] != "")
    problems += links.problem(same, "the link joins a patch to itself. Correct or remove it.")
    for column in ("pass_down", "pass_up"):
        problems += _outside(links, column, 0, 1, "a share from 0 to 1")
    return problems


def flow_problems(network: Network, links: Table, settings: Inputs) -> list[str]:
    drifting = network.drift > 0
    loops = network.components(drifting, "strong")
    problems = links.problem(
        pd.Series(drifting & (loops[network.upstream] == loops[network.downstream])),
        "larvae would drift in a loop. Swap upstream and downstream, or set drift to 0, in one.",
    )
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
