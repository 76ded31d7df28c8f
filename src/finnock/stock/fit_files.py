"""Where each river's fit is kept."""

import csv
from pathlib import Path

FIT_TABLES = ("reference_points", "curves", "harvest")


def rivers_with(method: str, rivers_csv: str) -> list[str]:
    """The file stems of the rivers that allow it. Read without pandas, as planning calls this."""
    with Path(rivers_csv).open(encoding="utf-8", newline="") as file:
        return [row["file_stem"] for row in csv.DictReader(file) if row[method] == "True"]
