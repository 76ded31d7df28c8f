"""results/index.html and results/provenance.json, from each branch's overview."""

import json
from pathlib import Path
from typing import Any

from finnock.files import write_text
from finnock.report.page import Shell, render


def _read(results: Path, branches: list[str], name: str) -> dict[str, Any]:
    paths = {branch: results / branch / name for branch in branches}
    return {b: json.loads(path.read_text("utf-8")) for b, path in paths.items() if path.exists()}


def front_page(
    results: Path, branches: list[str], unavailable: dict[str, str]
) -> tuple[str, dict[str, Any]]:
    """The page and the provenance. A branch that has not run yet is shown as such."""
    provenance = _read(results, branches, "provenance.json")
    page = render(
        "finnock.report",
        "index.html.j2",
        Shell(),
        branches=branches,
        unavailable=unavailable,
        overviews=_read(results, branches, "overview.json"),
        provenance=provenance,
        tables={b: sorted(path.name for path in (results / b).glob("*.csv")) for b in branches},
    )
    return page, provenance


def refresh_front_page(results: Path, branches: list[str], unavailable: dict[str, str]) -> Path:
    """After a run of only some targets, the front page must not keep older numbers."""
    path, (page, _) = results / "index.html", front_page(results, branches, unavailable)
    if not path.exists() or path.read_text("utf-8") != page:
        write_text(path, page)
    return path
