"""The public names for scale readings."""

from finnock.sea_trout.scales.notations import Reading, ReadingError, format_reading, parse_reading

__all__ = ["Reading", "ReadingError", "format_reading", "parse_reading"]
