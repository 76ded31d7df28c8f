"""How Snakemake starts Python for a job."""

import os
import shlex
import sys
from pathlib import Path

from finnock.files import replacing

# Relative to the study, where every job starts, so that the study's own name does not matter.
_LAUNCHER = Path(".snakemake/finnock-python")


def use_plain_python_path() -> None:
    """Snakemake leaves Python's path unquoted. Where that fails, it gets a launcher instead."""
    if shlex.quote(sys.executable) == sys.executable:
        return
    script = f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n'.encode()
    if not _LAUNCHER.exists() or _LAUNCHER.read_bytes() != script:
        with replacing(_LAUNCHER) as scratch:
            scratch.write_bytes(script)
            scratch.chmod(0o755)
    sys.executable = str(_LAUNCHER)


def keep_users_modules_out(workflow_folder: Path) -> None:
    """A random.py in the study, or beside the Snakefile, must not stand in for Python's own."""
    os.environ["PYTHONSAFEPATH"] = "1"
    shadowing = {Path.cwd().resolve(), workflow_folder.resolve()}
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() not in shadowing]
