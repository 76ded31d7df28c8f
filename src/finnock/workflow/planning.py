"""The study that a run is of, checked before any job. Imports little, to keep planning quick."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from finnock.messages import InputError
from finnock.study.config import Study, check_config, merged
from finnock.study.config_file import CONFIG_PATH, read_config
from finnock.workflow.interpreter import keep_users_modules_out, use_plain_python_path
from finnock.workflow.invocation import Invocation
from finnock.workflow.recovery import clear_dead_locks, mark_start_of_history
from finnock.workflow.terminal import LOCK_HEADING, print_list, print_problems


@contextmanager
def stopping_politely() -> Iterator[None]:
    """Bad input ends the run with its message, and without a traceback."""
    try:
        yield
    except InputError as error:
        print_problems(error.problems)
        sys.exit(1)


def plan_study(invocation: Invocation) -> Study:
    with stopping_politely():
        study = _study(invocation)
        if problems := study.missing_files(Path()):
            raise InputError(*problems)
    mark_start_of_history()
    use_plain_python_path()
    if invocation.in_charge:
        keep_users_modules_out(invocation.workflow_folder)
        # Snakemake has no hook between reading the Snakefile and taking its lock.
        print_list(LOCK_HEADING, clear_dead_locks())
    return study


def _study(invocation: Invocation) -> Study:
    if invocation.module_config is not None:
        return check_config(invocation.module_config, "the module's config")

    changes: dict[str, Any] = {}
    for path in invocation.config_files:
        changes = merged(changes, read_config(path))
    changes = merged(changes, invocation.config_changes)

    if invocation.config_files:
        # A whole study in --configfile must not pick up the example's settings unseen.
        last_file = invocation.config_files[-1]
        if not CONFIG_PATH.exists():
            return check_config(changes, last_file)
        with suppress(InputError):
            return check_config(changes, last_file)

    name = f"{CONFIG_PATH} with the command line's changes" if changes else str(CONFIG_PATH)
    return check_config(merged(read_config(CONFIG_PATH), changes), name)
