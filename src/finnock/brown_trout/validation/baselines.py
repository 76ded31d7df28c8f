"""Which held-out catches can be predicted, and what their reach's earlier surveys say of them."""

import numpy as np
import pandas as pd

from finnock.brown_trout.model.design import Design


def _latest_whole_cells(design: Design) -> np.ndarray:
    """For each cell, its reach's latest earlier one in which every class was counted; or -1."""
    catches = design.catches
    cells = design.cells
    stages_of_row = pd.DataFrame(design.members(catches["age_class"]).T)
    stages_counted = stages_of_row.groupby(catches["cell"]).any()
    is_whole = stages_counted.all(axis=1).reindex(cells.index, fill_value=False)
    latest_so_far = cells.index.to_series().where(is_whole).groupby(cells["reach"]).ffill()
    latest = latest_so_far.groupby(cells["reach"]).shift()
    return latest.fillna(-1).to_numpy(int)


def predictable(design: Design, held: pd.Series) -> pd.DataFrame:
    """The held-out rows that have an earlier survey, cut to the passes that it had too.

    Each gains `from_cell`, and its survey's `last_year` and `reach_mean` in fish per 100 m². Where
    a year has several surveys, the one nearest in season stands for it.
    """
    catches = design.catches.assign(
        held=held, from_cell=_latest_whole_cells(design)[design.catches["cell"]]
    )
    catches["caught"] = 100 * catches["count"] / catches["area_m2"]
    parts = []
    for _, series in catches.groupby(["reach", "age_class"]):
        by_pass = series.pivot(index="visit", columns="pass", values="caught")
        visits = series.groupby("visit")[["cohort", "months"]].first()
        for _, survey in series[series["held"] & (series["from_cell"] >= 0)].groupby("visit"):
            earlier = visits[visits["cohort"] < survey["cohort"].iloc[0]]
            if earlier.empty:
                continue
            months_apart = (earlier["months"] - survey["months"].iloc[0]).abs()
            years = by_pass.loc[months_apart.groupby(earlier["cohort"]).idxmin()]
            rows = survey[survey["pass"].isin(years.iloc[-1].dropna().index)]
            totals = years[rows["pass"]].dropna().sum(axis=1)
            parts.append(
                rows.assign(last_year=totals.iloc[-1], reach_mean=np.expm1(np.log1p(totals).mean()))
            )
    return pd.concat(parts, ignore_index=True) if parts else catches.iloc[:0]
