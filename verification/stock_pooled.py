"""Whether the pooled fit converges on 179 real Pacific salmon stocks, and how long it takes.

Needs real_runs/pacific_pairs.csv under FINNOCK_FIELD_DATA.
"""

import os
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

from stock_tables import assessed

from finnock.messages import Notes
from finnock.stock.fits import pool_rivers
from finnock.stock.settings import Fitting

SEED = 1
DIAGNOSTICS = ["converged", "r_hat", "ess", "divergences", "bfmi", "max_depth_share"]


def main() -> int:
    if not (field := os.environ.get("FINNOCK_FIELD_DATA")):
        sys.exit("Set FINNOCK_FIELD_DATA to the folder that holds real_runs.")
    tables, _ = assessed(pairs=Path(field) / "real_runs" / "pacific_pairs.csv")
    start = time.perf_counter()
    processor_start = time.process_time()
    points = pool_rivers(tables, Fitting(), SEED, Notes())["reference_points"]
    took = time.perf_counter() - start
    processor_time = time.process_time() - processor_start
    print(f"{len(points)} stocks pooled in {took:.0f} s, with {processor_time:.0f} s of processor")
    print(points[DIAGNOSTICS].head(1).round(3).to_string(index=False))
    return 0 if points["converged"].all() else 1


if __name__ == "__main__":
    sys.exit(main())
