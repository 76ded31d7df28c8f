"""The limit on resampling, which grows with replicates, rivers and fish."""

import pandas as pd

from finnock.messages import InputError
from finnock.sea_trout.settings import Replication
from finnock.study.limits import MAX_FISH_REPLICATES, MAX_RIVER_REPLICATES


def refuse_too_much_resampling(rivers: pd.DataFrame, settings: Replication) -> None:
    sample_sizes = rivers["n"][rivers["modelled"]]
    river_count = len(sample_sizes)
    fish_count = sample_sizes.sum()
    most = min(
        MAX_RIVER_REPLICATES // max(river_count, 1), MAX_FISH_REPLICATES // max(fish_count, 1)
    )
    if settings.bootstrap.replicates > most:
        raise InputError(
            f"config, sea_trout.bootstrap.replicates: for {fish_count:,} fish in {river_count:,} "
            f"rivers it may be {most:,} at most. Lower it, or choose rivers with sea_trout.where."
        )
