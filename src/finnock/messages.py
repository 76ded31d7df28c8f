"""What finnock says to its users: errors that stop a run, and notes that do not."""

import calendar
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal

from finnock.events import send_event


class InputError(Exception):
    """Something the user can mend. Each problem names the file, the place and the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def all_or_problems(*readers: Callable[[], Any]) -> list[Any]:
    """Every reader's result; or one InputError with the problems of all that failed."""
    results, problems = [], list[str]()
    for reader in readers:
        try:
            results.append(reader())
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return results


@dataclass(frozen=True)
class Note:
    """A remark on a run. `subject` names the river or reach it is about, if only one.

    A remark without a subject bears on all of them, or only on those in `bears_on`.
    """

    level: Literal["warning", "info", "summary"]
    text: str
    subject: str = ""
    bears_on: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "bears_on", tuple(self.bears_on))  # JSON gives a list


class Notes:
    """Collects the remarks of a step, for the terminal, the log and the report."""

    def __init__(self, notes: Iterable[Note] = ()) -> None:
        self._notes = dict.fromkeys(notes)

    def __iter__(self) -> Iterator[Note]:
        return iter(self._notes)

    def warn(self, text: str, subject: str = "", bears_on: Iterable[str] = ()) -> None:
        self._notes[Note("warning", text, subject, tuple(sorted(set(bears_on))))] = None

    def revise(self, change: Callable[[Note], Note]) -> None:
        self._notes = dict.fromkeys(map(change, self))

    def tell(self, text: str, subject: str = "") -> None:
        self._notes[Note("info", text, subject)] = None

    def sum_up(self, text: str) -> None:
        """For the last lines of `finnock check`."""
        self._notes[Note("summary", text)] = None

    @property
    def warnings(self) -> list[str]:
        return [note.text for note in self if note.level == "warning"]


def some(items: Iterable[object], most: int = 8) -> str:
    """List the first few items, and count the rest."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def quoted(text: object, most: int = 60) -> str:
    whole = str(text)
    return f'"{whole}"' if len(whole) <= most else f'"{whole[:most]}…"'


def rows_named(rows: Iterable[int], most: int = 20) -> str:
    """Row numbers, with neighbours as ranges."""
    numbers = sorted(set(rows))
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    listed = ", ".join(
        f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most]
    )
    rest = f" and {sum(map(len, runs[most:])):,} more" if len(runs) > most else ""
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed}{rest}"


def day_name(month_day: str) -> str:
    month, day = map(int, month_day.split("-"))
    return f"{day} {calendar.month_name[month]}"


def joined_labels(*origins: str) -> str:
    """The labels of several tables as one, each named once."""
    return "; ".join(sorted({label for origin in origins for label in origin.split("; ")} - {""}))


def report_progress(what: str, done: int, total: int) -> None:
    """For the progress bar of `finnock run`."""
    send_event("sampler", name=what, done=done, total=total)
