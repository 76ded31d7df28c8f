"""The few lines with which `finnock run` ends."""

from pathlib import Path

from finnock.messages import counted
from finnock.workflow.progress import RunState
from finnock.workflow.recovery import UNLOCK
from finnock.workflow.terminal import LOCK_HEADING, RESULTS, STOPPED, warnings_in

_MOST_ITEMS = 24
_MOST_LINES_OF_SNAKEMAKE = 8
_REMEDIES = {
    "LockException": f"Another run holds the lock on this study. Wait for it to end. {UNLOCK}",
    "MissingRuleException": "That target is not a branch of this study, nor a result file's path.",
}
_KILLED = "A job was killed, most often for want of memory. Try fewer --cores."


def after_success(state: RunState, study: Path, branches: list[str]) -> list[str]:
    warnings = {branch: warnings_in(study / RESULTS / branch) for branch in branches}
    warned_branches = [branch for branch in branches if warnings[branch]]
    ending = []
    for branch in warned_branches:
        heading = f"Warnings for {branch.replace('_', ' ')}:"
        most = _MOST_ITEMS // len(warned_branches)
        ending += _listed(heading, warnings[branch], most, "on its pages")

    if state.jobs_finished:
        ending.append(f"Ran {counted(state.jobs_finished, 'job')}.")
    elif state.started:
        ending.append("Nothing to be done: all is up to date.")
    ending.append(f"The report is at {(study / RESULTS / 'index.html').resolve()}")
    return ending


def after_failure(state: RunState, lines: list[str], interrupted: bool, log: Path) -> list[str]:
    """`lines` are this run's part of the log."""
    causes = _causes(state, lines, interrupted)
    return [*_listed(STOPPED, causes, _MOST_ITEMS, "in the log"), f"The whole output is in {log}"]


def _causes(state: RunState, lines: list[str], interrupted: bool) -> list[str]:
    """finnock's own account of the failure where there is one, and else Snakemake's."""
    if problems := _items_under(STOPPED, lines):
        return problems
    if interrupted:
        return ["The run was interrupted. The same command resumes it."]
    for exception, text in state.errors:
        if exception == "LockException" and (remarks := _items_under(LOCK_HEADING, lines)):
            return remarks
        if exception in _REMEDIES:
            return [_REMEDIES[exception]]
        if "SIGKILL" in text:
            return [_KILLED]

    if state.errors:
        _, text = state.errors[0]
        return _telling_lines(text.splitlines())[:_MOST_LINES_OF_SNAKEMAKE]
    if state.failed_rules:
        return [f"A job of the rule {rule} failed." for rule in dict.fromkeys(state.failed_rules)]
    # Snakemake refused its options, before it had a logger.
    refusals = [line for line in lines if line.startswith("snakemake: error")]
    return _telling_lines(refusals or lines)[-_MOST_LINES_OF_SNAKEMAKE:]


def _telling_lines(lines: list[str]) -> list[str]:
    return [line[:300] for line in lines if line.strip() and not line.startswith("  File")]


def _items_under(heading: str, lines: list[str]) -> list[str]:
    """Reads back what `terminal.print_list` printed."""
    items = []
    under_heading = False
    for line in lines:
        if under_heading and line.startswith("  - "):
            items.append(" ".join(line.removeprefix("  - ").split()))
        else:
            under_heading = line == heading
    return list(dict.fromkeys(items))


def _listed(heading: str, items: list[str], most: int, where_the_rest_are: str) -> list[str]:
    if not items:
        return []
    lines = [heading, *(f"  - {' '.join(item.split())}" for item in items[:most])]
    if len(items) > most:
        lines.append(f"  and {len(items) - most} more, {where_the_rest_are}.")
    return lines
