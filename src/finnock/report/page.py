"""The shell of every page. Templates escape all text unless it is marked as finnock's own HTML."""

import json
import math
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import quote

import jinja2

from finnock import __version__
from finnock.messages import Note, counted, day_name, some

GENERATOR_TAG = '<meta name="generator" content="finnock">'
NO_VALUE = "–"


@dataclass(frozen=True)
class Shell:
    """What surrounds a page's content: the data's label, the run's notes and its provenance."""

    origin: str = ""
    notes: tuple[Note, ...] = ()
    provenance: dict[str, Any] | None = None

    @property
    def settings(self) -> dict[str, Any]:
        return self.provenance["settings"] if self.provenance else {}

    def texts(self, level: str, subject: str | None = None) -> list[str]:
        """All notes of a level, or those about one subject and about none."""
        return [
            note.text
            for note in self.notes
            if note.level == level and (subject is None or note.subject in ("", subject))
        ]

    def overview(self, title: str, summary: str, links: dict[str, str]) -> dict[str, Any]:
        """A branch's entry on the front page. Links are relative to the branch's folder."""
        return {
            "title": title,
            "summary": summary,
            "links": links,
            "origin": self.origin,
            "warnings": self.texts("warning"),
        }


def number(value: Any, spec: str = ".2f") -> str:
    """Format for a reader: a dash for no value, and a true minus sign."""
    if isinstance(value, str):
        return value
    try:
        if not math.isfinite(value):
            return NO_VALUE
    except TypeError:
        return NO_VALUE
    if spec == "p":
        return "< 0.001" if value < 0.001 else f"{value:.3f}"
    if spec == "chance":
        return "< 1%" if value < 0.01 else "> 99%" if value > 0.99 else f"{value:.0%}"
    if spec == "cell":
        spec = ".3f" if abs(value) < 10 else ".1f"
    if spec == "auto":
        size = abs(value)
        spec = ",.0f" if size >= 100 or size == 0 else ".1f" if size >= 10 else "#.3g"
        spec = ".2e" if size >= 1e9 else spec
    text = format(value, spec)
    if not any(digit in text for digit in "123456789"):
        text = text.lstrip("+-")
    return text.replace("-", "−")


def flattened(settings: dict[str, Any], prefix: str = "") -> list[tuple[str, str]]:
    rows = []
    for key, value in settings.items():
        if isinstance(value, dict):
            rows += flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            rows += flattened({str(i): item for i, item in enumerate(value, 1)}, f"{prefix}{key}.")
        elif value not in (None, []):
            rows.append((prefix + key, json.dumps(value, ensure_ascii=False).strip('"')))
    return rows


@cache
def _environment(package: str) -> jinja2.Environment:
    loaders = [jinja2.PackageLoader(name) for name in (package, "finnock.report")]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"n": number, "url": quote, "flattened": flattened}
    environment.filters |= {"some": some, "counted": counted, "day": day_name}
    environment.globals |= {"version": __version__, "generator_tag": GENERATOR_TAG}
    return environment


def render(package: str, template: str, shell: Shell, **content: Any) -> str:
    """Fill a template from `package`/templates. `ui` in it builds tables and figures."""
    from finnock.report.widgets import Widgets

    page = _environment(package).get_template(template)
    return page.render(shell=shell, ui=Widgets(shell.origin), **content).strip() + "\n"
