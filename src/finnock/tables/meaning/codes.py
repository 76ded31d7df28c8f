"""A file's own codes, as the settings `missing` and `codes` explain them."""

import json
import re
from collections.abc import Iterable

from finnock.study.settings import ReadOptions
from finnock.tables.schema import Column, Schema
from finnock.tables.values.cells import Cell, as_text, is_missing, tidy, words

# An empty text can mean "none" to the caller, which is not the same as "not known".
NOT_KNOWN = "?"
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def column_name(header: str) -> str:
    return "_".join(words(header))


def code_key(cell: Cell) -> str:
    """The same for 9, "9", "9.0" and "9,0". "2.10" is not 2.1, and "1,000" is not 1."""
    text = tidy(as_text(cell)).casefold()
    if number := re.fullmatch(r"([+-]?\d+)[.,](\d{1,2}|\d{4,})", text):
        whole, decimals = number.groups()
        return f"{whole}.{decimals}" if decimals.strip("0") else whole
    return text


def missing_codes(name: str, options: ReadOptions) -> list[str]:
    return [
        code
        for column, codes in options.missing.items()
        if column_name(column) == name
        for code in codes
    ]


def missing_numbers(name: str, options: ReadOptions) -> list[float]:
    keys = map(code_key, missing_codes(name, options))
    return [float(code) for code in keys if _NUMBER.fullmatch(code)]


def decoded(cells: list[Cell], column: Column, options: ReadOptions) -> list[Cell]:
    """The cells with each code replaced: by its exact spelling first, and else by `code_key`.

    The code "" is an empty cell, however that is written.
    """
    given: dict[str, str | None] = {}
    for name, codes in options.codes.items():
        if column_name(name) == column.name:
            given |= codes
    given |= dict.fromkeys(missing_codes(column.name, options))
    if not given:
        return cells
    exact = {code: as_cell(value, column) for code, value in given.items()}
    loose = {code_key(code): value for code, value in exact.items()}
    meanings = {}
    for cell in set(cells):
        text = as_text(cell)
        unless_coded = exact[""] if "" in exact and is_missing(text) else cell
        meanings[cell] = exact.get(text, loose.get(code_key(cell), unless_coded))
    return [meanings[cell] for cell in cells]


def as_cell(value: str | None, column: Column) -> Cell:
    """A value of the config's, as if it stood in the file."""
    if value is None:
        return NOT_KNOWN if column.kind == "text" else ""
    # The config's decimal point holds whatever mark the file uses.
    return float(value) if column.kind == "number" and _NUMBER.fullmatch(value) else tidy(value)


def remedy(name: str, texts: Iterable[str], schema: Schema, files: Iterable[ReadOptions]) -> str:
    """Settings to paste for cells that could not be read. They keep the codes already given."""
    unread = list(texts)
    stated = [code for options in files for code in missing_codes(name, options)]
    listed = json.dumps(list(dict.fromkeys([*stated, *unread])), ensure_ascii=False)
    is_date = any(column.name == name and column.kind == "date" for column in schema.columns)
    example = json.dumps({unread[0]: "2020-06-30" if is_date else 1}, ensure_ascii=False)
    return (
        f"Correct it in the file. If it means no value, add {schema.setting('missing')}: "
        f"{{{name}: {listed}}}; if it stands for one, give that as in "
        f"{schema.setting('codes')}: {{{name}: {example}}}."
    )
