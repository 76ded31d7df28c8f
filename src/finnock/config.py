"""The public name for loading a study."""

from finnock.study.config import load_study

__all__ = ["load_study"]
