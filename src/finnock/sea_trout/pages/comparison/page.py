"""The page that compares rivers, and sea trout's entry on the front page."""

from typing import Any

from finnock.messages import counted
from finnock.report.blocks import Page, Paragraph, paragraph, remarks
from finnock.report.shell import Shell
from finnock.sea_trout.pages.comparison import runs
from finnock.sea_trout.pages.comparison.matrix import matrices_compared
from finnock.sea_trout.pages.comparison.samples import growth_compared, sample_sizes, sexes_compared
from finnock.sea_trout.pages.parts import Tables, in_order, navigation, plate_links
from finnock.sea_trout.pages.run_wording import CANNOT_TELL
from finnock.sea_trout.settings import SeaTroutSettings


def _summary(tables: Tables) -> str:
    return (
        f"{counted(len(tables['fish']), 'usable fish', 'usable fish')} from "
        f"{counted(len(tables['rivers']), 'river')}, of which {len(tables['summary'])} had enough "
        "to model."
    )


def comparison_page(unordered: Tables, shell: Shell) -> Page:
    rivers, settings = unordered["rivers"], SeaTroutSettings.model_validate(shell.settings)
    tables = {
        name: in_order(frame, rivers) if "river" in frame and name != "exclusions" else frame
        for name, frame in unordered.items()
    }
    modelled = bool(rivers["modelled"].any())
    blocks = [
        Paragraph(runs.finding(tables), "lead"),
        paragraph(_summary(tables), CANNOT_TELL),
        runs.leading_chart(tables, settings.bootstrap.level) if modelled else None,
        remarks("Warnings", shell.texts("warning"), opened=not modelled),
        runs.fishing_compared(tables, settings) if modelled else None,
        runs.life_cycles(tables) if modelled else None,
        runs.covariates_related(tables["run_covariates"]),
        growth_compared(tables),
        sample_sizes(tables),
        sexes_compared(tables),
        matrices_compared(tables, settings.bootstrap) if modelled else None,
    ]
    title = "Sea trout rivers compared"
    return Page(title, title, blocks, navigation())


def overview(tables: Tables, shell: Shell) -> dict[str, Any]:
    links = {"Rivers compared": "rivers.html", "Data quality": "quality.html"}
    plates = {f"Plate {river}": link for river, link in plate_links(tables["rivers"]).items()}
    summary = f"{runs.finding(tables)} {CANNOT_TELL}"
    return shell.overview("Sea trout", summary, links | dict(list(plates.items())[:30]))
