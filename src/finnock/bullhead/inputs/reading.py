"""The user's files to checked tables of patches and links."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.inputs.problems import flow_problems, link_problems, patch_problems
from finnock.bullhead.inputs.schemas import LINK_COLUMNS, LINKS, PATCH_COLUMNS, PATCHES
from finnock.bullhead.settings import Inputs
from finnock.messages import Notes, all_or_problems, counted, joined_labels
from finnock.tables import Table, read_table
from finnock.tables.table import refuse, respelled
from finnock.tables.values.cells import is_missing


def read_network(
    settings: Inputs, notes: Notes, folder: Path = Path()
) -> tuple[pd.DataFrame, pd.DataFrame, str]:
    """The patches, the links, and their label. Raises InputError with every problem."""
    patches, links = all_or_problems(
        lambda: read_table(settings.patches, PATCHES, settings, notes, folder),
        lambda: settings.links and read_table(settings.links, LINKS, settings, notes, folder),
    )
    if not links and patches.has("downstream"):
        links = _links_of(patches)
    if not links or links.frame.empty:
        refuse(patch_problems(patches, settings))
        if len(patches.frame) > 1:
            notes.warn("There are no links (bullhead.links), so every patch stands alone.")
        return patches.frame[PATCH_COLUMNS], pd.DataFrame(columns=LINK_COLUMNS), patches.origin
    for end in ("upstream", "downstream"):
        links.frame[end] = respelled(links.frame[end], patches.frame["patch"])
    _spread_passability(links, notes)
    if not links.has("drift"):
        links.frame["drift"] = 1.0
        notes.tell("The links have no drift column, so larvae drift down every one.")
    refuse(patch_problems(patches, settings) + link_problems(links, set(patches.frame["patch"])))
    network = Network.from_tables(patches.frame, links.frame)
    refuse(flow_problems(network, links, settings))
    _describe(network, links, notes)
    origin = joined_labels(patches.origin, links.origin)
    return patches.frame[PATCH_COLUMNS], links.frame[LINK_COLUMNS], origin


def _links_of(patches: Table) -> Table:
    """A network in one table, where each patch but an outlet names the one below it."""
    below = patches.frame["downstream"]
    named = respelled(below, patches.frame["patch"]).isin(patches.frame["patch"])
    frame = patches.frame[named | ~below.map(is_missing).astype(bool)].reset_index(drop=True)
    frame = frame.assign(upstream=frame["patch"], pass_down=np.nan, pass_up=np.nan, kind="")
    return replace(patches, frame=frame, faults=patches.faults.iloc[:0])


def _spread_passability(links: Table, notes: Notes) -> None:
    frame = links.frame
    single = frame["pass_up"].isna() & frame["passability"].notna()
    frame.loc[single, "pass_up"] = frame["passability"]
    frame.loc[single & frame["pass_down"].isna(), "pass_down"] = 1.0
    if single.any():
        notes.tell("passability is read as the chance of getting up, and all fish can get down.")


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
