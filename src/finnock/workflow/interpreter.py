"""Snakemake puts Python's path into shell commands unquoted, which fails on a space in it."""

import shlex
import sys
from pathlib import Path

from finnock.files import replacing

# Relative to the study, where every job starts, so that the study's own name does not matter.
_LAUNCHER = Path(".snakemake/finnock-python")


def use_plain_python_path() -> None:
    """Where the path would need quotes, hand Snakemake a small launcher in its place."""
    if shlex.quote(sys.executable) == sys.executable:
        return
    script = f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n'.encode()
    if not _LAUNCHER.exists() or _LAUNCHER.read_bytes() != script:
        with replacing(_LAUNCHER) as scratch:
            scratch.write_bytes(script)
            scratch.chmod(0o755)
    sys.executable = str(_LAUNCHER)
