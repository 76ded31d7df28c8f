"""What became of one row's reading."""

from dataclasses import dataclass

from finnock.sea_trout.scales.reading import Reading


@dataclass(frozen=True)
class RowAge:
    """A reading, or the `reason` for none. `restored` is for one that a spreadsheet had changed."""

    reading: Reading | None = None
    reason: str = ""
    detail: str = ""
    restored: bool = False
