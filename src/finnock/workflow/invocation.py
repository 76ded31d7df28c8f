"""How Snakemake was started. Planning reads nothing else of its `workflow` object.

Snakemake moves its internals between minor versions. What its documentation and its interface for
plugins do not name is read with a default, with which a run is still right.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Invocation:
    workflow_folder: Path
    in_charge: bool  # neither a module, nor one job of a run on a cluster
    config_files: tuple[Path, ...]  # from --configfile
    config_changes: Mapping[str, Any]  # from --config
    module_config: Mapping[str, Any] | None  # where another workflow hands finnock its settings
    uses_conda: bool
    cores: int | None


def read_invocation(workflow: Any, config: Mapping[str, Any]) -> Invocation:
    """Call it from the Snakefile itself, with that file's `workflow` and `config`."""
    folder = Path(str(workflow.current_basedir))
    is_module = folder.resolve() != Path(workflow.basedir).resolve()

    # `config` holds the command line's changes too, but as ordinary YAML, in which 007 is 7.
    command_line = getattr(workflow, "config_settings", None)
    from_command_line = getattr(command_line, "overwrite_config", {})

    deployment = getattr(workflow, "deployment_settings", None)
    methods = [str(method).lower() for method in getattr(deployment, "deployment_method", ())]

    return Invocation(
        workflow_folder=folder,
        in_charge=not is_module and getattr(workflow, "is_main_process", True),
        config_files=tuple(getattr(command_line, "configfiles", ())),
        config_changes=getattr(command_line, "config", config) or {},
        module_config=config if is_module and config != from_command_line else None,
        uses_conda="conda" in methods,
        cores=workflow.resource_settings.cores,
    )


def submits_jobs(workflow: Any) -> bool:
    """Whether jobs go to a cluster. Snakemake knows that only once the run has started."""
    return bool(workflow.executor_plugin.common_settings.non_local_exec)
