"""What finnock does as a run starts, succeeds or fails."""

import time
from pathlib import Path

from finnock.workflow.planning import stopping_politely
from finnock.workflow.recovery import present_locks, record_run, refuse_to_submit_twice
from finnock.workflow.terminal import say_done, say_failed


class RunHooks:
    """Make it while the Snakefile is read, which is before Snakemake takes its locks."""

    def __init__(self) -> None:
        self._planned_at = time.time()
        self._earlier_locks = present_locks()
        self._record: Path | None = None

    def start(self, submits: bool) -> None:
        with stopping_politely():
            refuse_to_submit_twice()
        self._record = record_run(self._earlier_locks, submits)

    def succeed(self, branches: list[str]) -> None:
        if self._record:
            self._record.unlink(missing_ok=True)
        say_done(branches)

    def fail(self) -> None:
        """The record stays, as jobs on a cluster may outlive the run."""
        say_failed(self._planned_at)
