"""Result tables on disk: UTF-8 CSV at full precision.

Text is always quoted and numbers never are, so that river "007" is read back as text. Text that a
spreadsheet would run as a formula gets an apostrophe in front, which reading removes.
"""

import re
from pathlib import Path

import pandas as pd

from finnock.files import write_text
from finnock.tables.schema import ORIGIN

_FORMULA = re.compile(r"^(?='*\s*[=+\-@])")
_GUARD = r"^'('*\s*[=+\-@])"
_FIELD = re.compile(r'("(?:[^"]|"")*"|[^,\n]*)[,\n]')


def _quote(text: str) -> str:
    return '"' + _FORMULA.sub("'", text).replace('"', '""') + '"'


def _fields(column: pd.Series) -> list[str]:
    if column.dtype.kind == "M":
        return column.dt.strftime("%Y-%m-%d").fillna("").tolist()
    if column.dtype.kind in "fiub":
        missing = column.isna().tolist()
        return ["" if gap else repr(v) for v, gap in zip(column.tolist(), missing, strict=True)]
    texts = column.astype(object).fillna("").tolist()
    quoted = {text: _quote(str(text)) for text in set(texts)}
    return [quoted[text] for text in texts]


def csv_text(frame: pd.DataFrame) -> str:
    names = [str(name) for name in frame.columns]
    header = [name if re.fullmatch(r"\w+", name) else _quote(name) for name in names]
    columns = [_fields(column) for _, column in frame.items()]
    return "".join(",".join(row) + "\n" for row in (header, *zip(*columns, strict=True)))


def write_result(frame: pd.DataFrame, path: str | Path) -> None:
    write_text(path, csv_text(frame))


def read_result(path: str | Path) -> pd.DataFrame:
    """Read back what `write_result` wrote: the same text, and the same numbers to the last bit."""
    with Path(path).open(encoding="utf-8") as file:
        file.readline()
        first_row = _FIELD.findall(file.readline())
    text = [i for i, field in enumerate(first_row) if field.startswith('"')]
    frame = pd.read_csv(
        path,
        dtype=dict.fromkeys(text, str),
        keep_default_na=False,
        na_values={i: [""] for i in range(len(first_row)) if i not in text},
        skip_blank_lines=False,
    )
    for name in frame.columns[text]:
        if any(value.startswith("'") for value in frame[name].unique()):
            frame[name] = frame[name].str.replace(_GUARD, r"\1", regex=True)
    for name in frame.columns.delete(text):
        if name == "date" or name.endswith("_date"):
            frame[name] = pd.to_datetime(frame[name]).astype("datetime64[s]")
    return frame


def labelled(frame: pd.DataFrame, origin: str) -> pd.DataFrame:
    """The table with its label, such as "synthetic", in a last column."""
    return frame.assign(**{ORIGIN: origin}) if origin else frame
