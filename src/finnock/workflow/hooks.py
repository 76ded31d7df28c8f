"""A hook that Snakemake lacks: `onstart` comes after the lock, and after the planning."""

from collections.abc import Callable
from typing import Any


def before_jobs(workflow: Any, action: Callable[[], None]) -> None:
    """Act as a real run begins: not for a dry run, a listing or --unlock.

    While the Snakefile is read, Snakemake does not yet say which of these it is.
    """
    execute = workflow.execute

    def act_and_execute(executor_plugin: Any, **settings: Any) -> Any:
        if not executor_plugin.common_settings.dryrun_exec:
            action()
        return execute(executor_plugin, **settings)

    workflow.execute = act_and_execute
