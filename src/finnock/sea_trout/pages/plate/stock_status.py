"""The river's stock status on its plate, from the card that the stock branch drew."""

from collections.abc import Mapping
from typing import Any

from finnock.report.blocks import Chart, Paragraph, Section, paragraph
from finnock.report.caveats import provisional
from finnock.report.shell import origin_label
from finnock.report.wording import link, phrase


def in_short(card: Mapping[str, Any] | None) -> str:
    if not card or not card["headline"]:
        return ""
    headline = "Not yet a finding: a warning doubts it." if card["doubts"] else card["headline"]
    return phrase(link("Conservation limit", "#stock"), ". ", headline)


def stock_status(card: Mapping[str, Any] | None, plate_origin: str) -> Section | None:
    if not card:
        return None
    more = phrase(
        "The ", link("stock page", "../../stock/stock.html"), " has its yield and warnings."
    )
    status = provisional(card["status"]) if card["doubts"] else card["status"]
    assumed = "; ".join(card["assumptions"])
    blocks = [
        origin_label(card["origin"]) if card["origin"] != plate_origin else None,
        paragraph(status, card["trend"], more),
        *(Paragraph(doubt, "alarm") for doubt in card["doubts"]),
        paragraph(f"It assumes that {assumed}.") if assumed else None,
        Chart(card["figure"], f"{card['measure'].capitalize()} against the limit", card["caption"])
        if card["figure"]
        else None,
    ]
    return Section("Is it making its conservation limit?", blocks, "stock")
