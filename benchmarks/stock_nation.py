"""The 179 Pacific salmon stocks, each fitted alone, from their file to the pages.

Needs real_runs/pacific_pairs.csv under FINNOCK_FIELD_DATA.
"""

import os
import resource
import shutil
import tempfile
from pathlib import Path

from measuring import peak_megabytes, show
from whole_runs import floor, timed_run


def main() -> None:
    if not (field := os.environ.get("FINNOCK_FIELD_DATA")):
        print("stock: a nation is skipped, as FINNOCK_FIELD_DATA does not say where real_runs is")
        return
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch)
        shutil.copy(Path(field) / "real_runs/pacific_pairs.csv", study / "pairs.csv")
        (study / "config").mkdir()
        (study / "config/config.yaml").write_text("stock: {pairs: pairs.csv, fits: [alone]}")
        least = floor()
        took = timed_run(study)
    show("stock: the floor", least, "s")
    show("stock: 179 stocks alone, from the file to all pages", took, "s")
    show("stock: that over the floor", took / least, "times", most=15)
    show("stock: its largest job", peak_megabytes(resource.RUSAGE_CHILDREN), "MB", most=1000)


if __name__ == "__main__":
    main()
