"""results/index.html and results/provenance.json, from each branch's overview."""

import json
from pathlib import Path
from typing import Any

from finnock.files import write_text
from finnock.report.blocks import Bullets, Fold, Group, Page, Paragraph, Section, paragraph, remarks
from finnock.report.page import render
from finnock.report.shell import Shell, origin_label, provenance_record
from finnock.report.wording import capitalised, code, link, phrase


def _read(results: Path, branches: list[str], name: str) -> dict[str, Any]:
    paths = {branch: results / branch / name for branch in branches}
    return {b: json.loads(path.read_text("utf-8")) for b, path in paths.items() if path.exists()}


def _setting(settings: Any, dotted: str) -> Any:
    for key in dotted.split("."):
        settings = settings.get(key, {})
    return settings


def _is_current(folder: Path, extra: dict[str, Any]) -> bool:
    """Whether an optional target was made from today's inputs, and the settings that it uses."""
    runs = [
        _read(folder.parent, [folder.name], name)
        for name in (extra.get("basis", "none"), "provenance.json")
    ]
    if not all(runs):
        return False
    then, now = (run[folder.name] for run in runs)
    used = [[_setting(run["settings"], key) for key in extra["settings"]] for run in (then, now)]
    return bool(then | {"settings": used[0]} == now | {"settings": used[1]})


def _entry(folder: Path, overview: dict[str, Any]) -> dict[str, Any]:
    """A branch's overview with its tables, and with the pages of optional targets.

    A plain run does not renew those, so they are left out once the inputs or settings change.
    """
    links, warnings = dict(overview["links"]), list(overview["warnings"])
    tables = {path.name for path in folder.glob("*.csv")}
    for extra in overview.get("optional", ()):
        if not (folder / extra["page"]).exists():
            continue
        if _is_current(folder, extra):
            links[extra["label"]] = extra["page"]
        else:
            tables -= set(extra["tables"])
            warnings.append(
                f"{extra['page']} and its tables are from earlier inputs or settings, and are "
                f"left out. Run the target {extra['target']} to renew them."
            )
    return overview | {"links": links, "warnings": warnings, "tables": sorted(tables)}


def _card(branch: str, entry: dict[str, Any] | None, unavailable: str) -> Section:
    title = capitalised(branch.replace("_", " "))
    if unavailable:
        return Section(title, [Paragraph(unavailable, "alarm")])
    if not entry:
        remedy = phrase("Run the target ", code(branch), ", or run with no target.")
        return Section(title, [paragraph("Its pages have not been made yet.", remedy)])
    pages = {label: f"{branch}/{address}" for label, address in entry["links"].items()}
    tables = [link(name, f"{branch}/{name}") for name in entry["tables"]]
    return Section(
        link(entry["title"], next(iter(pages.values()))),
        [
            origin_label(entry["origin"]),
            Paragraph(entry["summary"]),
            Bullets([link(label, address) for label, address in pages.items()], "links"),
            remarks("Warnings", entry["warnings"], opened=False),
            Fold(f"Result tables ({len(tables)})", [Bullets(tables, "links")], "remarks"),
        ],
    )


def front_page(
    results: Path, branches: list[str], unavailable: dict[str, str]
) -> tuple[str, dict[str, Any]]:
    """The page and the provenance. A branch that has not run yet is shown as such."""
    provenance = _read(results, branches, "provenance.json")
    overviews = _read(results, branches, "overview.json")
    entries = {branch: _entry(results / branch, own) for branch, own in overviews.items()}
    cards = [_card(name, entries.get(name), unavailable.get(name, "")) for name in branches]
    page = Page(
        "Report",
        "Population report",
        [Group(cards, "cards")],
        nav={"finnock report": "index.html"},
        footer=[
            provenance_record(f"Provenance of {branch.replace('_', ' ')}", run)
            for branch, run in provenance.items()
        ],
    )
    return render(page, Shell()), provenance


def refresh_front_page(results: Path, branches: list[str], unavailable: dict[str, str]) -> Path:
    """After a run of only some targets, the front page must not keep older numbers."""
    path, (page, _) = results / "index.html", front_page(results, branches, unavailable)
    if not path.exists() or path.read_text("utf-8") != page:
        write_text(path, page)
    return path
