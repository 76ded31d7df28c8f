"""Tables and figures as HTML, each with its caption and its download."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from markupsafe import Markup, escape

from finnock.report.page import NO_VALUE, number

if TYPE_CHECKING:
    import pandas as pd

# (key, heading) for text, or (key, heading, format) for numbers.
ColumnSpec = Sequence[str]
SHADES = 8
_LONG_TABLE_ROWS = 30


class Widgets:
    def __init__(self, origin: str) -> None:
        self.origin = origin

    def figure(self, drawing: Any, title: str, caption: str = "") -> Markup:
        """`drawing` is a matplotlib figure, or SVG text that finnock drew earlier."""
        if not isinstance(drawing, str):
            from finnock.report.figures import to_svg

            drawing = to_svg(drawing, self.origin)
        svg = drawing[drawing.index("<svg") :]
        width = float(re.findall(r'width="([\d.]+)pt"', svg[:400])[0])
        svg = svg.replace("<svg", f'<svg role="img" aria-label="{escape(title)}"', 1)
        buttons = "".join(
            f'<button type="button" data-save="{kind}" data-name="{_file_name(title)}">'
            f"{kind.upper()}</button>"
            for kind in ("svg", "png")
        )
        body = f'<div class="scroll" style="--width:{width:.0f}pt">{svg}</div>'
        return _framed("chart", title, caption, buttons, body)

    def table(
        self,
        frame: "pd.DataFrame",
        columns: Sequence[ColumnSpec],
        title: str,
        caption: str = "",
        links: Mapping[str, str] | None = None,
        most: int = 400,
    ) -> Markup:
        """A sortable table. `links` maps texts of the first column to addresses."""
        head = "".join(
            f'<th scope="col"{_kind(spec)}><button type="button">{escape(spec[1])}</button></th>'
            for spec in columns
        )
        rows = []
        for values in zip(*(frame[spec[0]].iloc[:most].tolist() for spec in columns), strict=True):
            cells = [_cell(value, spec) for value, spec in zip(values, columns, strict=True)]
            if links and values[0] in links:
                link = f'<a href="{quote(links[values[0]])}">{escape(values[0])}</a>'
                cells[0] = f'<td class="text">{link}</td>'
            rows.append(f"<tr>{''.join(cells)}</tr>")
        if len(frame) > most:
            caption += f" The first {most:,} of {len(frame):,} rows; the CSV has them all."
        body = _scrolling("sortable", head, rows)
        return _framed("data", title, caption, self._download(frame, title), body)

    def shaded(
        self,
        frame: "pd.DataFrame",
        title: str,
        caption: str = "",
        spec: str = ".3f",
        corner: str = "",
        muted: "pd.DataFrame | None" = None,
        by_column: bool = False,
        power: float = 0.5,
        zero: str | None = None,
        beside: "pd.DataFrame | None" = None,
        from_lowest: bool = False,
    ) -> Markup:
        """A matrix shaded by value, from light to dark. `muted` cells are grey and unshaded.

        `beside` holds shares to print in brackets after the values.
        """
        values = frame.to_numpy(dtype=float)
        grey = values != values if muted is None else muted.to_numpy()
        sizes = abs(frame.astype(float).mask(grey))
        sizes = (sizes - from_lowest * sizes.min().min()).fillna(0)
        tops = sizes.max() if by_column else sizes.max().max()
        shades = ((sizes / tops).fillna(0) ** power * SHADES).to_numpy()
        head = f'<th scope="col" class="text">{escape(corner)}</th>' + "".join(
            f'<th scope="col">{escape(name)}</th>' for name in frame.columns
        )
        rows = []
        for i, name in enumerate(frame.index):
            cells = ""
            for j, value in enumerate(values[i]):
                text = zero if value == 0 and zero is not None else number(value, spec)
                if beside is not None and not grey[i, j]:
                    text += f" ({number(beside.iloc[i, j], '.0%')})"
                shade = (
                    "muted" if grey[i, j] or value == 0 else f"s{max(math.ceil(shades[i, j]), 1)}"
                )
                cells += f'<td class="{shade}">{text}</td>'
            rows.append(f'<tr><th scope="row" class="text">{escape(name)}</th>{cells}</tr>')
        if beside is not None:
            frame = frame.join(beside, rsuffix=" (share)")
        named = frame.rename_axis(index=corner or "row", columns=None).reset_index()
        body = _scrolling(f'matrix" style="--columns:{values.shape[1] + 1}', head, rows)
        return _framed("data", title, caption, self._download(named, title), body)

    def _download(self, frame: "pd.DataFrame", title: str) -> str:
        from finnock.tables.results import csv_text, labelled

        data = quote(csv_text(labelled(frame, self.origin)), safe=",")
        address = f"data:text/csv;charset=utf-8,{data}"
        return f'<a download="{_file_name(title)}.csv" href="{address}">CSV</a>'


def _file_name(title: str) -> str:
    return "_".join(re.findall(r"[a-z0-9]+", title.replace("λ", "lambda").lower()))[:60]


def _kind(spec: ColumnSpec) -> str:
    return "" if len(spec) > 2 else ' class="text"'


def _cell(value: Any, spec: ColumnSpec) -> str:
    if len(spec) > 2:
        text = number(value, spec[2])
        return f'<td data-value="{"" if text == NO_VALUE else escape(value)}">{escape(text)}</td>'
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif value != value:
        value = NO_VALUE
    elif hasattr(value, "strftime"):
        value = value.strftime("%Y-%m-%d")
    return f'<td class="text{" long" if len(str(value)) > 30 else ""}">{escape(value)}</td>'


def _scrolling(kind: str, head: str, rows: list[str]) -> str:
    tall = " tall" if len(rows) > _LONG_TABLE_ROWS else ""
    return (
        f'<div class="scroll{tall}"><table class="{kind}"><thead><tr>{head}</tr></thead>'
        f"<tbody>{''.join(rows)}</tbody></table></div>"
    )


def _framed(kind: str, title: str, caption: str, downloads: str, body: str) -> Markup:
    return Markup(
        f'<figure class="{kind}"><figcaption><span class="save">{downloads}</span>'
        f"<b>{escape(title)}</b> {escape(caption)}</figcaption>{body}</figure>"
    )
