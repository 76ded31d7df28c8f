"""One river's plate."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from finnock.report.blocks import Blocks, Page, remarks
from finnock.report.shell import Shell
from finnock.sea_trout.pages.parts import Tables, navigation
from finnock.sea_trout.pages.plate import life_cycle
from finnock.sea_trout.pages.plate.fishing import fishing_rules
from finnock.sea_trout.pages.plate.panels import report_panels
from finnock.sea_trout.pages.plate.stock_status import stock_status
from finnock.sea_trout.settings import SeaTroutSettings, for_river


def _sections(own: Tables, figures: Mapping[str, str], settings: SeaTroutSettings) -> Blocks:
    return [
        fishing_rules(own, figures["frontier"], settings),
        life_cycle.what_matters(own),
        life_cycle.bad_years(own),
    ]


def plate_page(
    river: str, tables: Tables, figures: Mapping[str, str], shell: Shell, stocks: Mapping[str, Any]
) -> Page:
    """`stocks` has the stock branch's card for each of its rivers."""
    own = {name: table[table["river"] == river] for name, table in tables.items()}
    settings = SeaTroutSettings.model_validate(shell.settings)
    name = own["rivers"]["name"].iloc[0]
    estimated = own["run"]["generation_time"].notna().all()
    return Page(
        f"{name}: sea trout",
        f"Sea trout of {name}" + (f" ({river})" if name != river else ""),
        [
            *([*life_cycle.answer(own), life_cycle.basis(own, settings)] if estimated else []),
            remarks("Warnings", shell.texts("warning", river), opened=not estimated),
            stock_status(for_river(stocks, river) or for_river(stocks, name), shell.origin),
            *(_sections(own, figures, settings) if estimated else []),
            report_panels(own, figures, settings, alone=len(tables["summary"]) == 1),
        ],
        nav=navigation("../"),
        style=files(__package__).joinpath("plate.css").read_text("utf-8"),
    )
