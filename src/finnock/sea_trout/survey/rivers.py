"""Which rivers are modelled, their names and their order."""

from collections.abc import Iterable

import pandas as pd

from finnock.files import file_stems
from finnock.messages import InputError, Notes, some
from finnock.sea_trout.settings import ByRiver, Selection, for_river


def unknown_rivers(names: Iterable[str], rivers: Iterable[str]) -> list[str]:
    folded_rivers = {river.casefold() for river in rivers}
    return [name for name in names if name.casefold() not in folded_rivers]


def check_river_settings(fish: pd.DataFrame, settings: ByRiver) -> None:
    """A slip in a river's code would leave it on the study's rates unseen."""
    rivers = sorted(fish["river"].unique())
    if unknown := unknown_rivers(settings.by_river, rivers):
        raise InputError(
            f"config, sea_trout.by_river: no usable fish come from {some(unknown)}. Use these "
            f"codes: {some(rivers, 40)}."
        )


def select_rivers(fish: pd.DataFrame, settings: Selection, notes: Notes) -> pd.DataFrame:
    """One row a river: as in `river_order`, then as in `river_names`, then by alphabet."""
    sizes = fish["river"].value_counts()
    listed = [name.casefold() for name in (*settings.river_order, *settings.river_names)]

    def rank(code: str) -> tuple[int, str]:
        folded = code.casefold()
        position = listed.index(folded) if folded in listed else len(listed)
        return position, folded

    codes = sorted(sizes.index, key=rank)
    stems = file_stems(codes)
    rivers = pd.DataFrame(
        {
            "river": codes,
            "name": [for_river(settings.river_names, code) or code for code in codes],
            "n": sizes[codes].to_numpy(),
            "modelled": sizes[codes].to_numpy() >= settings.min_fish,
            "file_stem": [stems[code] for code in codes],
        }
    )
    if absent := unknown_rivers((*settings.river_order, *settings.river_names), codes):
        notes.warn(
            f"The config names rivers that have no usable fish: {some(absent)}.", bears_on=absent
        )
    thin = rivers[~rivers["modelled"]]
    if len(thin):
        notes.warn(
            f"Not modelled, with under {settings.min_fish} usable fish (sea_trout.min_fish): "
            f"{some((f'{row.river} ({row.n})' for row in thin.itertuples()), 12)}.",
            bears_on=thin["river"],
        )
    return rivers
