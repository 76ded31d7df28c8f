"""How far a run has got, read from Snakemake's output and shown as a bar."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from finnock.messages import PROGRESS_MARK

_STARTED = re.compile(r"(?:local)?(?:rule|checkpoint) (\w+):")
_JOB = re.compile(r"\s+jobid: (\d+)")
_FINISHED = re.compile(r"Finished jobid: (\d+)")
_STEPS = re.compile(r"(\d+) of (\d+) steps|total\s+()(\d+)$")
_SAMPLER = re.compile(re.escape(PROGRESS_MARK) + r"(\d+)/(\d+) (.*)")


@dataclass
class RunState:
    done: int = 0
    total: int | None = None
    running: dict[str, str] = field(default_factory=dict)
    samplers: dict[str, tuple[int, int]] = field(default_factory=dict)
    _rule: str = ""

    def read(self, line: str) -> None:
        if found := _STARTED.fullmatch(line):
            self._rule = found[1].replace("_", " ")
        elif (found := _JOB.fullmatch(line)) and self._rule:
            self.running[found[1]], self._rule = self._rule, ""
        elif found := _FINISHED.match(line):
            self.running.pop(found[1], None)
        elif found := _STEPS.match(line):
            self.done, self.total = int(found[1] or self.done), int(found[2] or found[4])
        elif found := _SAMPLER.fullmatch(line):
            self.samplers[found[3]] = int(found[1]), int(found[2])
            if int(found[1]) >= int(found[2]):
                del self.samplers[found[3]]

    @property
    def doing(self) -> str:
        return ", ".join(dict.fromkeys(self.running.values())) or "planning"


@contextmanager
def progress_bar(on_terminal: bool) -> Iterator[Callable[[RunState], None]]:
    """Yields a function that shows a state. The bar leaves nothing behind."""
    if not on_terminal:
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import (
        BarColumn,
        MofNCompleteColumn,
        Progress,
        TaskID,
        TextColumn,
        TimeElapsedColumn,
    )

    columns = (BarColumn(24), MofNCompleteColumn(), TimeElapsedColumn())
    words = TextColumn("{task.description:.40}", markup=False)
    console = Console(stderr=True)
    with Progress(*columns, words, console=console, transient=True, refresh_per_second=4) as bars:
        whole, samplers = bars.add_task("planning", total=None), dict[str, TaskID]()

        def show(state: RunState) -> None:
            bars.update(whole, completed=state.done, total=state.total, description=state.doing)
            for name in set(samplers) - set(state.samplers):
                bars.remove_task(samplers.pop(name))
            for name, (done, total) in state.samplers.items():
                if name not in samplers:
                    samplers[name] = bars.add_task(name)
                bars.update(samplers[name], completed=done, total=total)

        yield show
