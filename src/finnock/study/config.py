"""A study's config: read as typed, checked, and refused with all its problems at once."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar

import yaml
from pydantic import Field, ValidationError, create_model

from finnock.messages import InputError, quoted
from finnock.study.branches import BRANCHES, section_of
from finnock.study.explaining import explain
from finnock.study.limits import MAX_CONFIG_BYTES
from finnock.study.settings import BranchInputs, Settings

CONFIG_PATH = Path("config/config.yaml")


class Study(Settings):
    """A branch runs if and only if its section is present."""

    seed: Annotated[int, Field(ge=0)] = 1

    def branches(self) -> dict[str, BranchInputs]:
        return {name: section for name, section in self if isinstance(section, BranchInputs)}

    def unavailable(self) -> dict[str, str]:
        """Branches that cannot run in this installation, each with what to install."""
        return {
            name: why for name, section in self.branches().items() if (why := section.unavailable())
        }

    def missing_files(self, folder: Path) -> list[str]:
        return [
            f"{source.path}: no such file in the study {quoted(folder.resolve().name)}. Correct "
            f"{branch}.{table} in the config; paths are relative to the study folder."
            for branch, section in self.branches().items()
            for table, sources in section.sources().items()
            for source in sources
            if not (folder / source.path).is_file()
        ]


_SECTIONS: dict[str, Any] = {name: (section_of(name) | None, None) for name in BRANCHES}
STUDY_MODEL = create_model("Study", __base__=Study, __module__=__name__, **_SECTIONS)


class _TextLoader(yaml.SafeLoader):
    """Leaves every value as text, so that the rivers 007 and NO stay what they are."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f'"{key.value}" is set twice', problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_TextLoader.add_implicit_resolver(
    "tag:yaml.org,2002:null", re.compile(r"^(~|null|)$"), ["~", "n", ""]
)
_TextLoader.add_implicit_resolver("tag:yaml.org,2002:merge", re.compile(r"^<<$"), ["<"])


def read_config(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MAX_CONFIG_BYTES:
            raise InputError(f"{path} is too large for a config. Is it the right file?")
        content = yaml.load(path.read_bytes(), _TextLoader)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}). A study is a folder with "
            f"{CONFIG_PATH} in it; `finnock init FOLDER` makes one."
        ) from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(
            f"{path}{line}: {error.problem}. Check that line and the one above: indent with "
            "spaces, write `key: value`, and put quotes around text with : # [ or { in it."
        ) from None
    except yaml.YAMLError:
        raise InputError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from None
    if not isinstance(content, dict | None):
        raise InputError(f"{path} must hold `key: value` lines, such as `seed: 1`.")
    return content or {}


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if nested else value
    return result


def check_config(content: Mapping[str, Any], name: object = "config") -> Study:
    # A section that is present but empty still asks for its branch.
    sections: dict[str, Any] = {
        key: {} if key in BRANCHES and v is None else v for key, v in content.items()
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
