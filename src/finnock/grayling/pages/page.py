"""The grayling page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.grayling.pages import figures
from finnock.report.page import Shell, number, render

_WEATHER = ("heat", "low_flow", "floods")


def _summary(tables: Mapping[str, pd.DataFrame]) -> str:
    census, lost = tables["census"], tables["losses"][list(_WEATHER)].sum()
    first, last = census.iloc[0], census.iloc[-1]
    shares = lost / lost.sum()
    if len(census) < 2:
        return "The record holds only one census, too few to show how the population changes."
    return (
        f"Simulated adults go from {number(first['adults'], 'auto')} in {first['year']:.0f} to "
        f"{number(last['adults'], 'auto')} in {last['year']:.0f}. Of the fish lost to the weather, "
        f"heat took {number(shares['heat'], '.0%')}, low flow {number(shares['low_flow'], '.0%')} "
        f"and floods {number(shares['floods'], '.0%')}."
    )


def _offsets(flow_map: pd.DataFrame) -> pd.DataFrame:
    """For each warming, the least flow on the map that keeps the recorded adults, if any does."""
    warmer = flow_map[flow_map["warming"] > 0]
    enough = warmer[warmer["adults_change"] >= -0.005].groupby("warming").first()
    unhelped = warmer.groupby("warming")["adults_change"].agg(unhelped="first", best="max")
    return unhelped.join(enough[["min_summer_flow", "released_million_m3"]]).reset_index()


def grayling_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> str:
    flow_map = tables["flow_map"]
    flows = flow_map["min_summer_flow"].map(lambda flow: f"{flow:g}" if flow else "none")
    grid = flow_map.assign(flow=flows, warming=flow_map["warming"].map("{:+g} °C".format))
    kept = grid.pivot_table(
        index="warming", columns="flow", values="adults_change", sort=False, dropna=False
    )
    return render(
        "finnock.grayling.pages",
        "grayling.html.j2",
        shell,
        t=tables,
        lead=_summary(tables),
        kept=100 * (1 + kept),
        costs=flow_map[flow_map["min_summer_flow"] > 0].drop_duplicates("min_summer_flow")[
            ["min_summer_flow", "released_million_m3", "most_released_million_m3"]
        ],
        offsets=_offsets(flow_map),
        draw=figures,
    )


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell) -> dict[str, Any]:
    return shell.overview(
        "Grayling", _summary(tables), {"Population, scenarios and risk": "grayling.html"}
    )
