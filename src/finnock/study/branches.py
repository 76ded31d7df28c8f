"""The branches. Each is a package, a folder of rules and its name here."""

from importlib import import_module
from pathlib import Path
from typing import Any

from finnock.messages import Notes
from finnock.study.settings import BranchInputs

BRANCHES = ("sea_trout", "stock", "grayling", "bullhead", "brown_trout")


def section_of(branch: str) -> type[BranchInputs]:
    """The class of the branch's config section: `SeaTroutSettings` for sea_trout."""
    name = branch.title().replace("_", "") + "Settings"
    return getattr(import_module(f"finnock.{branch}.settings"), name)


def roles_of(branch: str) -> tuple[Any, ...]:
    """The branch's tables, each a `tables.roles.Role`, which this layer may not import."""
    return import_module(f"finnock.{branch}.roles").ROLES


def check_inputs(branch: str, settings: BranchInputs, notes: Notes, folder: Path) -> None:
    """Read the branch's inputs as a run would. Raises InputError."""
    import_module(f"finnock.{branch}.check").check_inputs(settings, notes, folder)
