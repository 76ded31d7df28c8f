"""How far a run has got, from the events of `finnock.events`, shown as a bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any


@dataclass
class RunState:
    started: bool = False
    steps_done: int = 0
    steps: int | None = None
    jobs_finished: int = 0
    running: dict[int, str] = field(default_factory=dict)  # each job's rule
    samplers: dict[str, tuple[int, int]] = field(default_factory=dict)  # steps done, and in all
    failed_rules: list[str] = field(default_factory=list)
    errors: list[tuple[str, str]] = field(default_factory=list)  # the exception's name and text

    def take(self, event: dict[str, Any]) -> None:
        match event["kind"]:
            case "run_started":
                self.started = True
            case "steps":
                self.steps_done = event["done"] or self.steps_done
                self.steps = event["total"]
            case "job_started":
                self.running[event["job"]] = event["rule"]
            case "job_finished":
                self.running.pop(event["job"], None)
                self.jobs_finished += 1
            case "job_failed":
                self.running.pop(event["job"], None)
                self.failed_rules.append(event["rule"])
            case "error":
                self.errors.append((event["exception"], event["text"]))
            case "sampler" if event["done"] < event["total"]:
                self.samplers[event["name"]] = (event["done"], event["total"])
            case "sampler":
                self.samplers.pop(event["name"], None)

    @property
    def doing(self) -> str:
        rules = dict.fromkeys(self.running.values())
        return ", ".join(rules).replace("_", " ") or "planning"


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

    bars = Progress(
        BarColumn(24),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description:.40}", markup=False),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
    )
    run_bar = bars.add_task("planning", total=None)
    sampler_bars: dict[str, TaskID] = {}

    def show(state: RunState) -> None:
        bars.update(run_bar, completed=state.steps_done, total=state.steps, description=state.doing)
        for name in set(sampler_bars) - set(state.samplers):
            bars.remove_task(sampler_bars.pop(name))
        for name, (done, total) in state.samplers.items():
            if name not in sampler_bars:
                sampler_bars[name] = bars.add_task(name)
            bars.update(sampler_bars[name], completed=done, total=total)

    with bars:
        yield show
