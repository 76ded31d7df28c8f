"""The sections on the simulated population, and on how it compares with counts."""

from collections.abc import Mapping

import pandas as pd

from finnock.grayling.calibration.parameters import SHARE, estimates
from finnock.grayling.pages import figures
from finnock.grayling.pages.calibration import fit_blocks
from finnock.grayling.settings import Model
from finnock.messages import day_name
from finnock.report.blocks import (
    Blocks,
    Chart,
    Group,
    Paragraph,
    Section,
    Table,
)
from finnock.report.tables import table
from finnock.report.wording import code, phrase

_YEAR = ("year", "Year", "d")


def population_section(tables: Mapping[str, pd.DataFrame], settings: Model) -> Section:
    census = tables["census"]
    losses = tables["losses"]
    day = day_name(settings.census)
    older = figures.census(census, {"age_1": "juveniles (age 1)", "adults": "adults"})
    young = figures.census(census, {"age_0": "young of the year"})
    blocks = [
        Group(
            [
                Chart(older, "Juveniles and adults", f"On {day}."),
                Chart(young, "Young of the year", f"On {day}."),
            ]
        ),
        Chart(
            figures.losses(losses[losses["whole_year"]]),
            "What took the fish",
            "Losses of fish aged 1 and over, in whole years from "
            f"{day_name(settings.season_start)}. Floods count the yearlings that a spring without "
            "a flood would have added.",
        ),
        Group([_losses(losses), _census(census, day), *_midsummers(tables["midsummers"], day)]),
    ]
    return Section("How did the population change, and why?", blocks)


def _losses(losses: pd.DataFrame) -> Table:
    columns = [
        _YEAR,
        ("heat", "Heat", ",.0f"),
        ("low_flow", "Low flow", ",.0f"),
        ("floods", "Floods", ",.0f"),
        ("old_age", "Old age", ",.0f"),
        ("whole_year", "Whole year"),
    ]
    return table(losses, columns, "Fish lost", "The steady loss of young of the year is left out.")


def _census(census: pd.DataFrame, day: str) -> Table:
    older = [(f"age_{age}", str(age), ",.0f") for age in range(1, 5)]
    columns = [_YEAR, ("age_0", "Age 0", ",.0f"), *older]
    return table(census, columns, "Census", f"Simulated fish on {day}.")


def _midsummers(midsummers: pd.DataFrame, day: str) -> Blocks:
    if midsummers.empty:
        return []
    lines = {"juveniles_before": "a month before", "juveniles": f"on {day}"}
    columns = [
        _YEAR,
        ("discharge", "Discharge (m³/s)", "auto"),
        ("temperature", "Temperature (°C)", ".1f"),
    ]
    return [
        Chart(
            figures.census(midsummers, lines),
            "Juveniles through midsummer",
            "The gap is the loss in that month, so the date of a survey matters.",
        ),
        table(
            midsummers,
            columns,
            "Midsummer conditions",
            f"Means of the month before {day}, unscaled.",
        ),
    ]


def counts_block(tables: Mapping[str, pd.DataFrame]) -> Section | Paragraph:
    if tables["count_fit"].empty:
        unchecked = (
            "No observed counts were given, so nothing on this page has been checked against fish "
            "in the river. Add them as "
        )
        return Paragraph(phrase(unchecked, code("observed"), "."))
    share = estimates(tables["calibration"]).get(SHARE, 1)
    charts = [
        Chart(
            figures.against_counts(tables["trajectory"], counts, str(age_class), share),
            f"Observed and simulated, {str(age_class).replace('_', ' ')}",
        )
        for age_class, counts in tables["counts"].groupby("age_class")
    ]
    return Section(
        "Does the model match the counts?",
        [*fit_blocks(tables), Group(charts), _fit(tables["count_fit"])],
    )


def _fit(fit: pd.DataFrame) -> Table:
    columns = [
        ("age_class", "Age class"),
        ("counts", "Counts", "d"),
        ("simulated_over_observed", "Simulated ÷ observed", ".2f"),
        ("typical_factor", "Typical miss (factor)", ".2f"),
        ("correlation", "Correlation", ".2f"),
    ]
    caption = (
        "All three compare logarithms of the count plus one, so a count of 0 weighs heavily, and "
        "are 1 for a perfect fit. A factor of 2 means that the simulation is typically double or "
        "half the count."
    )
    return table(fit, columns, "Fit", caption)
