"""Lets the same command resume a killed run, and renew results of unknown make."""

import fcntl
import os
import shutil
from contextlib import suppress
from pathlib import Path

_STATE = Path(".snakemake")
HISTORY_MARK = str(_STATE / "finnock-history")


def mark_start_of_history() -> None:
    """Snakemake keeps the settings and code behind each result in its own folder. A study copied
    without that would keep outdated results unseen, so all results depend on a file in there."""
    if not Path(HISTORY_MARK).exists():
        _STATE.mkdir(exist_ok=True)
        Path(HISTORY_MARK).touch()


def clear_stale_lock() -> None:
    """Clear Snakemake's lock if its owner is dead.

    Each run holds a shared lock from the operating system, which ends with the process. Whoever
    can take it alone therefore knows that no other run is alive in this study.
    """
    # Where the file system has no locks, Snakemake's own rules apply.
    with suppress(OSError):
        _STATE.mkdir(exist_ok=True)
        held_until_exit = os.open(_STATE / "finnock.lock", os.O_CREAT | os.O_RDWR, 0o666)
        with suppress(BlockingIOError):
            fcntl.flock(held_until_exit, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(_STATE / "locks", ignore_errors=True)
            (_STATE / "locks").mkdir(exist_ok=True)
        fcntl.flock(held_until_exit, fcntl.LOCK_SH)
