"""The sections on changes to the network: warming and dispersal."""

from collections.abc import Mapping

import pandas as pd

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.pages import figures
from finnock.bullhead.pages.network_map import network_map
from finnock.bullhead.settings import Warming
from finnock.report.blocks import (
    Blocks,
    Chart,
    Group,
    Paragraph,
    Section,
    paragraph,
)
from finnock.report.tables import table
from finnock.report.wording import code, number, phrase

_WARMING_QUESTION = "What would warming do?"
_WARMING = ("warming", "Warming (°C)", "+g")


def warming_section(
    tables: Mapping[str, pd.DataFrame], network: Network, settings: Warming
) -> Section:
    if tables["warming"].empty:
        use = " column to the patches table to see how warming would break up the network."
        return Section(_WARMING_QUESTION, [Paragraph(phrase("Add a ", code("temperature"), use))])
    columns = [
        _WARMING,
        ("hot_patches", "Patches too warm", ",d"),
        ("area_lost", "Their area", ".0%"),
        ("pieces", "Pieces", ",d"),
        ("viable_pieces", "Viable pieces", ",d"),
        ("viable_area", "Area in viable pieces", ".0%"),
        ("lambda", "λ of the whole", ".2f"),
    ]
    blocks = [
        _warming_rule(tables["patches"], settings),
        table(tables["warming"], columns, "The network as it warms"),
        *_pieces(tables["pieces"], tables["piece_patches"], network),
    ]
    return Section(_WARMING_QUESTION, blocks)


def _warming_rule(patches: pd.DataFrame, settings: Warming) -> Paragraph:
    patch_limit = "its own limit, or else " if patches["temperature_limit"].notna().any() else ""
    text = phrase(
        f"A patch warmer than {patch_limit}{number(settings.limit, 'g')} °C keeps "
        f"{settings.survival:.0%} of its survival (settings under ",
        code("warming"),
        "; the defaults are assumptions). The cooler patches between form pieces, each with its "
        "own λ. A piece is viable if that is at least 1.",
    )
    return Paragraph(text)


def _pieces(pieces: pd.DataFrame, members: pd.DataFrame, network: Network) -> Blocks:
    """The map is of the most warming that leaves any piece."""
    if pieces.empty:
        return []
    warming = pieces["warming"].max()
    patches = members[members["warming"] == warming]
    patches = patches.merge(pieces[["warming", "piece", "lambda"]], how="left")
    is_hot = (patches["piece"] == 0).to_numpy()
    drawing = network_map(network, patches["lambda"], "λ of the piece", is_hot)
    columns = [
        _WARMING,
        ("patches", "Patches"),
        ("area_m2", "Area (m²)", ",.0f"),
        ("lambda", "λ", ".3f"),
    ]
    return [
        Chart(drawing, f"The pieces left at {number(warming, '+g')} °C"),
        table(pieces, columns, "Each piece"),
    ]


def dispersal_section(tables: Mapping[str, pd.DataFrame], years: int) -> Section | None:
    if tables["links"].empty:
        return None
    growth = tables["sweep_growth"]
    changes = tables["sweep_patches"]
    charts = [
        Chart(figures.sweep_lines(changes, "larval_drift"), "Patches as larval drift changes"),
        Chart(
            figures.sweep_lines(changes, "juvenile_dispersal"),
            "Patches as juvenile dispersal changes",
        ),
        Chart(figures.sweep_ends(changes, "larval_drift"), "Winners and losers from drift"),
        Chart(figures.sweep_growth(growth), "λ as each rate changes"),
    ]
    most = figures.MOST_PATCHES_NAMED
    text = paragraph(
        _sweep_effects(growth, changes),
        f"Densities are after {years} years, against those at the configured rates.",
        f"The {most} patches that change most are drawn." if len(tables["patches"]) > most else "",
    )
    return Section("How much does dispersal matter?", [text, Group(charts)])


def _sweep_effects(growth: pd.DataFrame, changes: pd.DataFrame) -> str:
    drift = growth[growth["rate"] == "larval_drift"]
    swim = growth[growth["rate"] == "juvenile_dispersal"]
    largest = changes["density_change"].abs().groupby(changes["rate"]).max()
    return (
        f"As larval drift goes {_ends(drift['value'], 'g')}, λ goes "
        f"{_ends(drift['lambda'], '.3f')} and a patch's density changes by "
        f"{_size(largest['larval_drift'])}. For juvenile dispersal, λ goes "
        f"{_ends(swim['lambda'], '.3f')} and densities change by "
        f"{_size(largest['juvenile_dispersal'])}."
    )


def _ends(values: pd.Series, spec: str) -> str:
    return f"from {number(values.iloc[0], spec)} to {number(values.iloc[-1], spec)}"


def _size(change: float) -> str:
    return "more than tenfold" if change > 9 else f"up to {number(change, '.0%')}"
