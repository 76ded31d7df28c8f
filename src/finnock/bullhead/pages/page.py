"""The bullhead page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.pages.changes import barriers_section, dispersal_section, warming_section
from finnock.bullhead.pages.hypotheses import MAIN, hypotheses_section
from finnock.bullhead.pages.network_map import network_map
from finnock.bullhead.settings import BullheadSettings, Estimation
from finnock.messages import counted, some
from finnock.report.blocks import (
    Chart,
    Headlines,
    Page,
    Paragraph,
    Section,
    paragraph,
)
from finnock.report.shell import Shell
from finnock.report.tables import table
from finnock.report.wording import number, sentences, strong

_FACTOR_SOURCES = {
    "given": "Survival factors are those of your patches table.",
    "estimated": "Survival factors are estimated from the observed densities.",
    "none": "No survival factors were given or could be estimated, so adults survive alike in all "
    "patches.",
}


def bullhead_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> Page:
    settings, main = BullheadSettings.model_validate(shell.settings), _main_patches(tables)
    network = Network.from_tables(tables["patches"], tables["links"])
    blocks = [
        _stand_ins() if shell.origin == "stand-in" else None,
        _headlines(tables, settings),
        _lead(tables, settings),
        *shell.run_notes(),
        _density_map(network, tables["patches"]["observed_density"], main, settings.years),
        _sources_section(main, settings.years),
        barriers_section(tables["barriers"], settings.years),
        warming_section(tables, network, settings.warming),
        hypotheses_section(tables, settings),
        dispersal_section(tables, settings.years),
    ]
    return Page("Bullhead", "Bullhead in a river network", blocks)


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell) -> dict[str, Any]:
    return shell.overview(
        "Bullhead", _summary(tables), {"Network, barriers and warming": "bullhead.html"}
    )


def _main_patches(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    rows = tables["distributions"]
    return rows[rows["model"] == MAIN].reset_index(drop=True)


def _main_rate(tables: Mapping[str, pd.DataFrame]) -> float:
    return float(tables["summary"].set_index("model")["lambda"][MAIN])


def _summary(tables: Mapping[str, pd.DataFrame]) -> str:
    patches = _main_patches(tables)
    text = (
        f"With survival by patch, the yearly growth rate λ is {_main_rate(tables):.2f}, and "
        f"{(patches['role'] == 'source').sum():,} of {counted(len(patches), 'patch', 'patches')} "
        "could persist alone."
    )
    ranked = patches.dropna(subset="elasticity").sort_values("elasticity", ascending=False)
    leading = ranked[ranked["elasticity"].cumsum().shift(fill_value=0) < 0.8]
    if len(leading):
        share, names = leading["elasticity"].sum(), some(leading["patch"], 5)
        text += f" In the long run {share:.0%} of λ rests on patch {names}."
    return text


def _stand_ins() -> Paragraph:
    text = sentences(
        "In the Bez example the network, areas and maturity are published.",
        strong("Eggs, observed densities and temperatures are stand-ins."),
        "The eggs were scaled to give the paper's λ of 1.27, and the survival factors to give its "
        "1.06, so those two agreements are calibrations. No egg schedule tried also gives its "
        "0.86.",
    )
    return Paragraph(text, "origin")


def _headlines(tables: Mapping[str, pd.DataFrame], settings: Estimation) -> Headlines:
    rate, main, barriers = _main_rate(tables), _main_patches(tables), tables["barriers"]
    meaning = _rate_label(rate, tables["factors"]["source"].iloc[0], settings.growth_rate)
    sources, closed = (main["role"] == "source").sum(), (barriers["pass_up"] == 0).sum()
    noun = "barrier" if len(barriers) == 1 else "barriers"
    return Headlines(
        [
            (f"λ = {number(rate)}", meaning),
            (f"{sources:,} of {len(main):,}", "patches are sources"),
            (f"{len(barriers):,}", f"{noun}, {closed:,} with no passage upstream"),
        ]
    )


def _rate_label(rate: float, factor_source: str, asked: float | None) -> str:
    if factor_source != "estimated":
        return "yearly growth rate; 1 is stable"
    if asked is None:
        return "yearly growth rate, from factors fitted as if the population were steady"
    if abs(rate - asked) < 0.005:
        return "yearly growth rate, calibrated to the configured rate"
    return f"yearly growth rate, though {asked} was asked for"


def _lead(tables: Mapping[str, pd.DataFrame], settings: Estimation) -> Paragraph | None:
    return paragraph(
        _summary(tables),
        f"Adults stay in their patch. Each year {settings.larval_drift:.0%} of larvae drift down "
        f"each link, and {settings.juvenile_dispersal:.0%} of juveniles try each link in each "
        "direction.",
        _FACTOR_SOURCES[tables["factors"]["source"].iloc[0]],
    )


def _density_map(network: Network, observed: pd.Series, main: pd.DataFrame, years: int) -> Chart:
    layout = "Water flows from left to right, and distances are not to scale."
    if observed.isna().all():
        return Chart(
            network_map(network, main["scaled_density"], "Density (mean = 100)"),
            "The network and its simulated densities",
            f"After {years} years. {layout}",
        )
    return Chart(
        network_map(network, observed, "Fish per 100 m²"),
        "The network and its observed densities",
        sentences(layout, "Grey patches were not observed." if observed.isna().any() else ""),
    )


def _sources_section(main: pd.DataFrame, years: int) -> Section:
    columns = [
        ("patch", "Patch"),
        ("role", "Role"),
        ("isolated_lambda", "λ alone", ".2f"),
        ("elasticity", "Share of the network's λ", ".1%"),
        ("net_export", "Net export of young", "+.2%"),
        ("juvenile_value", "Value of a juvenile", ".3f"),
        ("share", f"Fish after {years} years", ".1%"),
        ("limit_share", "Fish in the long run", ".1%"),
    ]
    caption = (
        "A source would sustain itself alone. The share of λ (summed elasticity) says where better "
        "survival would speed growth most. Net export is the young that leave minus those that "
        "arrive, as a share of all born. A juvenile's reproductive value is relative to the best "
        "patch, and is 0 where its offspring can never reach that patch."
    )
    ranked = main.sort_values(["elasticity", "share"], ascending=False)
    return Section(
        "Where the population is fed from", [table(ranked, columns, "Sources and sinks", caption)]
    )
