"""Where plates are kept."""

import csv
from pathlib import Path

from finnock.report.shell import GENERATOR_TAG


def plate_paths(rivers_csv: str) -> list[str]:
    """Read without pandas, since planning a run calls this."""
    folder = Path(rivers_csv).with_name("plates")
    with Path(rivers_csv).open(encoding="utf-8", newline="") as file:
        modelled = [row for row in csv.DictReader(file) if row["modelled"] == "True"]
    return [f"{folder}/{row['file_stem']}.html" for row in modelled]


def remove_other_plates(folder: Path, stems: list[str]) -> None:
    """Rivers that have left the data leave the report. Files that are not finnock's stay."""
    for plate in folder.glob("*.html"):
        if plate.stem not in stems and GENERATOR_TAG in plate.read_text("utf-8", "replace")[:500]:
            plate.unlink()
