"""Draws the figures of all plates, on several cores."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from finnock.files import write_text
from finnock.processes import forked_map
from finnock.report.figures import to_svg
from finnock.report.sketch import Sketch
from finnock.sea_trout.pages.figures import river
from finnock.sea_trout.pages.figures.life_cycle import life_cycle
from finnock.sea_trout.pages.figures.panels import PlateFigures
from finnock.sea_trout.pages.figures.run import frontier
from finnock.sea_trout.pages.figures.scale_lab import growth_histories
from finnock.sea_trout.pages.parts import Tables
from finnock.sea_trout.pages.run_wording import advised_by_number
from finnock.sea_trout.scale_lab.survey_key import with_key


def _run_figures(river_tables: Tables, name: str) -> dict[str, Figure | Sketch]:
    run = river_tables["run"].iloc[0]
    if pd.isna(run["generation_time"]):
        return {}
    rules = river_tables["run_scenarios"].query("not changes_sea")
    advised = advised_by_number(river_tables["run_size_limits"])
    return {
        "life_cycle": life_cycle(river_tables["run_histories"], run, name),
        "run_by_length": river.run_by_length(river_tables["fish"]),
        "frontier": frontier(river_tables["run_frontier"], rules),
        "sea_changes": river.sea_changes(river_tables["run_sea_changes"], advised),
        "elasticities": river.elasticities(run),
        "shortfalls": river.shortfalls(river_tables["run_shortfalls"], run["worst_year"]),
    }


def write_plate_figures(
    tables: Mapping[str, pd.DataFrame], folder: Path, origin: str, cores: int
) -> None:
    """Writes `folder`/<river's file stem>/<figure>.svg."""
    folder.mkdir(parents=True, exist_ok=True)
    rivers = tables["rivers"][tables["rivers"]["modelled"]]
    if rivers.empty:
        return
    figures = PlateFigures.from_tables(tables)
    tables = {**tables, "fish": with_key(tables["fish"], tables["key_weights"])}

    def draw(position: int) -> None:
        row = rivers.iloc[position]
        code = row["river"]
        river_tables = {name: table[table["river"] == code] for name, table in tables.items()}
        drawn = figures.draw(code) | _run_figures(river_tables, row["name"])
        lengths = river_tables["back_calculated"]
        if len(lengths):
            drawn["histories"] = growth_histories(lengths, figures.curves[code])
        for name, figure in drawn.items():
            write_text(folder / row["file_stem"] / f"{name}.svg", to_svg(figure, origin))

    forked_map(draw, range(len(rivers)), cores)
