"""One river of 40 years: its fits, as a user starts them."""

import resource
import tempfile
from pathlib import Path

import numpy as np
from measuring import peak_megabytes, show
from plain.stock import Stock
from whole_runs import timed_run


def main() -> None:
    runs, ages = Stock(3, 1 / 8000, 0.2).records("A", 40, np.random.default_rng(1))
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch)
        runs.to_csv(study / "runs.csv", index=False)
        ages.to_csv(study / "ages.csv", index=False)
        (study / "config").mkdir()
        (study / "config/config.yaml").write_text("stock: {runs: runs.csv, ages: ages.csv}")
        show("stock: status, trend and broods", timed_run(study, "results/stock/status.csv"), "s")
        took = timed_run(study, "results/stock/reference_points.csv")
    show("stock: one river of 40 years, alone and integrated", took, "s", most=120)
    show("stock: its largest job", peak_megabytes(resource.RUSAGE_CHILDREN), "MB", most=2000)


if __name__ == "__main__":
    main()
