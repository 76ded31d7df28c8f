"""Draws the figures of all plates, on several cores."""

import multiprocessing
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from finnock.files import write_text
from finnock.report.figures import to_svg
from finnock.sea_trout.pages.figures.panels import PlateFigures
from finnock.sea_trout.pages.figures.run import frontier


def _run_figures(tables: Mapping[str, pd.DataFrame], river: str) -> dict[str, Figure]:
    own = {name: table[table["river"] == river] for name, table in tables.items()}
    return {"frontier": frontier(own["run_frontier"], own["run_scenarios"])}


def write_plate_figures(
    tables: Mapping[str, pd.DataFrame], folder: Path, origin: str, cores: int
) -> None:
    """Writes `folder`/<river's file stem>/<figure>.svg."""
    folder.mkdir(parents=True, exist_ok=True)
    rivers = tables["rivers"][tables["rivers"]["modelled"]]
    if rivers.empty:
        return
    figures = PlateFigures(tables)

    def draw(share: pd.DataFrame) -> None:
        for row in share.itertuples():
            for name, figure in (figures.draw(row.river) | _run_figures(tables, row.river)).items():
                write_text(folder / row.file_stem / f"{name}.svg", to_svg(figure, origin))

    # Forked workers start with matplotlib and the tables already loaded.
    fork, cores = multiprocessing.get_context("fork"), min(cores, len(rivers))
    workers = [fork.Process(target=draw, args=(rivers[i::cores],)) for i in range(1, cores)]
    for worker in workers:
        worker.start()
    draw(rivers[::cores])
    for worker in workers:
        worker.join()
    if any(worker.exitcode for worker in workers):
        raise RuntimeError("a process that drew plate figures failed")
