"""One river's plate: its numbers in plain sentences, and the source report's panels A to I."""

from collections.abc import Mapping

import pandas as pd

from finnock.report.page import Shell, render
from finnock.sea_trout.pages.management import plate_content
from finnock.sea_trout.settings import Rates
from finnock.sea_trout.stage_matrix.eigen import GROUPS
from finnock.sea_trout.stage_matrix.transitions import ordered_stages

GROUP_NAMES = {
    "freshwater": "staying on in fresh water",
    "whitling": "returning as whitling",
    "sea_winter": "wintering at sea",
    "first_spawn": "first spawners' eggs",
    "repeat_spawn": "repeat spawning",
}


def square(cells: pd.DataFrame, value: str) -> pd.DataFrame:
    """Long form to a matrix whose columns are the present stage."""
    stages = list(ordered_stages(cells["stage"]))
    return cells.pivot(index="fate", columns="stage", values=value).loc[stages, stages]


def plate_page(
    river: str, tables: Mapping[str, pd.DataFrame], figures: Mapping[str, str], shell: Shell
) -> str:
    own = {name: table[table["river"] == river] for name, table in tables.items()}
    summary, stages = own["summary"].iloc[0], own["stages"].set_index("stage")
    projection = square(own["matrices"], "survival") + square(own["matrices"], "fertility")
    rates = Rates.model_validate({key: shell.settings[key] for key in Rates.model_fields}).rates_of(
        river
    )
    return render(
        "finnock.sea_trout.pages",
        "plate.html.j2",
        shell,
        river=river,
        name=own["rivers"]["name"].iloc[0],
        own=own,
        tables=tables,
        summary=summary,
        rank=int((tables["summary"]["lambda"] > summary["lambda"]).sum()) + 1,
        growth=own["growth"].iloc[0],
        stages=stages,
        repeat_spawners=int(stages["count"].get("SM2", 0)),
        groups=[(GROUP_NAMES[g], summary[f"e_{g}"]) for g in GROUPS],
        projection=projection,
        fundamental=square(own["perturbations"], "fundamental"),
        sensitivity=square(own["perturbations"], "sensitivity"),
        elasticity=square(own["perturbations"], "elasticity"),
        figures=figures,
        rates=rates,
        **plate_content(own),
    )
