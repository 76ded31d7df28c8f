"""The network as stretches of open river, and the barriers between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import Network, habitat_column

SEA = -1
_DESCRIPTION = ["upstream", "downstream", "barrier", "kind", "pass_down", "pass_up", "cost"]


@dataclass(frozen=True)
class Stretches:
    """Patches joined by open links are one stretch, so a braid with no barrier in it is no braid.

    `crossings` has a row for each barrier and each open outlet: its description, its `link` (-1 at
    an outlet), the stretches `above` and `below` it, and its `passability` there and back.
    """

    of_patch: np.ndarray
    habitat: np.ndarray
    crossings: pd.DataFrame

    @classmethod
    def from_tables(cls, patches: pd.DataFrame, links: pd.DataFrame) -> "Stretches":
        network = Network.from_tables(patches, links)
        passability = network.pass_down * network.pass_up
        stretch = network.components(passability == 1, "weak")
        inner = links.reindex(columns=_DESCRIPTION).assign(
            barrier=links["upstream"].mask(
                links["upstream"].duplicated(keep=False),
                links["upstream"].astype(str) + "-" + links["downstream"].astype(str),
            ),
            link=np.arange(len(links)),
            above=stretch[network.upstream],
            below=stretch[network.downstream],
        )
        own = patches.reindex(columns=["outlet_kind", "outlet_passability", "outlet_cost"])
        outlets = pd.DataFrame(
            {
                **dict.fromkeys(("upstream", "barrier"), patches["patch"]),
                **{"downstream": "", "kind": own["outlet_kind"], "pass_down": 1.0},
                **{"pass_up": own["outlet_passability"].fillna(1), "cost": own["outlet_cost"]},
                **{"link": -1, "above": stretch, "below": SEA},
            }
        )[~np.isin(np.arange(len(patches)), network.upstream)]
        crossings = pd.concat([inner[passability < 1], outlets], ignore_index=True)
        crossings = crossings.astype(dict.fromkeys(("pass_down", "pass_up", "cost"), float))
        crossings["kind"] = crossings["kind"].astype(object).fillna("").astype(str)
        crossings["passability"] = crossings["pass_down"] * crossings["pass_up"]
        habitat = np.bincount(stretch, patches[habitat_column(patches)].to_numpy(float))
        return cls(stretch, habitat, crossings)

    @cached_property
    def barriers(self) -> pd.DataFrame:
        """Without any costs, every barrier counts as one that can be removed."""
        barriers = self.crossings[self.crossings["passability"] < 1]
        removable = barriers["cost"].notna() | barriers["cost"].isna().all()
        return barriers[_DESCRIPTION].assign(removable=removable)

    @cached_property
    def tree(self) -> pd.DataFrame | None:
        """Each stretch's one way down, from the sea upwards; None if the network is braided."""
        ways = self.crossings[self.crossings["above"] != self.crossings["below"]]
        if ways["above"].duplicated().any():
            return None
        feeding, above = ways.groupby("below").indices, ways["above"].tolist()
        order = list(feeding.get(SEA, ()))
        for way in order:
            order.extend(feeding.get(above[way], ()))
        return ways.iloc[order] if len(order) == len(self.habitat) else None
