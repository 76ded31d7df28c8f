"""`finnock run`: Snakemake's output goes to a log, and the user gets a bar and a few last lines."""

import fcntl
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import BinaryIO

from finnock.events import EVENTS_VARIABLE
from finnock.messages import InputError
from finnock.processes import end_with_parent
from finnock.workflow.last_words import after_failure, after_success
from finnock.workflow.progress import RunState, progress_bar
from finnock.workflow.terminal import RUN_LOG

_SECONDS_BETWEEN_LOOKS = 0.2


def run_quietly(command: list[str], study: Path, branches: list[str]) -> int:
    """`command` starts Snakemake with finnock's logger plugin. Returns the exit status."""
    with _free_log(study) as log:
        log.write(f"\n== finnock run, {time.strftime('%Y-%m-%d %H:%M:%S')} ==\n".encode())
        start = log.tell()
        run = _FollowedRun(command, log)
        status = run.wait()
        log.seek(start)
        lines = log.read().decode("utf-8", "replace").splitlines()

    if status:
        ending = after_failure(run.state, lines, run.interrupted or status < 0, Path(log.name))
    else:
        ending = after_success(run.state, study, branches)
    with suppress(OSError):  # the terminal may be gone
        print("\n".join(ending), file=sys.stderr)
    return 1 if status else 0


def _free_log(study: Path) -> BinaryIO:
    """run.log or, while other runs are writing to that, run-2.log and so on."""
    path = study / RUN_LOG
    for next_number in count(2):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            log = path.open("a+b", buffering=0)
        except OSError as error:
            problem = f"{path} cannot be written ({error.strerror}). Copy the study."
            raise InputError(problem) from None
        try:
            fcntl.flock(log, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            log.close()
            path = path.with_stem(f"{RUN_LOG.stem}-{next_number}")
            continue
        except OSError:
            pass  # a file system without locks
        break
    return log


class _FollowedRun:
    def __init__(self, command: list[str], log: BinaryIO) -> None:
        self.command = command
        self.log = log
        self.state = RunState()
        self.interrupted = False
        self.on_terminal = sys.stderr.isatty()

    def wait(self) -> int:
        """Start Snakemake, and show its progress until it ends."""
        with tempfile.NamedTemporaryFile("rb", prefix="finnock-events-") as events:
            process = subprocess.Popen(
                self.command,
                stdout=self.log,
                stderr=self.log,
                env=os.environ | {EVENTS_VARIABLE: events.name},
                preexec_fn=partial(end_with_parent, os.getpid()),
            )
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                    signal.signal(number, lambda sent, _: self._pass_on(sent, process))

            unread = b""
            with progress_bar(self.on_terminal) as show:
                while process.returncode is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_SECONDS_BETWEEN_LOOKS)
                    *lines, unread = (unread + events.read()).split(b"\n")
                    for line in lines:
                        with suppress(ValueError):  # cut short by a full disk
                            self.state.take(json.loads(line))
                    show(self.state)
        return process.returncode

    def _pass_on(self, number: int, process: "subprocess.Popen[bytes]") -> None:
        self.interrupted = True
        # A terminal sends Ctrl-C to Snakemake itself, and a second would cut its clearing up short.
        if number != signal.SIGINT or not self.on_terminal:
            process.send_signal(number)
