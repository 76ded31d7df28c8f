"""A refused setting in finnock's words. Pydantic's own are written for programmers."""

import re
from typing import Any

from finnock.messages import counted, quoted

# By the start of pydantic's error type.
_WANTED = {
    "greater_than_equal": "be at least {ge}",
    "greater_than": "be more than {gt}",
    "less_than_equal": "be at most {le}",
    "less_than": "be less than {lt}",
    "int_": "be a whole number",
    "float_": "be a number, with a point for any decimals",
    "finite_number": "be an ordinary number",
    "bool_": "be true or false",
    "string_too_short": "be filled in",
    "string_": "be one word or text",
    "tuple_": "be a list, as in [a, b]",
    "list_": "be a list, as in [a, b]",
    "dict_": "be a set of `key: value` settings",
    "model_": "be a set of `key: value` settings",
    "literal_error": "be {expected}",
}
_BOUNDS = {"too_short": ("at least", "min_length"), "too_long": ("at most", "max_length")}
# Pydantic names the branch of a union that it tried as if it were a key.
_NO_KEY = re.compile(r"\d+|bool|int|float|str|.*\[.*")


def explain(detail: Any, name: object) -> list[str]:
    """Lines for one of a ValidationError's errors, in the config called `name`."""
    keys = [str(key) for key in detail["loc"] if not _NO_KEY.fullmatch(str(key))]
    place = f"{name}, {'.'.join(keys)}" if keys else str(name)
    kind = detail["type"]
    given = detail["input"]
    context = detail.get("ctx", {})
    if kind == "missing":
        is_item_of_list = isinstance(detail["loc"][-1], int)
        lack = "the list has too few items" if is_item_of_list else "this is required"
        return [f"{place}: {lack}. Add it."]
    if kind == "value_error":
        return [f"{place}: {line}" for line in str(context["error"]).splitlines()]
    if kind in _BOUNDS:
        bound, key = _BOUNDS[kind]
        if kind == "too_short" and len(given) >= context[key]:
            return []  # only the echo of a fault in one of the list's items
        return [f"{place}: give {bound} {counted(context[key], 'item')}, not {len(given)}."]
    wanted = next((text for start, text in _WANTED.items() if kind.startswith(start)), "")
    if not wanted:
        return [f"{place}: {quoted(given)} cannot be used here. See config/README.md."]
    plain = {
        name: f"{value:,g}" if isinstance(value, float | int) else value
        for name, value in context.items()
    }
    return [f"{place}: {quoted(given)} should {wanted.format(**plain)}."]
