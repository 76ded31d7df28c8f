"""One river's plate."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from finnock.report.blocks import Blocks, Chart, Page, Section, paragraph, remarks
from finnock.report.shell import Shell
from finnock.report.wording import link, phrase
from finnock.sea_trout.pages.parts import Tables, navigation, notes_by_name
from finnock.sea_trout.pages.plate import fishing, life_cycle, stock_status
from finnock.sea_trout.pages.plate.panels import report_panels
from finnock.sea_trout.pages.scale_lab.wording import HISTORIES, smolts
from finnock.sea_trout.settings import SeaTroutSettings, for_river


def _growth(own: Tables, figures: Mapping[str, str]) -> Section | None:
    if "histories" not in figures:
        return None
    more = phrase(
        "The ", link("scale lab", "../scale_lab.html"), " has the method and the readers."
    )
    chart = Chart(figures["histories"], "Growth histories", HISTORIES)
    return Section(
        "How did the fish grow?", [paragraph(smolts(own["scale_lines"].iloc[0]), more), chart]
    )


def _sections(own: Tables, figures: Mapping[str, str], settings: SeaTroutSettings) -> Blocks:
    return [
        fishing.fishing_rules(own, figures["frontier"], settings),
        life_cycle.what_matters(own, figures["elasticities"]),
        life_cycle.bad_years(own, figures["shortfalls"]),
    ]


def _opening(
    own: Tables, figures: Mapping[str, str], settings: SeaTroutSettings, card: Any
) -> Blocks:
    answers = [stock_status.in_short(card), fishing.in_short(own, settings)]
    return [
        *life_cycle.answer(own),
        life_cycle.opening_figures(figures, [answer for answer in answers if answer]),
        life_cycle.basis(own, settings),
    ]


def plate_page(
    river: str, tables: Tables, figures: Mapping[str, str], shell: Shell, stocks: Mapping[str, Any]
) -> Page:
    """`stocks` has the stock branch's card for each of its rivers."""
    own = {name: table[table["river"] == river] for name, table in tables.items()}
    settings = SeaTroutSettings.model_validate(shell.settings)
    name = own["rivers"]["name"].iloc[0]
    estimated = own["run"]["generation_time"].notna().all()
    card = for_river(stocks, river) or for_river(stocks, name)
    return Page(
        f"{name}: sea trout",
        f"Sea trout of {name}" + (f" ({river})" if name != river else ""),
        [
            *(_opening(own, figures, settings, card) if estimated else []),
            remarks("Warnings", notes_by_name(shell, tables["rivers"]).texts("warning", river)),
            stock_status.stock_status(card, shell.origin),
            *(_sections(own, figures, settings) if estimated else []),
            _growth(own, figures),
            report_panels(own, figures, settings, alone=len(tables["summary"]) == 1),
        ],
        nav=navigation("../"),
        style=files(__package__).joinpath("plate.css").read_text("utf-8"),
    )
