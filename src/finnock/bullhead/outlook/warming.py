"""Patches that grow too warm lose survival, and the network falls into pieces."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bullhead.inputs.network import Network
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
    network = model.network
    temperature = patches["temperature"]
    limit = patches["temperature_limit"].fillna(settings.limit)
    warmings = sorted(set(settings.degrees))
    if temperature.isna().all():
        warmings = []
    elif temperature.isna().any():
        notes.warn(
            f"Patch {some(patches['patch'][temperature.isna()])} has no temperature, so stays cool."
        )
    network_rows = []
    piece_rows = []
    patch_rows = []
    for degrees in warmings:
        is_hot = ((temperature + degrees).round(9) > limit).to_numpy()
        piece_of_patch = np.zeros(len(network), int)
        piece_of_patch[~is_hot] = pd.factorize(network.pieces(~is_hot)[~is_hot])[0] + 1
        # A piece's own λ counts whoever strays into a hot patch as lost.
        cut_off_rates = _patch_rates(_surviving(model, np.where(is_hot, 0.0, 1)))
        pieces = _pieces(network, piece_of_patch, cut_off_rates).assign(warming=degrees)
        viable_areas = pieces["area_m2"][pieces["lambda"] >= 1]
        if settings.survival:
            network_rate = _surviving(model, np.where(is_hot, settings.survival, 1)).growth_rate()
        else:
            network_rate = cut_off_rates.max()
        network_rows.append(
            {
                "warming": degrees,
                "hot_patches": is_hot.sum(),
                "area_lost": network.area[is_hot].sum() / network.area.sum(),
                "pieces": len(pieces),
                "viable_pieces": len(viable_areas),
                "viable_area": viable_areas.sum() / network.area.sum(),
                "lambda": network_rate,
            }
        )
        piece_rows += pieces[_PIECES].to_numpy().tolist()
        for name, piece in zip(network.names, piece_of_patch, strict=True):
            patch_rows.append((degrees, name, piece))
    return {
        "warming": pd.DataFrame(network_rows, columns=_NETWORK),
        "pieces": pd.DataFrame(piece_rows, columns=_PIECES),
        "piece_patches": pd.DataFrame(patch_rows, columns=["warming", "patch", "piece"]),
    }


def _pieces(network: Network, piece_of_patch: np.ndarray, patch_rates: np.ndarray) -> pd.DataFrame:
    patches = pd.DataFrame(
        {"piece": piece_of_patch, "patch": network.names, "area": network.area, "rate": patch_rates}
    )
    cool_patches = patches[piece_of_patch > 0]
    pieces = cool_patches.groupby("piece").agg(
        patches=("patch", lambda names: some(names, 12)),
        patch_count=("patch", "size"),
        area_m2=("area", "sum"),
        rate=("rate", "max"),
    )
    return pieces.rename(columns={"rate": "lambda"}).reset_index()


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
