"""YAML with comments, in which users' text stays text.

A line that starts with `##` explains. One that starts with `# ` works once that is taken away.
"""

import math
import re
import textwrap
from collections.abc import Iterable, Mapping

import yaml

_PLAIN = re.compile(r"([^\W\d]|\.\./|/)[\w./+-]*( [\w./+-]+)*")
_NOT_TEXT = ("null", "true", "false", "yes", "no", "on", "off", "y", "n")
_WIDTH = 92
_LONGEST_EXPLANATION = 700


def flow(value: object) -> str:
    """A text, list or mapping on one line."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{flow(key)}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    text = str(value)
    if _PLAIN.fullmatch(text) and text.casefold() not in _NOT_TEXT:
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=math.inf).strip()


def _on_one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def setting(key: str, value: object, remark: str = "") -> str:
    line = f"{flow(key)}: {flow(value)}"
    return f"{line}  # {_on_one_line(remark)}" if remark else line


def offer(key: str, value: object, remark: str = "") -> str:
    return f"# {setting(key, value, remark)}"


def explanation(text: str) -> list[str]:
    short = textwrap.shorten(_on_one_line(text), _LONGEST_EXPLANATION, placeholder=" …")
    lines = textwrap.wrap(short, _WIDTH, break_long_words=False, break_on_hyphens=False)
    return [f"## {line}" for line in lines]


def commented(lines: Iterable[str]) -> list[str]:
    return [f"# {line}" for line in lines]


def under(key: str, lines: list[str]) -> list[str]:
    """Nothing, if there are no lines."""
    return [f"{key}:", *(f"  {line}" for line in lines)] if lines else []


def list_item(lines: list[str]) -> list[str]:
    return [f"- {lines[0]}", *(f"  {line}" for line in lines[1:])]
