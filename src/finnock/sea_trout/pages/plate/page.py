"""One river's plate."""

from collections.abc import Mapping
from importlib.resources import files

from finnock.report.blocks import Page, remarks
from finnock.report.shell import Shell
from finnock.sea_trout.pages.parts import Tables, navigation
from finnock.sea_trout.pages.plate.panels import report_panels
from finnock.sea_trout.settings import SeaTroutSettings


def plate_page(river: str, tables: Tables, figures: Mapping[str, str], shell: Shell) -> Page:
    own = {name: table[table["river"] == river] for name, table in tables.items()}
    settings = SeaTroutSettings.model_validate(shell.settings)
    name = own["rivers"]["name"].iloc[0]
    return Page(
        f"{name}: sea trout",
        f"Sea trout of {name}" + (f" ({river})" if name != river else ""),
        [
            remarks("Warnings of this run", shell.texts("warning", river), opened=False),
            report_panels(own, figures, settings, alone=len(tables["summary"]) == 1),
        ],
        nav=navigation("../"),
        style=files(__package__).joinpath("plate.css").read_text("utf-8"),
    )
