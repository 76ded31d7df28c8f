"""Lets the same command resume a killed run, and renew results of unknown make.

Each run leaves a record of the locks that it took, and holds a lock of the operating system on that
record, which ends with the process. Only on its own machine and disk does that prove it dead.
"""

import fcntl
import json
import os
import socket
import subprocess
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from finnock.messages import InputError, counted, some

_STATE = Path(".snakemake")
_RUNS = _STATE / "finnock-runs"
HISTORY_MARK = str(_STATE / "finnock-history")
UNLOCK = "If you are sure that no other run is going, run once with --unlock, and then again."
_NETWORK_DISKS = (
    "nfs",
    "cifs",
    "smb",
    "lustre",
    "gpfs",
    "beegfs",
    "ceph",
    "afs",
    "9p",
    "panfs",
    "fuse.",
    "gluster",
    "wekafs",
)


def mark_start_of_history() -> None:
    """Snakemake keeps the settings and code behind each result in its own folder. A study copied
    without that would keep outdated results unseen, so all results depend on a file in there."""
    if not Path(HISTORY_MARK).exists():
        _STATE.mkdir(exist_ok=True)
        Path(HISTORY_MARK).touch()


def _identity(lock: str) -> list[int] | None:
    """Snakemake uses a lock's name again, so the name alone does not say whose it is."""
    with suppress(OSError):
        found = Path(lock).stat()
        return [found.st_ino, found.st_mtime_ns]
    return None


def record_run(locks: list[str], submits: bool) -> Path:
    """Call it once Snakemake holds its locks, and remove the record when the run ends."""
    _RUNS.mkdir(parents=True, exist_ok=True)
    path = _RUNS / f"{uuid.uuid4().hex}.json"
    held_until_exit = os.open(path, os.O_CREAT | os.O_RDWR, 0o666)
    with suppress(OSError):
        fcntl.flock(held_until_exit, fcntl.LOCK_EX)
    owned = {os.path.relpath(lock): _identity(lock) for lock in locks}
    record = {"host": socket.gethostname(), "locks": owned, "submits": submits}
    os.write(held_until_exit, json.dumps(record).encode())
    return path


def on_network_disk() -> bool:
    import psutil

    here = Path.cwd().resolve()
    disks = [d for d in psutil.disk_partitions(all=True) if here.is_relative_to(d.mountpoint)]
    deepest = max(reversed(disks), key=lambda disk: len(disk.mountpoint), default=None)
    return bool(deepest and deepest.fstype.startswith(_NETWORK_DISKS))


def _why_unknown(record: dict[str, Any], path: Path) -> str | None:
    """None for a live run, nothing for a dead one, and else why that cannot be told."""
    if record["host"] != socket.gethostname():
        return f"it was started on {record['host']}"
    if on_network_disk():
        return "the study is on a network file system"
    try:
        with path.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return None
    except OSError:
        return "this file system has no locks"
    return ""


def _jobs_still_submitted() -> list[str] | None:
    """SLURM's jobs that work in this study; None if it cannot be asked."""
    try:
        command = ["squeue", "--noheader", "--format=%A %Z"]
        listed = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    except (OSError, subprocess.SubprocessError):
        return None
    jobs = (line.partition(" ") for line in listed.stdout.splitlines())
    own, here = os.environ.get("SLURM_JOB_ID"), Path.cwd().resolve()
    return [job for job, _, folder in jobs if job != own and Path(folder).resolve() == here]


def _refuse_to_submit_twice(locked: bool) -> None:
    if jobs := _jobs_still_submitted():
        raise InputError(
            f"An earlier run that was cut off still has {counted(len(jobs), 'job')} on the cluster "
            f"({some(jobs)}), which would write the same files. Wait for them, or stop them with "
            f"scancel {' '.join(jobs)}, and run again."
        )
    if jobs is None and locked:
        raise InputError(
            "An earlier run on a cluster was cut off, and squeue cannot say whether its jobs have "
            f"ended. See that they have. {UNLOCK}"
        )


def recover() -> list[str]:
    """Clear the locks of finnock's own dead runs. Returns what the user should be told."""
    remarks = []
    for path in sorted(_RUNS.glob("*.json")):
        try:
            record = json.loads(path.read_text("utf-8"))
        except (OSError, ValueError):
            continue  # a run that is just starting or ending
        locks = [lock for lock, mark in record["locks"].items() if mark and _identity(lock) == mark]
        if (unknown := _why_unknown(record, path)) is None:
            continue
        if record["submits"]:
            _refuse_to_submit_twice(bool(locks))
        if unknown and locks:
            remarks.append(
                f"An earlier run left a lock. Whether it is still going cannot be known, as "
                f"{unknown}, so the lock stays. {UNLOCK}"
            )
            continue
        for name in (*locks, path):
            Path(name).unlink(missing_ok=True)
    return remarks
