"""What the Snakefile needs before any job runs. Imports little, so that planning stays quick."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import finnock
from finnock.messages import InputError
from finnock.study.config import Study, check_config, merged
from finnock.study.config_file import CONFIG_PATH, read_config
from finnock.study.provenance import package_versions
from finnock.study.settings import BranchInputs, Settings
from finnock.workflow.hooks import before_jobs
from finnock.workflow.interpreter import keep_users_modules_out, use_plain_python_path
from finnock.workflow.recovery import HISTORY_MARK, mark_start_of_history, record_run, recover
from finnock.workflow.terminal import LOCK_HEADING, print_list, print_problems

_LIBRARY = Path(finnock.__file__).parent
_CODE_SUFFIXES = (".py", ".j2", ".css", ".js")


def plan_study(workflow: Any, config: dict[str, Any]) -> Study:
    """The checked study, or a short message and an exit without a traceback."""
    in_charge = workflow.is_main_process and workflow.modifier.is_main_snakefile()
    try:
        study = _study(workflow, config)
        if problems := study.missing_files(Path()):
            raise InputError(*problems)
    except InputError as error:
        print_problems(error.problems)
        sys.exit(1)
    mark_start_of_history()
    use_plain_python_path()
    if in_charge:
        keep_users_modules_out(workflow.basedir)
        before_jobs(workflow, _clear_up_dead_runs)
    return study


def _clear_up_dead_runs() -> None:
    try:
        print_list(LOCK_HEADING, recover())
    except InputError as error:
        print_problems(error.problems)
        sys.exit(1)


def begin_run(workflow: Any) -> Path:
    """Returns the record that lets a later run clear up after this one."""
    locks = getattr(workflow.persistence, "_lockfile", {})
    return record_run(list(locks.values()), submits=workflow.non_local_exec)


def jobs_use_conda(workflow: Any) -> bool:
    """The jobs then have all of environment.yml, whatever this Python has."""
    methods = getattr(workflow.deployment_settings, "deployment_method", ())
    return any(str(method).lower() == "conda" for method in methods)


def _study(workflow: Any, config: dict[str, Any]) -> Study:
    if workflow.modifier.skip_configfile:
        return check_config(config, "the module's config")
    changes: dict[str, Any] = {}
    names = [str(path) for path in workflow.overwrite_configfiles or ()]
    for name in names:
        changes = merged(changes, read_config(Path(name)))
    changes = merged(changes, workflow.config_settings.config or {})
    if names:
        # A whole study in --configfile must not pick up the example's settings unseen.
        if not CONFIG_PATH.exists():
            return check_config(changes, names[-1])
        with suppress(InputError):
            return check_config(changes, names[-1])
    name = f"{CONFIG_PATH} with the command line's changes" if changes else str(CONFIG_PATH)
    return check_config(merged(read_config(CONFIG_PATH), changes), name)


@cache
def code_digest(branch: str = "", draws: bool = False) -> str:
    """Snakemake does not notice edits to imported code or new packages; this makes it.

    Only rules that draw depend on the code of pages, so redrawing never recomputes.
    """
    folders = ["study", "tables", "matrix", "bayes", *[branch] * bool(branch), *["report"] * draws]
    files = [*_LIBRARY.glob("*.py"), _LIBRARY / "workflow/job.py"]
    files += [file for folder in folders for file in (_LIBRARY / folder).rglob("*.*")]
    digest = hashlib.sha256(repr(package_versions()).encode())
    for file in sorted(files):
        if file.suffix in _CODE_SUFFIXES and (
            draws or "pages" not in file.relative_to(_LIBRARY).parts
        ):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def needs(megabytes: int, minutes: int) -> dict[str, Callable[..., int]]:
    """A rule's resources on a cluster, which grow with each retry."""
    return {
        "mem_mb": lambda wildcards, attempt: megabytes * attempt,
        "runtime": lambda wildcards, attempt: minutes * attempt,
    }


@dataclass(frozen=True)
class Branch:
    """Paths and parameters for the rules of one branch."""

    name: str
    study: Study

    @property
    def settings(self) -> BranchInputs:
        return self.study.branches()[self.name]

    def inputs(self, *tables: str) -> list[str]:
        """What a rule depends on that reads these of the user's tables, or all of them."""
        return [*self.settings.paths(*tables), HISTORY_MARK]

    def path(self, name: str) -> str:
        return f"results/{self.name}/{name}"

    def tables(self, *names: str) -> dict[str, str]:
        return {name: self.path(f"{name}.csv") for name in names}

    def notes(self, rule: str) -> str:
        return self.path(f"notes/{rule}.json")

    def page_inputs(self, *rules: str) -> dict[str, Any]:
        """Every page shows the provenance, and the notes of these rules."""
        return {"provenance": self.path("provenance.json"), "notes": list(map(self.notes, rules))}

    def log(self, rule: str) -> str:
        return f"results/logs/{self.name}/{rule}.log"

    def params(
        self, *kinds: type[Settings], seeded: bool = False, draws: bool = False
    ) -> dict[str, Any]:
        """Only the settings, seed and code that a rule depends on."""
        params = {"settings": self.settings.part(*kinds), "code": code_digest(self.name, draws)}
        return {**params, "seed": self.study.seed} if seeded else params
