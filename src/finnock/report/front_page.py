"""results/index.html and results/provenance.json, from each branch's overview."""

import json
from pathlib import Path
from typing import Any

from finnock.files import write_text
from finnock.report.page import Shell, render


def _read(results: Path, branches: list[str], name: str) -> dict[str, Any]:
    paths = {branch: results / branch / name for branch in branches}
    return {b: json.loads(path.read_text("utf-8")) for b, path in paths.items() if path.exists()}


def _entry(folder: Path, overview: dict[str, Any]) -> dict[str, Any]:
    """A branch's overview with its tables, and with the pages of optional targets.

    A plain run does not renew those, so they are left out once the inputs or settings change.
    """
    links, warnings = dict(overview["links"]), list(overview["warnings"])
    tables = {path.name for path in folder.glob("*.csv")}
    for extra in overview.get("optional", ()):
        page, provenance = folder / extra["page"], folder / "provenance.json"
        if not page.exists():
            continue
        if provenance.exists() and page.stat().st_mtime >= provenance.stat().st_mtime:
            links[extra["label"]] = extra["page"]
        else:
            tables -= set(extra["tables"])
            warnings.append(
                f"{extra['page']} and its tables are from earlier inputs or settings, and are "
                f"left out. Run the target {extra['target']} to renew them."
            )
    return overview | {"links": links, "warnings": warnings, "tables": sorted(tables)}


def front_page(
    results: Path, branches: list[str], unavailable: dict[str, str]
) -> tuple[str, dict[str, Any]]:
    """The page and the provenance. A branch that has not run yet is shown as such."""
    provenance = _read(results, branches, "provenance.json")
    overviews = _read(results, branches, "overview.json")
    page = render(
        "finnock.report",
        "index.html.j2",
        Shell(),
        branches=branches,
        unavailable=unavailable,
        overviews={branch: _entry(results / branch, overviews[branch]) for branch in overviews},
        provenance=provenance,
    )
    return page, provenance


def refresh_front_page(results: Path, branches: list[str], unavailable: dict[str, str]) -> Path:
    """After a run of only some targets, the front page must not keep older numbers."""
    path, (page, _) = results / "index.html", front_page(results, branches, unavailable)
    if not path.exists() or path.read_text("utf-8") != page:
        write_text(path, page)
    return path
