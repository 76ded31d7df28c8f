"""The source report's panels A to I for one river."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from finnock.report.blocks import Chart, Group, Paragraph, Section, Table, paragraph
from finnock.report.tables import shaded
from finnock.report.wording import number, sentences, span
from finnock.sea_trout.pages.parts import STAGE_KEY, WHY_AN_INDEX, Tables
from finnock.sea_trout.settings import SeaTroutSettings
from finnock.sea_trout.stage_matrix.transitions import ordered_stages

_matrix = partial(shaded, corner="to \\ from", zero="0", spec="cell")


def square(cells: pd.DataFrame, value: str) -> pd.DataFrame:
    """Long form to a matrix whose columns are the present stage."""
    stages = list(ordered_stages(cells["stage"]))
    return cells.pivot(index="fate", columns="stage", values=value).loc[stages, stages]


def _curve(growth: pd.Series, alone: bool) -> str:
    fitted = f"L∞ = {growth['linf']:,.0f} mm, K = {growth['k']:.3f}, t0 = {number(growth['t0'])}."
    return sentences(
        fitted if pd.notna(growth["linf"]) else "",
        growth["note"] if growth["status"] != "ok" else "",
        "" if alone else "Other rivers are grey.",
    )


def _imposed(settings: SeaTroutSettings, river: str) -> str:
    rates = settings.rates_of(river)
    marks = f"{rates.indeterminate_spawning:.0%} of fish with an indeterminate mark lay eggs."
    return sentences(
        f"It imposes that {rates.mortality.freshwater:.0%} die each year in fresh water and "
        f"{rates.mortality.sea:.0%} each winter at sea, and that {100 * rates.egg_survival:.3g}% "
        "of eggs survive.",
        marks if rates.indeterminate_spawning else "",
    )


def report_panels(
    river_tables: Tables, figures: Mapping[str, str], settings: SeaTroutSettings, alone: bool
) -> Section:
    """`river_tables` holds the river's rows of each table."""
    summary = river_tables["summary"].iloc[0]
    cells = river_tables["perturbations"]
    projection = square(river_tables["matrices"], "survival") + square(
        river_tables["matrices"], "fertility"
    )
    limits = river_tables["intervals"].set_index("quantity").loc["lambda"]
    panels = [
        Chart(
            figures["growth"], "A. Length and age", _curve(river_tables["growth"].iloc[0], alone)
        ),
        _matrix(
            projection,
            "B. Transition matrix",
            "The yearly chance of moving from a column's stage to a row's. From SM stages, the FW "
            "row is surviving young per fish.",
            power=0.25,
        ),
        _matrix(
            square(cells, "fundamental"),
            "C. Fundamental matrix",
            "The years that a fish now in a column's stage can expect to spend in a row's stage.",
        ),
        _matrix(
            square(cells, "sensitivity"),
            "D. Sensitivities",
            "The rise in the index λ for each unit added to a cell of B. Grey cells are moves "
            "that no fish made.",
            muted=projection == 0,
        ),
        _matrix(
            square(cells, "elasticity"),
            "E. Elasticities",
            "The share of the index λ that rests on each cell of B.",
        ),
        Chart(
            figures["stable_stages"],
            "F. Stable stage distribution",
            f"The mix that B leads to. Its damping ratio is {number(summary['damping_ratio'])}.",
        ),
        Chart(
            figures["reproductive_values"],
            "G. Reproductive value",
            "What a fish of each stage is worth in B, with this river in colour.",
        ),
        Chart(
            figures["bootstrap"],
            "H. Uncertainty of the index λ",
            f"{settings.bootstrap.replicates:,} resamples of transitions, with limits of "
            f"{span(summary['lambda_low'], summary['lambda_high'])}.",
        ),
        Chart(
            figures["strategies"],
            "I. Life strategies",
            "E summed over the cells of each corner's way of life, and rescaled to 100%. The large "
            "dot is this river.",
        ),
    ]
    lead = paragraph(
        "The stage matrix of the Celtic Sea Trout Project's report, reproduced.",
        WHY_AN_INDEX,
        _imposed(settings, summary["river"]),
    )
    index = Paragraph(
        f"The index λ is {summary['lambda']:.2f} ({span(limits['low'], limits['high'])}, "
        f"resampling its {summary['n']:,} fish). The matrix's R0 is {number(summary['r0'])} and "
        f"its generation time {number(summary['generation_time'], '.1f')} years."
    )
    unfolded = [panel.unfolded() if isinstance(panel, Table) else panel for panel in panels]
    blocks = [lead, index, Group(unfolded, "panels"), STAGE_KEY]
    return Section("What does the source report's method give?", blocks, "report-panels")
