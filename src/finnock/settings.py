"""The public name for the options that say how a table is read."""

from finnock.study.settings import ReadOptions

__all__ = ["ReadOptions"]
