"""The releases recorded in tests/released/, and how today's results are compared with theirs."""

import json
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import Study

LONG_AGO = 1e9
# Leaves room for another processor's rounding, as it comes out of an optimiser.
RELATIVE, ABSOLUTE = 1e-6, 1e-9

# Released values that were wrong, as (release, table, column): why. The column must still be there
# and must differ. Its right values need a test of their own.
CORRECTED: dict[tuple[str, str, str], str] = {}
CORRECTED |= {
    (release, "sea_trout/sex_ancova.csv", column): "The errors took all fish to vary alike."
    for release in ("1baaa4b", "168bc81")
    for column in ("p_slopes", "p_levels", "p_within_rivers")
}

# The quantities whose limits were far too narrow, by table.
WIDENED_LIMITS = {
    "sea_trout/run.csv": """
        generation_time elasticity_freshwater elasticity_whitling elasticity_sea_winter
        elasticity_first_spawn elasticity_repeat_spawn eggs_whitling eggs_sea_winter eggs_repeat
        return_first return_later return_all worst_shortfall lasting_shortfall
    """,
    "sea_trout/run_histories.csv": "egg_share",
    "sea_trout/run_scenarios.csv": "growth_ratio eggs_change catch catch_weight",
    "sea_trout/run_shortfalls.csv": "shortfall",
    "sea_trout/run_size_limits.csv": """
        growth_ratio eggs_change catch catch_weight egg_cost extra_cost
    """,
    "stock/return_rates.csv": "rate",
}
CORRECTED |= {
    ("168bc81", table, f"{quantity}_{end}"): "left out good and bad years, and any doubt about λ"
    for table, quantities in WIDENED_LIMITS.items()
    for quantity in quantities.split()
    for end in ("low", "high")
}

# Released files that were only one job's share of a public table, and that no job writes. The
# forecast is no part of a river's fit, and rivers with only a curve alone share one job. Their rows
# are still in the public tables, which are compared.
SHARES_OF_NO_JOB = re.compile(r"stock/fits/(TYWI/(forecast|hindcast)|(DYFI|Marl|Tarn)/\w+)\.csv")
CORRECTED |= {
    ("168bc81", "stock/trend.csv", column): "took the autocorrelation as known, and were too narrow"
    for column in ("lambda_low", "lambda_high")
}
CORRECTED["168bc81", "stock/rivers.csv", "lacks_forecast"] = "a forecast needs 5 years and no ages"


@dataclass(frozen=True)
class Release:
    folder: Path

    @property
    def name(self):
        return self.folder.name

    def __getitem__(self, key):
        recorded = json.loads((self.folder / "release.json").read_text("utf-8"))[key]
        if key in ("tables", "sampled_tables"):
            return [name for name in recorded if not SHARES_OF_NO_JOB.fullmatch(name)]
        return recorded

    def restore(self, folder):
        """The study as a user would have it: with all results, and none older than its inputs."""
        shutil.copytree(self.folder / "study", folder, dirs_exist_ok=True)
        study = Study(folder)
        for name in (*self["files"], *self["working_files"]):
            (study.results / name).parent.mkdir(parents=True, exist_ok=True)
            (study.results / name).touch()
        for path in folder.rglob("*"):
            os.utime(path, (LONG_AGO, LONG_AGO))
        return study

    def not_rewritten(self, results):
        names = (*self["tables"], *self["sampled_tables"], *self["files"])
        paths = {name: results / name for name in names}
        return [n for n, p in paths.items() if not p.exists() or p.stat().st_mtime <= LONG_AGO]

    def differences(self, results, corrected=CORRECTED):
        """What of this release's tables is lost or changed. More tables and columns are allowed."""
        found, sampled = [], self["sampled_tables"]
        for table in (*self["tables"], *sampled):
            if not (results / table).exists():
                found.append(f"{table} is gone")
                continue
            old, new = _cells(self.folder / "study/results" / table), _cells(results / table)
            found += [f"{table}: {column} is gone" for column in old if column not in new]
            if table in sampled:
                found += [f"{table} is empty"] * new.empty
                continue
            for column in old.columns.intersection(new.columns):
                change = _first_change(old[column], new[column])
                if (self.name, table, column) in corrected:
                    change = "" if change else "is listed as corrected, but is as released"
                found += [f"{table}: {column} {change}"] * bool(change)
        return found


def _cells(path):
    """As text, and without finnock's reader, so that a fault in that cannot hide a change."""
    return pd.read_csv(path, dtype=str, keep_default_na=False, skip_blank_lines=False)


def _first_change(old, new):
    if len(old) != len(new):
        return f"had {len(old)} rows and has {len(new)}"
    before, after = (pd.to_numeric(cells, errors="coerce").astype(float) for cells in (old, new))
    close = np.isclose(after, before, RELATIVE, ABSOLUTE)
    whole = old.str.fullmatch(r"-?\d+")  # counts, years and names such as 007
    same = (old == new) | (close & ~whole)
    row = same.idxmin() if not same.all() else None
    return "" if row is None else f"was {old[row]!r} and is {new[row]!r} in row {row + 2}"


RELEASES = {
    path.parent.name: Release(path.parent)
    for path in sorted(Path(__file__).parent.glob("released/*/release.json"))
}
on_small_study = pytest.mark.xdist_group("release_1baaa4b")
on_full_study = pytest.mark.xdist_group("release_168bc81")
