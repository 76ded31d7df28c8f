"""The limit on resampling, which grows with replicates, rivers and fish."""

import pandas as pd

from finnock.messages import InputError
from finnock.sea_trout.settings import Replication
from finnock.study.limits import MAX_FISH_REPLICATES, MAX_RIVER_REPLICATES


def refuse_too_much_resampling(rivers: pd.DataFrame, settings: Replication) -> None:
    sizes = rivers["n"][rivers["modelled"]]
    most = min(
        MAX_RIVER_REPLICATES // max(len(sizes), 1), MAX_FISH_REPLICATES // max(sizes.sum(), 1)
    )
    if settings.bootstrap.replicates > most:
        raise InputError(
            f"config, sea_trout.bootstrap.replicates: for {sizes.sum():,} fish in {len(sizes):,} "
            f"rivers it may be {most:,} at most. Lower it, or choose rivers with sea_trout.where."
        )
