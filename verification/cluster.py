"""Runs the example through a real SLURM and on this machine, and compares: `make test-cluster`."""

import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from brief import BRIEF
from one_node_slurm import one_node_slurm, output_of

FINNOCK = Path(sys.executable).with_name("finnock")
CORES = 2
NO_ACCOUNTING = ["--slurm-no-account", "--slurm-status-command", "squeue"]
PROMPTLY = [
    "--slurm-init-seconds-before-status-checks",
    "2",
    "--seconds-between-status-checks",
    "2",
]


def command(study: Path, *options: str) -> list[str]:
    return [str(FINNOCK), "run", str(study), *options, *BRIEF, "--cores", str(CORES)]


def tables_of_a_run(study: Path, *options: str) -> dict[Path, bytes]:
    subprocess.run(command(study, *options), check=True)
    return {path.relative_to(study): path.read_bytes() for path in study.glob("results/**/*.csv")}


def queued() -> list[str]:
    return output_of("squeue", "--noheader", "--format=%A").split()


def lose_the_login(study: Path, *options: str) -> None:
    """Hang up on a run whose jobs are waiting, and see that a second submits none of them."""
    output_of("scontrol", "update", "PartitionName=main", "State=DOWN")
    with subprocess.Popen(command(study, *options)) as first:
        while not queued() and first.poll() is None:
            time.sleep(0.5)
        time.sleep(5)
        first.send_signal(signal.SIGHUP)
    waiting = queued()
    second = subprocess.run(command(study, *options), capture_output=True, text=True, timeout=120)
    if not waiting or queued() != waiting or "scancel" not in second.stderr:
        raise SystemExit(f"Jobs {waiting} became {queued()} after a lost login:\n{second.stderr}")
    print(f"After a lost login, {len(waiting)} live jobs were not submitted again.")
    output_of("scontrol", "update", "PartitionName=main", "State=UP")
    while queued():
        time.sleep(1)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        state, study = Path(scratch, "slurm"), Path(scratch, "submitted é")
        state.mkdir()
        for folder in (study, Path(scratch, "local")):
            subprocess.run([FINNOCK, "init", folder], check=True)
        with one_node_slurm(state, CORES):
            profile = ["--profile", str(study / "workflow/profiles/slurm")]
            lose_the_login(study, *profile, *NO_ACCOUNTING, *PROMPTLY)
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
