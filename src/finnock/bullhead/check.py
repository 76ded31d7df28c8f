"""Reading and checking the patches and links."""

from pathlib import Path

import numpy as np
import pandas as pd

from finnock.bullhead.model.network import EGG_COLUMNS, Network
from finnock.bullhead.settings import Inputs
from finnock.messages import Notes, all_or_problems, counted, joined_labels, quoted, some
from finnock.tables import Column, Schema, Table, read_table
from finnock.tables.headers import check_option_names
from finnock.tables.schema import CELSIUS, SQUARE_METRES
from finnock.tables.table import refuse, respelled

PATCHES = Schema(
    "patches",
    (
        Column("patch", "text", True, ("patch id", "reach", "id", "name")),
        Column("area_m2", required=True, synonyms=("area", "surface"), units=SQUARE_METRES),
        Column("mature_at_2", required=True),
        *(Column(name, required=True) for name in EGG_COLUMNS),
        Column("survival_factor"),
        Column("observed_density", synonyms=("density",)),
        Column("capacity"),
        Column("temperature", synonyms=("summer temperature", "temp"), units=CELSIUS),
        Column("temperature_limit", units=CELSIUS, unit_key="temperature"),
    ),
    section="bullhead",
)
LINKS = Schema(
    "links",
    (
        Column("upstream", "text", True, ("upstream patch", "from")),
        Column("downstream", "text", True, ("downstream patch", "to")),
        Column("pass_down", required=True),
        Column("pass_up", required=True),
        Column("drift", "flag"),
        Column("kind", "text", synonyms=("type", "barrier")),
    ),
    section="bullhead",
    may_be_empty=True,
)
_PATCH_COLUMNS, _LINK_COLUMNS = ([column.name for column in s.columns] for s in (PATCHES, LINKS))


def check_inputs(
    settings: Inputs, notes: Notes, folder: Path = Path()
) -> tuple[pd.DataFrame, pd.DataFrame, str]:
    """The patches, the links, and their label. Raises InputError with every problem."""
    check_option_names((PATCHES, LINKS), settings)
    patches, links = all_or_problems(
        lambda: read_table(settings.patches, PATCHES, settings, notes, folder),
        lambda: settings.links and read_table(settings.links, LINKS, settings, notes, folder),
    )
    if not links or links.frame.empty:
        refuse(_patch_problems(patches, settings))
        if len(patches.frame) > 1:
            notes.warn("There are no links (bullhead.links), so every patch stands alone.")
        return patches.frame[_PATCH_COLUMNS], pd.DataFrame(columns=_LINK_COLUMNS), patches.origin
    for end in ("upstream", "downstream"):
        links.frame[end] = respelled(links.frame[end], patches.frame["patch"])
    if not links.has("drift"):
        links.frame["drift"] = 1.0
        notes.tell("The links have no drift column, so larvae drift down every one.")
    refuse(_patch_problems(patches, settings) + _link_problems(links, set(patches.frame["patch"])))
    network = Network.from_tables(patches.frame, links.frame)
    refuse(_flow_problems(network, links, settings))
    _describe(network, links, notes)
    origin = joined_labels(patches.origin, links.origin)
    return patches.frame[_PATCH_COLUMNS], links.frame[_LINK_COLUMNS], origin


def _outside(table: Table, column: str, low: float, high: float, wanted: str) -> list[str]:
    values = table.frame[column]
    wrong = values.notna() & ~values.between(low, high)
    shown = some((f"{value:g}" for value in values[wrong].unique()), 3)
    return table.problem(wrong, f"{column} is {shown}, but must be {wanted}.")


def _patch_problems(patches: Table, settings: Inputs) -> list[str]:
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


def _link_problems(links: Table, patches: set[str]) -> list[str]:
    frame = links.frame
    problems = links.fault_messages() + links.gaps(*_LINK_COLUMNS[:5])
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


def _flow_problems(network: Network, links: Table, settings: Inputs) -> list[str]:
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


def _describe(network: Network, links: Table, notes: Notes) -> None:
    pairs = pd.DataFrame(np.sort([network.upstream, network.downstream], axis=0).T)
    for text in links.problem(
        pairs.duplicated(keep=False),
        "these join the same two patches, and count as separate channels. Remove any double entry.",
    ):
        notes.warn(text)
    pieces = len(set(network.pieces(np.ones(len(network), bool))))
    sizes = f"{counted(len(network), 'patch', 'patches')} and {counted(len(pairs), 'link')}"
    if pieces > 1:
        notes.warn(f"The {sizes} form {pieces} unconnected pieces. λ is that of the best piece.")
    else:
        notes.tell(f"The {sizes} form one network.")
