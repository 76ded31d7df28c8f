"""Runs the example through a real SLURM and on this machine, and compares: `make test-cluster`."""

import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from one_node_slurm import one_node_slurm, output_of

FINNOCK = Path(sys.executable).with_name("finnock")
CORES = 2
# A short fit proves the scheduler as well as a long one.
BRIEF = ["--config", "brown_trout={sampler: {warmup: 100, draws: 100}}"]
NO_ACCOUNTING = ["--slurm-no-account", "--slurm-status-command", "squeue"]
PROMPTLY = [
    "--slurm-init-seconds-before-status-checks",
    "2",
    "--seconds-between-status-checks",
    "2",
]


def tables_of_a_run(study: Path, *options: str) -> dict[Path, bytes]:
    subprocess.run([FINNOCK, "init", study], check=True)
    subprocess.run([FINNOCK, "run", study, *options, *BRIEF, "--cores", str(CORES)], check=True)
    return {path.relative_to(study): path.read_bytes() for path in study.glob("results/**/*.csv")}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        state, study = Path(scratch, "slurm"), Path(scratch, "submitted é")
        state.mkdir()
        with one_node_slurm(state, CORES):
            profile = ["--profile", str(study / "workflow/profiles/slurm")]
            submitted = tables_of_a_run(study, *profile, *NO_ACCOUNTING, *PROMPTLY)
            jobs = Counter(output_of("squeue", "--states=all", "--noheader", "--format=%T").split())
        local = tables_of_a_run(Path(scratch, "local"))
    different = sorted(
        str(path) for path in local | submitted if local.get(path) != submitted.get(path)
    )
    print(f"SLURM jobs: {dict(jobs)}. Tables: {len(local)}, of which {len(different)} differ.")
    if different or not local or set(jobs) != {"COMPLETED"}:
        raise SystemExit(f"The cluster run failed. Different tables: {different}")


if __name__ == "__main__":
    main()
