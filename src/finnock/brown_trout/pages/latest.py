"""What each reach held at its latest survey: the answer of a study that allows no model."""

import pandas as pd

from finnock.brown_trout.settings import ALL_AGES
from finnock.messages import counted
from finnock.report.wording import number, sentences, strong

_MOST_NAMED = 3


def latest_densities(densities: pd.DataFrame, species: str) -> str:
    reaches = _latest_totals(densities)
    if len(reaches) <= _MOST_NAMED:
        return sentences(*(_held(reach, species) for _, reach in reaches.iterrows()))
    has_areas = reaches["density"].notna().any()
    ranked = reaches.sort_values("density" if has_areas else "fish", na_position="first")
    if has_areas:
        ranked = ranked.dropna(subset="density")
    return sentences(
        f"At the latest surveys of {counted(len(ranked), 'reach', 'reaches')}"
        f"{' with an area' if len(ranked) < len(reaches) else ''}, the highest:",
        _held(ranked.iloc[-1], species),
        "The lowest:",
        _held(ranked.iloc[0], species),
    )


def _latest_totals(densities: pd.DataFrame) -> pd.DataFrame:
    """Classes are added up. One with no estimate adds its catch, which makes a lower limit."""
    latest = densities[densities["date"] == densities.groupby("reach")["date"].transform("max")]
    latest = latest.assign(
        fish=latest["estimate"].fillna(latest["caught"]), is_lower_limit=latest["estimate"].isna()
    )
    totals = latest.groupby(["reach", "date"], as_index=False).agg(
        fish=("fish", "sum"),
        is_lower_limit=("is_lower_limit", "any"),
        area_m2=("area_m2", "first"),
        classes=("age_class", ", ".join),
    )
    return totals.assign(density=100 * totals["fish"] / totals["area_m2"])


def _held(reach: pd.Series, species: str) -> str:
    date = reach["date"]
    when = f"{date.day} {date:%B %Y}"
    if reach["classes"] != ALL_AGES:
        when += f"; {reach['classes']}"
    if reach["fish"] == 0:
        return f"{reach['reach']} gave no {species} ({when})."
    amount = f"{number(reach['fish'], ',.0f')} {species}"
    if reach["is_lower_limit"]:
        amount = f"at least {amount}"
    if pd.notna(reach["density"]):
        amount += f", or {number(reach['density'], 'auto')} per 100 m²"
    return sentences(strong(f"{reach['reach']} held {amount}"), f"({when}).")
