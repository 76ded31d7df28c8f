"""A branch's entry on the front page, as what JSON can hold."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from markupsafe import Markup, escape

from finnock.report.blocks import Chart
from finnock.report.caveats import provisional
from finnock.report.shell import Shell
from finnock.report.tables import ColumnSpec


def entry(
    title: str, finding: str, chart: Chart | None, links: Mapping[str, str], shell: Shell
) -> dict[str, Any]:
    """Links are relative to the branch's folder, and the first is its main page."""
    if shell.doubts():
        finding = provisional(finding)
    figure = None
    if chart:
        figure = {
            "drawing": chart.drawn(shell.origin),
            "title": chart.title,
            "caption": Markup(escape(chart.caption)).striptags(),
        }
    return {
        "title": title,
        "summary": Markup(escape(finding)).striptags(),
        "finding_html": str(escape(finding)),
        "figure": figure,
        "links": dict(links),
        "origin": shell.origin,
        "warnings": shell.texts("warning"),
    }


def river_rows(rivers: pd.DataFrame, columns: Sequence[ColumnSpec], caption: str) -> dict[str, Any]:
    """A branch's part of the front page's table. `rivers` has a name, a link and those columns."""
    keys = [column[0] for column in columns]
    shown = rivers[["name", "link", *keys]]
    rows = shown.astype(object).where(shown.notna(), None).to_dict("records")
    return {"rivers": {"columns": columns, "rows": rows, "caption": caption}}
