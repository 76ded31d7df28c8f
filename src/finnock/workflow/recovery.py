"""Lets the same command resume a killed run, and renew results of unknown make.

Each run leaves a record of the locks that it took, and holds a lock of the operating system on that
record, which ends with the process. While that is held, the run is alive. Only on the run's own
machine and disk does a free lock prove it dead.
"""

import fcntl
import json
import os
import socket
import subprocess
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from finnock.messages import InputError, counted, some

_STATE = Path(".snakemake")
_LOCKS = _STATE / "locks"
_RUNS = _STATE / "finnock-runs"
HISTORY_MARK = str(_STATE / "finnock-history")
UNLOCK = "If you are sure that no other run is going, run once with --unlock, and then again."
# Tells a job on the run's own machine where the run's record is.
_RECORD_VARIABLE = "FINNOCK_RUN_RECORD"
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

# Snakemake uses a lock's name again, so a lock is its path with its inode and time.
Locks = dict[str, list[int]]


@dataclass(frozen=True)
class _OtherRun:
    record: Path
    locks: set[str]  # those that it took and that are still there
    submits: bool
    alive: bool
    doubt: str  # why it is not known to be dead, if it is not known to be alive


def mark_start_of_history() -> None:
    """Snakemake keeps the settings and code behind each result in its own folder. A study copied
    without that would keep outdated results unseen, so all results depend on a file in there."""
    if not Path(HISTORY_MARK).exists():
        _STATE.mkdir(exist_ok=True)
        Path(HISTORY_MARK).touch()


def present_locks() -> Locks:
    locks = {}
    for path in _LOCKS.glob("*"):
        with suppress(OSError):  # its run has just ended
            status = path.stat()
            locks[str(path)] = [status.st_ino, status.st_mtime_ns]
    return locks


def record_run(earlier_locks: Locks, submits: bool) -> Path:
    """Call it once Snakemake holds its locks, and remove the record when the run ends."""
    _RUNS.mkdir(parents=True, exist_ok=True)
    path = _RUNS / f"{uuid.uuid4().hex}.json"
    held_until_exit = os.open(path, os.O_CREAT | os.O_RDWR, 0o666)
    os.environ.pop(_RECORD_VARIABLE, None)
    with suppress(OSError):  # a file system without locks
        fcntl.flock(held_until_exit, fcntl.LOCK_EX)
        if not submits and _is_held(path):
            os.environ[_RECORD_VARIABLE] = str(path.resolve())
    locks = {
        lock: identity
        for lock, identity in present_locks().items()
        if earlier_locks.get(lock) != identity
    }
    record = {"host": socket.gethostname(), "locks": locks, "submits": submits}
    os.write(held_until_exit, json.dumps(record).encode())
    return path


def _is_held(record: Path) -> bool:
    """Raises OSError where that cannot be told."""
    try:
        with record.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    return False


def own_run_has_died() -> bool:
    """For a job: whether the run that started it on this machine is known to be gone."""
    record = os.environ.get(_RECORD_VARIABLE)
    if not record:
        return False
    try:
        return not _is_held(Path(record))
    except FileNotFoundError:
        return True  # a later run has cleared up after it
    except OSError:
        return False


def on_network_disk() -> bool:
    import psutil

    here = Path.cwd().resolve()
    disks = [
        disk for disk in psutil.disk_partitions(all=True) if here.is_relative_to(disk.mountpoint)
    ]
    # Of two disks mounted in one place, the later one counts.
    deepest = max(reversed(disks), key=lambda disk: len(disk.mountpoint), default=None)
    return bool(deepest and deepest.fstype.startswith(_NETWORK_DISKS))


def _state_of(record: Path, host: str) -> tuple[bool, str]:
    """Whether the run is alive and, if it does not seem so, any reason to doubt its death."""
    try:
        if _is_held(record):
            return True, ""
    except OSError:
        return False, "this file system has no locks"
    if host != socket.gethostname():
        return False, f"it was started on {host}"
    if on_network_disk():
        return False, "the study is on a network file system"
    return False, ""


def _other_runs() -> Iterator[_OtherRun]:
    present = present_locks()
    for path in sorted(_RUNS.glob("*.json")):
        try:
            record = json.loads(path.read_text("utf-8"))
        except (OSError, ValueError):
            continue  # a run that is just starting or ending
        locks = {
            lock
            for lock, identity in record["locks"].items()
            if lock in present and present[lock] == identity
        }
        alive, doubt = _state_of(path, record["host"])
        yield _OtherRun(path, locks, record["submits"], alive, doubt)


def _jobs_on_the_cluster() -> list[str] | None:
    """SLURM's jobs that work in this study; None if it cannot be asked."""
    command = ["squeue", "--noheader", "--format=%A %Z"]
    try:
        queue = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    except (OSError, subprocess.SubprocessError):
        return None
    jobs = []
    for line in queue.stdout.splitlines():
        job, _, folder = line.partition(" ")
        is_this_run = job == os.environ.get("SLURM_JOB_ID")
        if Path(folder).resolve() == Path.cwd().resolve() and not is_this_run:
            jobs.append(job)
    return jobs


def _live_jobs_problem(run: _OtherRun, jobs: list[str]) -> str:
    queued = f"{counted(len(jobs), 'job')} on the cluster ({some(jobs)})"
    if run.doubt:
        return (
            f"Another run has {queued}, which would write the same files. It may well be still "
            f"going: that cannot be seen from here, as {run.doubt}. Run again once they have ended."
        )
    return (
        f"An earlier run that was cut off still has {queued}, which would write the same files. "
        f"Wait for them, or stop them with scancel {' '.join(jobs)}, and run again."
    )


def _why_it_stays(run: _OtherRun) -> str:
    """Why a run that is not known to be alive cannot be cleared away, if it cannot."""
    jobs = _jobs_on_the_cluster() if run.submits else []
    if jobs:
        return _live_jobs_problem(run, jobs)
    if run.locks and run.doubt:
        return (
            "Another run left a lock. Whether it is still going cannot be known, as "
            f"{run.doubt}, so the lock stays. {UNLOCK}"
        )
    if run.locks and jobs is None:
        return (
            "An earlier run on a cluster was cut off, and squeue cannot say whether its jobs have "
            f"ended. See that they have. {UNLOCK}"
        )
    return ""


def clear_dead_locks() -> list[str]:
    """Clear the locks of finnock's own dead runs. Returns why any others stay."""
    runs = list(_other_runs())
    # Two runs that start together may each take the other's lock for their own.
    in_use = {lock for run in runs if run.alive or run.doubt for lock in run.locks}
    remarks = []
    for run in runs:
        if run.alive:
            continue
        if reason := _why_it_stays(run):
            remarks.append(reason)
            continue
        for lock in run.locks - in_use:
            Path(lock).unlink(missing_ok=True)
        run.record.unlink(missing_ok=True)
    return remarks


def refuse_to_submit_twice() -> None:
    """A run that has lost its lock, or been unlocked, may still have jobs on the cluster."""
    for run in _other_runs():
        if run.submits and not run.alive and (jobs := _jobs_on_the_cluster()):
            raise InputError(_live_jobs_problem(run, jobs))
