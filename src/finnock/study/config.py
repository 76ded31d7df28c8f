"""A study's config: read as typed, checked, and refused with all its problems at once."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError, create_model

from finnock.messages import InputError, quoted
from finnock.study.branches import BRANCHES, section_of
from finnock.study.config_file import CONFIG_PATH, read_config
from finnock.study.explaining import explain
from finnock.study.settings import BranchInputs, Settings


class Study(Settings):
    """A branch runs if and only if its section is present."""

    seed: Annotated[int, Field(ge=0)] = 1

    def branches(self) -> dict[str, BranchInputs]:
        return {name: section for name, section in self if isinstance(section, BranchInputs)}

    def missing_files(self, folder: Path) -> list[str]:
        problems = []
        for branch, section in self.branches().items():
            for table, sources in section.sources().items():
                for file in (file for source in sources for file in source.files(folder)):
                    if not (folder / file.path).is_file():
                        problems.append(
                            f"{file.path}: no such file in the study "
                            f"{quoted(folder.resolve().name)}. Correct {branch}.{table} in the "
                            "config; paths are relative to the study folder."
                        )
                    elif "{" in file.path or "}" in file.path:
                        problems.append(f"{file.path}: Snakemake cannot use braces. Rename it.")
        return problems


_SECTIONS: dict[str, Any] = {name: (section_of(name) | None, None) for name in BRANCHES}
STUDY_MODEL = create_model("Study", __base__=Study, __module__=__name__, **_SECTIONS)


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if nested else value
    return result


def check_config(content: Mapping[str, Any], name: object = "config") -> Study:
    # A section that is present but empty still asks for its branch.
    sections: dict[str, Any] = {
        key: {} if key in BRANCHES and value is None else value for key, value in content.items()
    }
    try:
        study = STUDY_MODEL.model_validate(sections)
    except ValidationError as error:
        problems = [line for detail in error.errors() for line in explain(detail, name)]
        raise InputError(*dict.fromkeys(problems)) from None
    if not study.branches():
        raise InputError(f"{name} asks for nothing. Add a section: {', '.join(BRANCHES)}.")
    return study


def load_study(folder: Path) -> Study:
    """The checked settings of the study in this folder."""
    return check_config(read_config(folder / CONFIG_PATH), folder / CONFIG_PATH)
