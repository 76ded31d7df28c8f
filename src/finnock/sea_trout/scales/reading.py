"""What one scale shows, whatever notation it was written in, and the stages that implies."""

from dataclasses import dataclass

from finnock.messages import counted
from finnock.study.limits import MAX_MARKS

WINTER = "W"
INDETERMINATE = "I"
SPAWNING = "S"
MAX_SMOLT_AGE = 9


class ReadingError(ValueError):
    """Why a text is not a reading."""


@dataclass(frozen=True)
class Reading:
    """`marks` has a letter for each winter between smolting and capture, oldest first:
    W without spawning, I indeterminate, S spawning. An unreadable smolt age is None."""

    smolt_age: int | None
    marks: str

    def __post_init__(self) -> None:
        if self.smolt_age is not None and not 0 <= self.smolt_age <= MAX_SMOLT_AGE:
            raise ReadingError(f"has a smolt age outside 0 to {MAX_SMOLT_AGE}")
        if self.smolt_age == 0 and self.marks[:1] in ("", SPAWNING):
            raise ReadingError("has a spawning in the year of hatching")
        check_count(len(self.marks))

    @property
    def total_age(self) -> int:
        return len(self.stages()) - 1

    def stages(self) -> tuple[str, ...]:
        """The stage of each year from age 0 to the spawning of the capture year.

        Age 0 is FW even for a fish that went to sea that year, since it hatched in the river.
        """
        if self.smolt_age is None:
            raise ReadingError("has an unreadable smolt age")
        stages = ["FW"] * self.smolt_age
        spawnings = 0
        for mark in self.marks + SPAWNING:
            if mark == SPAWNING:
                spawnings += 1
                stages.append(f"SM{spawnings}")
            elif spawnings:
                stages.append(f"R{spawnings}")
            else:
                stages.append("SW" if mark == WINTER else "IM")
        return ("FW", *stages[1:])

    def in_words(self, *, marks_recorded: bool = True) -> str:
        river = "unknown years" if self.smolt_age is None else counted(self.smolt_age, "year")
        if not marks_recorded:
            since = counted(len(self.marks), "year")
            return f"{river} in the river, {since} since going to sea, spawnings not recorded"
        winters = counted(len(self.marks) - self.marks.count(SPAWNING), "winter")
        spawnings = counted(self.marks.count(SPAWNING), "earlier spawning")
        return f"{river} in the river, {winters} at sea, {spawnings}"


def check_count(count: int) -> int:
    if count > MAX_MARKS:
        raise ReadingError(f"has more than {MAX_MARKS} marks, the limit")
    return count


def count_of(digits: str) -> int:
    # Python refuses to convert a very long run of digits, which is over the limit anyway.
    return check_count(int(digits) if len(digits) < 9 else MAX_MARKS + 1)
