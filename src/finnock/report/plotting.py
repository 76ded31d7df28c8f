"""Imports matplotlib with its own defaults. It reads any matplotlibrc in the current folder as it
starts, so every package that draws imports this first."""

from contextlib import chdir
from pathlib import Path

with chdir(Path(__file__).parent):
    import matplotlib

# One in the user's home is read all the same.
matplotlib.rcdefaults()
