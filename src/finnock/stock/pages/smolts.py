"""A river's smolts and their return: the sentence, the figure and the table."""

import pandas as pd

from finnock.report.blocks import Block, Chart, Fold, Paragraph
from finnock.report.tables import table
from finnock.report.wording import number, span
from finnock.stock.pages import figures
from finnock.stock.pages.status import Tables
from finnock.stock.status.trend import FEWEST_YEARS
from finnock.stock.uncertain import with_limits

QUESTION = "Is there a loss, in the river or at sea?"
_VERDICTS = {
    "river": "the loss is in the river",
    "sea": "the loss is at sea",
    "both": "the loss is both in the river and at sea",
    "no loss": "there is no loss of adults",
    "cannot be told": "no loss can be placed in the river or at sea",
}


def _change(trends: pd.Series, name: str, has: str) -> str:
    factor, low, high = trends[with_limits(name)]
    if low > 1:
        return f"{has} risen by {factor - 1:.1%} a year"
    if high < 1:
        return f"{has} fallen by {1 - factor:.1%} a year"
    return f"{has} no clear trend"


def finding(trends: pd.Series) -> str:
    """From a river's row of river_or_sea."""
    if pd.isna(trends["smolt_trend"]):
        return f"A trend of smolts needs {FEWEST_YEARS} years. {trends['note']}"
    smolts = f"Smolts {_change(trends, 'smolt_trend', 'have')}"
    if pd.isna(trends["return_trend"]):
        return f"{smolts}. {trends['note']}"
    returns = f"their return {_change(trends, 'return_trend', 'has')}"
    return f"{smolts}, and {returns}: {_VERDICTS[trends['verdict']]}."


def _yearly_changes(trends: pd.Series) -> Paragraph | None:
    labels = {"smolt_trend": "smolts", "return_trend": "return rate", "adult_trend": "adults"}
    changes = []
    for name, label in labels.items():
        change, low, high = trends[with_limits(name)] - 1
        if pd.notna(change):
            changes.append(f"{label} {number(change, '+.1%')} ({span(low, high, '+.1%')})")
    if not changes:
        return None
    return Paragraph(
        f"Yearly change over the smolt years {trends['first_year']:.0f} to "
        f"{trends['last_year']:.0f}, with 95% limits: {'; '.join(changes)}."
    )


def smolt_chart(smolt_runs: pd.DataFrame, name: str) -> Chart:
    title = f"{name}: smolts"
    caption = "By the year in which they left, with 95% limits where an error is known."
    has_rate = smolt_runs["return_rate"].notna()
    if has_rate.any():
        title += " and their return"
        caption += " The return is of maiden adults, before harvest."
    if (has_rate & ~smolt_runs["complete"]).any():
        caption += " Cohorts not all home, or not all counted, look too low and enter no trend."
    return Chart(figures.smolts_by_year(smolt_runs), title, caption)


def river_or_sea(river_tables: Tables, name: str, opens_page: bool) -> list[Block | None]:
    """If it `opens_page`, the sentence and the chart stand above it already."""
    smolt_runs = river_tables["smolt_runs"]
    trends = river_tables["river_or_sea"].iloc[0]
    columns: list[tuple[str, ...]] = [
        ("year", "Smolt year", "d"),
        ("smolts", "Smolts", ",.0f"),
        ("smolts_low", "Low", ",.0f"),
        ("smolts_high", "High", ",.0f"),
    ]
    if smolt_runs["adults"].notna().any():
        columns += [
            ("adults", "Adults", ",.0f"),
            ("return_rate", "Return rate", ".1%"),
            ("return_rate_low", "Lowest rate", ".1%"),
            ("return_rate_high", "Highest rate", ".1%"),
            ("complete", "Complete"),
        ]
    yearly = Fold("Smolts year by year", [table(smolt_runs, columns, f"{name}: smolts")])
    if opens_page:
        return [_yearly_changes(trends), yearly]
    chart = smolt_chart(smolt_runs, name)
    return [Paragraph(finding(trends)), chart, _yearly_changes(trends), yearly]
