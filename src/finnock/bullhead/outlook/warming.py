"""Patches that grow too warm lose survival, and the network falls into pieces."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bullhead.model.leslie import AGE_CLASSES, Model
from finnock.bullhead.settings import Warming
from finnock.matrix.sparse import block_growth_rates
from finnock.messages import Notes, some

_NETWORK = [
    "warming",
    "hot_patches",
    "area_lost",
    "pieces",
    "viable_pieces",
    "viable_area",
    "lambda",
]
_PIECES = ["warming", "piece", "patches", "patch_count", "area_m2", "lambda"]


def warm_network(
    model: Model, patches: pd.DataFrame, settings: Warming, notes: Notes
) -> dict[str, pd.DataFrame]:
    """For each warming: the network as a whole, its pieces, and each patch's piece (0 if hot)."""
    network, temperature = model.network, patches["temperature"]
    limit = patches["temperature_limit"].fillna(settings.limit)
    if temperature.isna().any() and temperature.notna().any():
        notes.warn(
            f"Patch {some(patches['patch'][temperature.isna()])} has no temperature, so stays cool."
        )
    whole, pieces, members = [], [], []
    for degrees in sorted(set(settings.degrees)) if temperature.notna().any() else ():
        hot = ((temperature + degrees).round(9) > limit).to_numpy()
        piece = np.zeros(len(network), int)
        piece[~hot] = pd.factorize(network.pieces(~hot)[~hot])[0] + 1
        # A piece's own λ counts whoever strays into a hot patch as lost.
        cut_off = _patch_rates(_surviving(model, np.where(hot, 0.0, 1)))
        table = pd.DataFrame(
            {"piece": piece, "patch": network.names, "area": network.area, "rate": cut_off}
        )
        found = (
            table[~hot]
            .groupby("piece")
            .agg(
                patches=("patch", lambda names: some(names, 12)),
                patch_count=("patch", "size"),
                area_m2=("area", "sum"),
                **{"lambda": ("rate", "max")},
            )
        )
        viable, area = found["area_m2"][found["lambda"] >= 1], network.area.sum()
        rates = (
            _patch_rates(_surviving(model, np.where(hot, settings.survival, 1)))
            if settings.survival
            else cut_off
        )
        whole.append(
            (
                degrees,
                hot.sum(),
                network.area[hot].sum() / area,
                len(found),
                len(viable),
                viable.sum() / area,
                rates.max(),
            )
        )
        pieces += found.reset_index().assign(warming=degrees)[_PIECES].to_numpy().tolist()
        members += [
            (degrees, name, number) for name, number in zip(network.names, piece, strict=True)
        ]
    return {
        "warming": pd.DataFrame(whole, columns=_NETWORK),
        "pieces": pd.DataFrame(pieces, columns=_PIECES),
        "piece_patches": pd.DataFrame(members, columns=["warming", "patch", "piece"]),
    }


def _surviving(model: Model, share: np.ndarray) -> Model:
    return replace(
        model,
        adult_survival=model.adult_survival * share,
        young_survival=model.young_survival * share,
    )


def _patch_rates(model: Model) -> np.ndarray:
    """For each patch, the best λ of the blocks that its age classes belong to."""
    blocks, rates = block_growth_rates(model.matrix())
    return rates[blocks].reshape(AGE_CLASSES, -1).max(axis=0)
