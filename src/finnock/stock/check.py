"""What `finnock check` says about a stock's tables."""

from pathlib import Path

import pandas as pd

from finnock.bayes.settings import missing_packages
from finnock.messages import Notes, counted
from finnock.stock.inputs.reading import read_stock
from finnock.stock.settings import StockSettings
from finnock.stock.status.assessment import assess

_DRAWS_FOR_A_CHECK = 200


def check_inputs(settings: StockSettings, notes: Notes, folder: Path = Path()) -> None:
    read = read_stock(settings, notes, folder)
    brief = settings.model_copy(update={"replicates": _DRAWS_FOR_A_CHECK})
    tables = assess(read.runs, read.ages, read.limits, read.pairs, None, brief, 0, notes)
    sizes = {name: tables[name]["river"].value_counts() for name in ("abundance", "fitted_pairs")}
    unaged = set(read.runs["river"]) - set(read.ages["river"])
    if unaged or read.runs["eggs_per_spawner"].isna().any():
        notes.sum_up(
            "A run takes missing ages and eggs per spawner from the sea trout survey, if there is "
            "one. From the stock's own tables alone:"
        )
    for river in tables["rivers"].to_dict("records"):
        years, broods = (int(size.get(river["river"], 0)) for size in sizes.values())
        lacks = pd.unique(pd.Series([v for key, v in river.items() if key[:6] == "lacks_" and v]))
        notes.sum_up(
            f"{river['river']}: {counted(years, 'year')} and {counted(broods, 'complete brood')}."
            + "".join(f"\n  {text}" for text in lacks)
        )
    if missing := missing_packages("Fitting a stock's curves"):
        notes.warn(missing)
