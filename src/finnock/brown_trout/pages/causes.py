"""The sections on where the fish die, and on why reaches differ."""

from collections.abc import Mapping

import pandas as pd

from finnock.brown_trout.pages import figures
from finnock.brown_trout.settings import Calendar
from finnock.messages import day_name
from finnock.report.blocks import Block, Bullets, Chart, Group, Paragraph, Section
from finnock.report.tables import table
from finnock.report.wording import number

_REACH_COLUMNS = [
    ("reach", "Reach"),
    ("years", "Years fished", "d"),
    ("fitted_density", "Density in those years", "auto"),
    ("density", "Long-run density", "auto"),
    ("predicted_density", "Predicted", "auto"),
    ("ratio_median", "Ratio", ".2f"),
    ("ratio_low", "Low", ".2f"),
    ("ratio_high", "High", ".2f"),
    ("verdict", "Verdict"),
]


def where_fish_die(tables: Mapping[str, pd.DataFrame], calendar: Calendar) -> Section:
    mortality = Chart(
        figures.mortality(tables["mortality"]),
        "Mortality by stage",
        "In an average reach and a year without floods. The gap between the two marks is the toll "
        "of crowding. Nobody counts eggs or fry, so the early stages lean on the priors.",
    )
    survival = [
        Chart(
            figures.survival(rows),
            f"Survival against density, {step}",
            "From one year's survey to the next. Fish that move in or out count too, so it can "
            "pass 1.",
        )
        for step, rows in tables["survival"].groupby("step")
    ]
    return Section(
        "Where do the fish die?", [Group([mortality, _floods(tables, calendar), *survival])]
    )


def why_reaches_differ(tables: Mapping[str, pd.DataFrame], drawn: pd.DataFrame) -> Section:
    """`drawn` holds the rows of the reaches table that the chart has room for."""
    habitat = len(tables["effects"]) > 0
    diagnosis = Chart(
        figures.diagnosis(drawn),
        f"Reaches against {'their habitat' if habitat else 'the average'}",
        "Long-run density of fish aged 1 and over, against a reach with the same "
        f"{'covariates and floods' if habitat else 'floods'}. A shortfall points to something "
        "unmeasured, such as angling or pollution.",
    )
    by_reach = table(
        tables["reaches"].sort_values("ratio_median"),
        _REACH_COLUMNS,
        "Each reach",
        "Fish aged 1 and over. A reach counts as predicted unless the data show otherwise, which "
        "takes several years.",
    )
    return Section(
        "Why do reaches differ?", [Group([diagnosis, _effects(tables["effects"])]), by_reach]
    )


def _floods(tables: Mapping[str, pd.DataFrame], calendar: Calendar) -> Block:
    if tables["flood_curve"].empty:
        return Paragraph(
            "No flow table was given, so floods are not modelled and count as process noise."
        )
    first, last = map(day_name, calendar.emergence)
    return Chart(
        figures.flood(tables["flood_curve"], tables["velocities"]),
        "Floods",
        f"V10 is the velocity exceeded on one day in ten from {first} to {last}.",
    )


def _effects(effects: pd.DataFrame) -> Block:
    if effects.empty:
        return Paragraph(
            "No habitat covariates were given, so the model can show which reaches differ, but "
            "not why."
        )
    steps = ", ".join(
        dict.fromkeys(f"{row.step:.2g} in {row.covariate}" for row in effects.itertuples())
    )
    caption = f"For a step of {steps}. Below 1, fewer fish die."
    clear = effects.query("high < 1 or low > 1")
    findings = [_effect(*row) for row in clear[["covariate", "rate", "median"]].to_numpy()]
    findings.append(
        f"{'For the other effects' if findings else 'For every effect'} the interval includes no "
        "effect. These are associations between reaches, not experiments."
    )
    chart = Chart(figures.effects(effects), "Covariate effects", caption)
    return Group([chart, Bullets(findings)], style="")


def _effect(covariate: str, rate: str, ratio: float) -> str:
    change = f"{number(abs(ratio - 1), '.0%')} {'less' if ratio < 1 else 'more'}"
    rate = rate.replace("yearling", "1+").replace("_", " ")
    return f"A step up in {covariate.replace('_', ' ')} goes with {change} {rate}."
