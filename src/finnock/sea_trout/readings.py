"""The public names for scale readings."""

from finnock.sea_trout.scales.notations import format_reading, parse_reading
from finnock.sea_trout.scales.reading import Reading, ReadingError

__all__ = ["Reading", "ReadingError", "format_reading", "parse_reading"]
