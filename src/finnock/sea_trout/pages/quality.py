"""The data quality page: what each cleaning step took, and why."""

from finnock.messages import counted
from finnock.report.blocks import Block, Chart, Group, Page, Paragraph, Section
from finnock.report.shell import Shell
from finnock.report.tables import shaded, table
from finnock.report.wording import capitalised, link, phrase
from finnock.sea_trout.pages.figures.cleaning import condition_figure, rows_by_fate, thaw_figure
from finnock.sea_trout.pages.parts import (
    Tables,
    by_name,
    by_river,
    month_names,
    navigation,
    notes_by_name,
)
from finnock.sea_trout.pages.species import species_name
from finnock.sea_trout.survey import reasons

_STEPS = [
    ("reason", "Reason"),
    ("removed", "Rows left out", ",d"),
    ("remaining", "Rows remaining", ",d"),
    ("explanation", "Why"),
]
_ROWS = [
    ("id", "Fish"),
    ("file", "File"),
    ("row", "Row", "d"),
    ("reason", "Reason"),
    ("detail", "Detail"),
]
_THAW = [
    ("measure", "Measure"),
    ("pairs", "Measured both ways", ",d"),
    ("outliers", "Outliers", ",d"),
    ("intercept", "Intercept", ".4f"),
    ("slope", "Slope", ".4f"),
    ("r_squared", "R²", ".4f"),
    ("source", "Line"),
    ("filled", "Fish converted", ",d"),
]


def _thaw(tables: Tables, outlier_z: float) -> Section | None:
    fits = tables["thaw_fits"]
    pairs = tables["thaw_pairs"]
    if not fits["pairs"].sum() and not fits["filled"].sum():
        return None
    lines = table(
        fits,
        _THAW,
        "Thaw calibration",
        "Fresh = intercept + slope × thawed, in mm and g. A pair whose ratio of fresh to thawed is "
        f"more than {outlier_z:g} standard deviations from the mean is left out of the fit; the "
        "fish keeps its fresh value.",
    )
    charts = [
        Chart(
            thaw_figure(pairs[pairs["measure"] == fit["measure"]], fit),
            f"Fresh against thawed {fit['measure']}",
        )
        for _, fit in fits.iterrows()
        if fit["pairs"]
    ]
    return Section("How were thawed fish converted?", [lines, Group(charts)])


def _condition(tables: Tables, method: str) -> Block:
    if tables["condition"].empty:
        return Paragraph("Weights were not recorded, so the condition filter did not apply.")
    return Chart(
        condition_figure(tables["condition"]),
        "Weight against length",
        f'The condition filter is "{method}". Fish without a weight skip it and stay.',
    )


def _season(unnamed: Tables) -> Block:
    tables = by_name({name: unnamed[name] for name in ("rivers", "fish")})
    counts = tables["fish"].groupby(["river", "month"]).size()
    months = by_river(counts, tables["rivers"]).fillna(0)
    if months.empty:
        return Paragraph("The month of capture was not recorded.")
    return shaded(
        month_names(100 * months.div(months.sum(axis=1), axis=0)),
        "Month of capture",
        "Percent of each river's usable fish. Older fish return earlier, so a sample from only "
        "part of the season biases the life histories.",
        ".0f",
        "River",
        power=0.8,
    )


def quality_page(tables: Tables, shell: Shell) -> Page:
    kept = len(tables["fish"])
    exclusions = tables["exclusions"]
    settings = shell.settings
    to_mend = exclusions[exclusions["reason"].isin((*reasons.MENDABLE, reasons.CONDITION))]
    rows = int(tables["cleaning_steps"]["remaining"].iloc[-1]) + len(exclusions)
    where = phrase(
        "Every row is in ",
        link("fish.csv", "fish.csv"),
        " or, once and with its reason, in ",
        link("exclusions.csv", "exclusions.csv"),
        ".",
    )
    order = "In the order applied. A row counts under the first reason that fits."
    order += " Fish with no scale reading still count in the age-length key."
    remedy = "Correct these in your file and run again to bring them back."
    cleaning = [
        table(tables["cleaning_steps"], _STEPS, "What each step took", order),
        table(to_mend, _ROWS, "Rows worth a look", remedy) if len(to_mend) else None,
    ]
    readings = table(
        tables["readings"],
        [
            ("written", "As written"),
            ("n", "Fish", ",d"),
            ("age_formula", "Taken as"),
            ("meaning", "That is"),
        ],
        "Readings",
        "Commonest first.",
    )
    pair = Group([_condition(tables, settings["condition_filter"]["method"]), _season(tables)])
    lead = f"{counted(kept, 'fish', 'fish')} can be used, from {counted(rows, 'row')}."
    if len(to_mend):
        lead += f" {len(to_mend):,} of the rows left out may be typing errors."
    if not kept:
        lead = f"None of the {counted(rows, 'row')} has a length, so only the readers are compared."
        cleaning = cleaning[:1]
    blocks = [
        Paragraph(lead, "lead"),
        Chart(rows_by_fate(tables["cleaning_steps"], kept), "What became of the rows"),
        Paragraph(where),
        *notes_by_name(shell, tables["rivers"]).run_notes(),
        Section("Which rows were left out?", cleaning),
        Section("How were the readings understood?", [readings]) if kept else None,
        _thaw(tables, settings["thaw"]["outlier_z"]),
        Section("Do the weights and the season look right?", [pair]) if kept else None,
    ]
    title = f"{capitalised(species_name(shell))} data quality"
    return Page(title, title, blocks, navigation())
