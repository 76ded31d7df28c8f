"""`finnock run`: Snakemake's output goes to a log, and the user gets a bar and a few last lines."""

import ctypes
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from finnock.messages import PROGRESS_MARK, WANTS_PROGRESS, InputError, counted
from finnock.study.branches import BRANCHES
from finnock.workflow.progress import RunState, progress_bar
from finnock.workflow.recovery import UNLOCK
from finnock.workflow.terminal import LOCK_HEADING, RESULTS, RUN_LOG, STOPPED, warnings_in

_MOST_ITEMS, _MOST_OF_SNAKEMAKE = 24, 8
_SET_PARENT_DEATH_SIGNAL = 1
_CAUSE = re.compile(r"\w*(Error|Exception)\b|snakemake: error|Error in rule")
_REMEDIES = {
    "LockException": f"Another run holds the lock on this study. Wait for it to end. {UNLOCK}",
    "MissingRuleException": "That target is not a branch of this study, nor a result file's path.",
    "SIGKILL": "A job was killed, most often for want of memory. Try fewer --cores.",
}


def _end_with_parent() -> None:
    """A killed `finnock run` must not leave Snakemake running unseen. Only Linux offers this."""
    with suppress(AttributeError, OSError):
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)


def _follow(command: list[str], log: Path) -> tuple[int, list[str]]:
    """The exit status, and the lines of this run."""
    on_terminal, state, lines, unread = sys.stderr.isatty(), RunState(), [], b""
    environment = os.environ | {WANTS_PROGRESS: "1" * on_terminal}
    with log.open("ab", buffering=0) as writing, log.open("rb") as reading:
        writing.write(f"\n== finnock run, {time.strftime('%Y-%m-%d %H:%M:%S')} ==\n".encode())
        reading.seek(0, os.SEEK_END)
        process = subprocess.Popen(
            command, stdout=writing, stderr=writing, env=environment, preexec_fn=_end_with_parent
        )
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, lambda sent, _: _pass_on(process, sent, on_terminal))
        with progress_bar(on_terminal) as show:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.2)
                *whole, unread = (unread + reading.read()).split(b"\n")
                for line in (raw.decode("utf-8", "replace") for raw in whole):
                    state.read(line)
                    lines += [line] * (not line.startswith(PROGRESS_MARK))
                show(state)
                if process.returncode is not None:
                    return process.returncode, lines


def _pass_on(process: "subprocess.Popen[bytes]", number: int, on_terminal: bool) -> None:
    # A terminal sends Ctrl-C to Snakemake itself, and a second would cut its clearing up short.
    if number != signal.SIGINT or not on_terminal:
        process.send_signal(number)


def _items_under(heading: str, lines: list[str]) -> list[str]:
    items, inside = [], False
    for line in lines:
        if inside and line.startswith("  - "):
            items.append(" ".join(line[4:].split()))
        else:
            inside = line == heading
    return list(dict.fromkeys(items))


def _listed(heading: str, items: list[str], most: int, rest: str) -> list[str]:
    shown = [f"  - {' '.join(item.split())}" for item in items[:most]]
    more = [f"  and {len(items) - most} more, {rest}."] * (len(items) > most)
    return [heading, *shown, *more] if items else []


def _failure(lines: list[str], status: int, log: Path) -> list[str]:
    causes, text = (
        _items_under(STOPPED, lines) or _items_under(LOCK_HEADING, lines),
        "\n".join(lines),
    )
    if not causes and (
        status < 0
        or "Terminating processes on user request" in text
        or "Will exit after finishing" in text
    ):
        causes = ["The run was interrupted. The same command resumes it."]
    causes = causes or [remedy for sign, remedy in _REMEDIES.items() if sign in text]
    if not causes:
        first = next((i for i, line in enumerate(lines) if _CAUSE.match(line)), -_MOST_OF_SNAKEMAKE)
        said = [line for line in lines[first:] if line.strip() and not line.startswith("  File")]
        causes = [line[:300] for line in said[:_MOST_OF_SNAKEMAKE]]
    return [*_listed(STOPPED, causes, _MOST_ITEMS, "in the log"), f"The whole output is in {log}"]


def _success(lines: list[str], study: Path, branches: list[str]) -> list[str]:
    warnings = {b: own for b in branches if (own := warnings_in(study / RESULTS / b))}
    ending = []
    for branch, own in warnings.items():
        heading = f"Warnings for {branch.replace('_', ' ')}:"
        ending += _listed(heading, own, _MOST_ITEMS // len(warnings), "on its pages")
    ending += _listed("Not run:", _items_under("Not run:", lines), 2, "on the front page")
    jobs = sum(line.startswith("Finished jobid") for line in lines)
    done = f"Ran {counted(jobs, 'job')}." if jobs else "Nothing to be done: all is up to date."
    return [*ending, done, f"The report is at {(study / RESULTS / 'index.html').resolve()}"]


def run_quietly(command: list[str], study: Path, branches: list[str] | None) -> int:
    log = study / RUN_LOG
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        log.touch()
    except OSError as error:
        raise InputError(f"{log} cannot be written ({error.strerror}). Copy the study.") from None
    status, lines = _follow(command, log)
    ending = (
        _failure(lines, status, log)
        if status
        else _success(lines, study, branches or list(BRANCHES))
    )
    with suppress(OSError):  # the terminal may be gone
        print("\n".join(ending), file=sys.stderr)
    return int(bool(status))
