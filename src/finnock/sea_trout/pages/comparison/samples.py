"""The rivers' samples side by side: growth, numbers and sexes."""

import pandas as pd

from finnock.report.blocks import Bullets, Chart, Group, Paragraph, Section
from finnock.report.tables import shaded, table
from finnock.report.wording import code, sentences
from finnock.sea_trout.pages.figures import matrix as draw
from finnock.sea_trout.pages.parts import RIVER, Tables, by_river, month_names, plate_links
from finnock.sea_trout.survey.reasons import MARINE

_ANCOVA = [
    ("measure", "Measure"),
    ("females", "Females", ",d"),
    ("males", "Males", ",d"),
    ("female_slope", "Yearly gain, females", "auto"),
    ("male_slope", "Yearly gain, males", "auto"),
    ("p_slopes", "p, equal gains", "p"),
    ("male_excess", "Males minus females", "auto"),
    ("p_levels", "p, equal sizes", "p"),
    ("p_within_rivers", "p, within rivers", "p"),
    ("status", "Test"),
]


def growth_compared(tables: Tables) -> Section:
    growth = tables["growth"]
    columns = [
        *(RIVER, ("n", "Fish", ",d"), ("linf", "L∞ (mm)", ",.0f")),
        *(("k", "K", ".3f"), ("t0", "t0", ".2f"), ("status", "Fit")),
    ]
    curves = Chart(
        draw.growth_curves(growth, tables["fish"]),
        "Length at age",
        "Each river's von Bertalanffy curve, over the ages seen.",
    )
    fits = table(growth, columns, "Growth parameters", "Length = L∞ (1 − exp(−K (age − t0))).")
    statuses = growth.drop_duplicates("status").itertuples()
    key = Bullets([sentences(code(fit.status), fit.note) for fit in statuses])
    return Section("How fast do the fish grow?", [Group([curves, fits]), key], "growth")


def sample_sizes(tables: Tables) -> Section:
    fish, rivers, exclusions = tables["fish"], tables["rivers"], tables["exclusions"]
    sexes = pd.crosstab(fish["river"], fish["sex"]).reindex(columns=["F", "M", ""], fill_value=0)
    sexes.columns = ["females", "males", "unsexed"]
    females, males, unsexed = sexes.sum()
    sexes["percent_female"] = 100 * sexes["females"] / (sexes["females"] + sexes["males"])
    columns = [
        *(RIVER, ("name", "Name"), ("n", "Usable fish", ",d"), ("modelled", "Modelled")),
        *(("females", "Females", ",d"), ("males", "Males", ",d"), ("unsexed", "Unsexed", ",d")),
        ("percent_female", "Female (% of sexed)", ".1f"),
    ]
    sizes = table(
        rivers.drop(columns="file_stem").join(sexes, on="river"),
        columns,
        "Sample sizes",
        f"In all {females:,} females, {males:,} males and {unsexed:,} unsexed fish.",
        plate_links(rivers),
    )
    ages = by_river(fish.groupby(["river", "sea_age"]).size(), rivers).fillna(0)
    caption = "Columns are winters since smolting."
    pair = [shaded(ages, "Fish by sea age", caption, ",.0f", "River", power=0.3)]
    marine = exclusions[exclusions["reason"] == MARINE].groupby("river").size()
    if len(marine):
        zones = [("river", "Marine zone"), ("n", "Aged fish", ",d")]
        caption = "Not modelled, since their river is unknown."
        pair.append(table(marine.rename("n").reset_index(), zones, "Marine catches", caption))
    return Section("How many fish were read?", [sizes, Group(pair)], "samples")


def sexes_compared(tables: Tables) -> Section:
    fish, rivers, heading = tables["fish"], tables["rivers"], "Do females and males differ?"
    sexed = fish[fish["sex"] != ""]
    if sexed.empty:
        return Section(heading, [Paragraph("Sex was not recorded, so that cannot be tested.")])
    female = 100 * (sexed["sex"] == "F")
    by_age, by_month = (
        by_river(female.groupby([sexed["river"], sexed[key]]).mean(), rivers)
        for key in ("sea_age", "month")
    )
    test = table(
        tables["sex_ancova"],
        _ANCOVA,
        "Analysis of covariance",
        "Length (mm) and weight (g) on total age, all rivers together. A p under 0.05 suggests a "
        "difference, which uneven sex ratios between rivers can also cause. The last p rules "
        "that out: it tests for any difference with a line for each river.",
    )
    charts = [
        Chart(
            draw.size_by_sex(fish, measure, label),
            f"{measure.capitalize()} by age and sex",
            "Medians, with the middle 80% of fish.",
        )
        for measure, label in (("length", "Length (mm)"), ("weight", "Weight (g)"))
        if fish[measure].notna().any()
    ]
    grids = [
        shaded(grid, f"Females by {key}", "Percent of sexed fish.", ".0f", "River", power=1.5)
        for key, grid in (("sea age", by_age), ("month of capture", month_names(by_month)))
        if len(grid)
    ]
    lead = Paragraph("Taking all fish as females is fair only if the sexes are alike.")
    return Section(heading, [lead, test, Group([*charts, *grids])], "sexes")
