"""Which rivers are modelled, their names and their order."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

import pandas as pd

from finnock.files import file_stems
from finnock.messages import Notes, some
from finnock.sea_trout.settings import Selection

Value = TypeVar("Value")


def for_river(values: Mapping[str, Value], river: str) -> Value | None:
    """A river's entry in a config mapping, whatever its letter case."""
    return next((v for name, v in values.items() if name.casefold() == river.casefold()), None)


def unknown_rivers(names: Iterable[str], rivers: Iterable[str]) -> list[str]:
    known = {river.casefold() for river in rivers}
    return [name for name in names if name.casefold() not in known]


def select_rivers(fish: pd.DataFrame, settings: Selection, notes: Notes) -> pd.DataFrame:
    """One row a river: as in `river_order`, then as in `river_names`, then by alphabet."""
    sizes = fish["river"].value_counts()
    listed = [name.casefold() for name in (*settings.river_order, *settings.river_names)]
    codes = sorted(
        sizes.index,
        key=lambda code: (
            listed.index(code.casefold()) if code.casefold() in listed else len(listed),
            code.casefold(),
        ),
    )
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
        notes.warn(f"The config names rivers that have no usable fish: {some(absent)}.")
    thin = rivers[~rivers["modelled"]]
    if len(thin):
        notes.warn(
            f"Not modelled, with under {settings.min_fish} usable fish (sea_trout.min_fish): "
            f"{some((f'{row.river} ({row.n})' for row in thin.itertuples()), 12)}."
        )
    return rivers
