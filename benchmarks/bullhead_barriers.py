"""The Bez's removals, and connectivity and ten portfolios of 5,000 barriers."""

import resource
import tempfile
from pathlib import Path

import numpy as np
from generators.bullhead import random_inventory
from measuring import peak_megabytes, show
from whole_runs import finnock, timed_run


def main() -> None:
    barriers = random_inventory(5000)
    budgets = (barriers["cost"].sum() * np.geomspace(0.001, 0.6, 10)).round(-3).tolist()
    with tempfile.TemporaryDirectory() as scratch:
        bez, large = Path(scratch, "bez"), Path(scratch, "large")
        finnock("init", bez, "--only", "bullhead")
        took = timed_run(bez, "results/bullhead/removals.csv")
        show("bullhead: the Bez's removals, with their uncertainty", took, "s", most=20)
        (large / "config").mkdir(parents=True)
        barriers.to_csv(large / "barriers.csv", index=False)
        section = f"bullhead: {{patches: barriers.csv, budgets: {budgets}}}"
        (large / "config/config.yaml").write_text(section)
        took = timed_run(large, *(f"results/bullhead/{n}.csv" for n in ("removals", "portfolios")))
    show("bullhead: 5,000 barriers, every gain and ten budgets", took, "s", most=30)
    show("bullhead: its largest job", peak_megabytes(resource.RUSAGE_CHILDREN), "MB", most=1000)


if __name__ == "__main__":
    main()
