"""Result tables on disk: UTF-8 CSV at full precision.

Text is always quoted and numbers never are, so that river "007" is read back as text. Text that a
spreadsheet would run as a formula gets an apostrophe in front, which reading removes.
"""

import io
import re
from pathlib import Path

import pandas as pd

from finnock.files import write_text
from finnock.tables.schema import ORIGIN

_FORMULA = re.compile(r"^(?='*\s*[=+\-@])")
_GUARD = re.compile(r"^'(?='*\s*[=+\-@])")
_FIELD = re.compile(r'("[^"]*(?:""[^"]*)*"|[^,\r\n]*)(,|\r?\n|\Z)')
_DAY = r"\d{4}-\d\d-\d\d"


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
    content = Path(path).read_bytes().decode("utf-8-sig")
    header, start = _record(content, 0)
    names = [_GUARD.sub("", f[1:-1].replace('""', '"')) if f[:1] == '"' else f for f in header]
    text = [i for i, field in enumerate(_record(content, start)[0]) if field.startswith('"')]
    frame = pd.read_csv(
        io.BytesIO(content.encode()),
        header=0,
        names=range(len(names)),
        dtype=dict.fromkeys(text, str),
        keep_default_na=False,
        na_values={i: [""] for i in range(len(names)) if i not in text},
        skip_blank_lines=False,
        low_memory=False,
    )
    for i, name in enumerate(names):
        if i in text:
            if any(value.startswith("'") for value in frame[i].unique()):
                frame[i] = frame[i].map(lambda value: _GUARD.sub("", value))
        elif _holds_dates(frame[i], name):
            frame[i] = pd.to_datetime(frame[i]).astype("datetime64[s]")
    return frame.set_axis(names, axis="columns")


def _record(content: str, start: int) -> tuple[list[str], int]:
    """One record's fields with their quotes, and where the next begins."""
    fields = []
    for found in _FIELD.finditer(content, start):
        fields.append(found[1])
        if found[2] != ",":
            return fields, found.end()
    return fields, len(content)


def _holds_dates(column: pd.Series, name: str) -> bool:
    first = column.first_valid_index()
    if first is None:
        return name == "date" or name.endswith("_date")
    return re.match(_DAY, str(column[first])) is not None


def labelled(frame: pd.DataFrame, origin: str) -> pd.DataFrame:
    """The table with its label, such as "synthetic", in a last column."""
    return frame.assign(**{ORIGIN: origin}) if origin else frame
