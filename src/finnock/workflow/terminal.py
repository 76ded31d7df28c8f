"""What a run prints for its user, and the last words of a run."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path

RESULTS = Path("results")
ERROR_MARK = "error: "
STOPPED = "finnock stopped:"
LOCK_HEADING = "About the lock on this study:"
# How a job that fails exits. Python's own status for an uncaught exception is 1.
FAULT_STATUS = 1
BAD_INPUT_STATUS = 65
RUN_LOG = RESULTS / "logs/run.log"
_MOST_LINES = 40


def print_list(heading: str, lines: Iterable[str]) -> None:
    unique = list(dict.fromkeys(lines))
    shown = unique[:_MOST_LINES]
    if len(unique) > len(shown):
        shown.append(f"and {len(unique) - len(shown)} more.")
    if shown:
        print("\n".join([f"\n{heading}", *(f"  - {line}" for line in shown)]), file=sys.stderr)


def print_problems(problems: Iterable[str]) -> None:
    print_list(STOPPED, problems)


def warnings_in(branch_folder: Path) -> list[str]:
    files = sorted((branch_folder / "notes").glob("*.json"))
    notes = [note for file in files for note in json.loads(file.read_text("utf-8"))]
    return list(dict.fromkeys(note["text"] for note in notes if note["level"] == "warning"))


def say_done(branches: list[str]) -> None:
    """Leave the front page true to the results, and print the warnings and where it is."""
    from finnock.report.front_page import refresh_front_page

    for branch in branches:
        print_list(f"Warnings for {branch.replace('_', ' ')}:", warnings_in(RESULTS / branch))
    page = refresh_front_page(RESULTS, branches)
    print(f"\nThe report is at {page.resolve()}", file=sys.stderr)


def say_failed(started: float) -> None:
    """Repeat the jobs' own messages below Snakemake's, where the user will look."""
    logs = [
        log
        for log in sorted(RESULTS.glob("logs/**/*.log"))
        if not log.match(f"logs/{RUN_LOG.stem}*.log") and log.stat().st_mtime >= started - 1
    ]
    print_problems(
        line.removeprefix(ERROR_MARK)
        for log in logs
        for line in log.read_text("utf-8", "replace").splitlines()
        if line.startswith(ERROR_MARK)
    )
