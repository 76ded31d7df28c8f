"""Each river's status and trend in words and a figure, as a card that any page can show."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.report.figures import to_svg
from finnock.report.wording import number, span
from finnock.stock.pages.figures import eggs_by_year

Tables = Mapping[str, pd.DataFrame]
LIKELY, UNLIKELY = 0.75, 0.4
# With ten years, the trend's 95% limits hold the truth in 82 to 88% of simulated stocks.
_ENOUGH_YEARS = 20
_RETURNING = {"first": "first spawners", "later": "repeat spawners"}


def rows_of(tables: Tables, river: str) -> dict[str, pd.DataFrame]:
    return {name: t[t["river"] == river] for name, t in tables.items() if "river" in t}


def latest(status: pd.DataFrame) -> pd.DataFrame:
    """Each river's last year that has a chance of being above the limit."""
    known = status.dropna(subset="p_above_limit").sort_values("year", kind="stable")
    return known.drop_duplicates("river", keep="last").sort_index()


def _status(own: Tables) -> str:
    if not len(judged := latest(own["status"])):
        return str(own["rivers"]["lacks_status"].iloc[0])
    last = judged.iloc[0]
    share = f"In {last['year']} its eggs were {last['eggs'] / last['limit']:.0%} of the limit"
    if last["certain"]:
        side = "above" if last["p_above_limit"] else "below"
        return f"{share}. No uncertainty was stated, so that counts as {side} it for certain."
    return (
        f"{share}, and the chance that they were above it is "
        f"{number(last['p_above_limit'], 'chance')}."
    )


def _classes(own: Tables) -> str:
    if own["classes"].empty:
        return ""
    last = own["classes"].sort_values("year").iloc[-1]
    parts = [
        f"{country} rule ({years} years to {last['year']}) gives {prefix}{grade}, on a chance of "
        f"{number(last[chance], 'chance')}."
        for country, years, prefix, grade, chance in (
            ("Norway's", "four", "the class ", f"“{last['norway_class']}”", "norway_p"),
            ("Scotland's", "five", "grade ", number(last["scotland_grade"], ".0f"), "scotland_p"),
        )
        if pd.notna(last[chance])
    ]
    return " ".join(parts)


def direction(trend: pd.Series) -> str:
    return (
        "rising"
        if trend["lambda_low"] > 1
        else "falling"
        if trend["lambda_high"] < 1
        else "no clear trend"
    )


def _trend(own: Tables) -> str:
    if own["trend"].empty or own["trend"]["lambda"].isna().all():
        return str(own["rivers"]["lacks_trend"].iloc[0])
    trend = own["trend"].iloc[0]
    verdict = direction(trend)
    return (
        f"From {trend['first_year']:.0f} to {trend['last_year']:.0f} its {trend['of']} changed by "
        f"{number(trend['lambda'] - 1, '+.1%')} a year "
        f"({span(trend['lambda_low'] - 1, trend['lambda_high'] - 1, '+.1%')}): "
        f"{verdict if ' ' in verdict else f'the stock is {verdict}'}."
    ) + " From so few years those limits are too narrow." * bool(trend["years"] < _ENOUGH_YEARS)


def _returns(own: Tables) -> str:
    rates = own["return_rates"].dropna(subset="rate")
    parts = [
        f"{row.rate:.0%} of {_RETURNING[row.spawners]} ({span(row.rate_low, row.rate_high, '.0%')})"
        for row in rates[rates["spawners"].isin(_RETURNING)].itertuples()
    ]
    return (
        f"At that growth rate, the scales say that {' and '.join(parts)} come back."
        if parts
        else ""
    )


def status_card(own: Tables, origin: str) -> dict[str, Any]:
    """Plain text and SVG, so that the pages of another branch need none of this one's code."""
    sources = own["status"]["eggs_per_spawner_source"].dropna()
    basis = (
        "Eggs per spawner come from the scale survey."
        if sources.astype(str).str.contains("survey").any()
        else ""
    )
    return {
        "origin": origin,
        "headline": _status(own) if len(latest(own["status"])) else "",
        "status": " ".join(filter(None, [_status(own), _classes(own)])),
        "trend": " ".join(filter(None, [_trend(own), _returns(own)])),
        "figure": to_svg(eggs_by_year(own["status"]), origin) if len(own["status"]) else "",
        "caption": f"Medians with 95% limits. {basis}".strip(),
    }


def status_cards(tables: Tables, origin: str) -> dict[str, dict[str, Any]]:
    return {
        river: status_card(rows_of(tables, river), origin) for river in tables["rivers"]["river"]
    }
