"""Lets a run that was killed resume with the same command, without --unlock."""

import fcntl
import os
import shutil
from contextlib import suppress
from pathlib import Path

_STATE = Path(".snakemake")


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
