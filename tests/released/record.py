"""Records a release beside the others, where the tests find it.

Run it with the release's own Python, installed from a checkout:

    CHECKOUT/.venv/bin/python tests/released/record.py COMMIT STUDY [TARGET ...]

STUDY has config/ and data/. Start from a copy of the last release's, and add what has come since.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from pathlib import Path

import interface

from finnock.cli import workflow_folder

# A sampler's draws differ between processors, so only the columns of their tables are kept.
STOCK_FITS = "reference_points curves harvest forecast hindcast states pooled_effects"
SAMPLED = ["brown_trout/*", "stock/fits/*", "stock/pooled/*"]
SAMPLED += [f"stock/{name}.csv" for name in STOCK_FITS.split()]
BROWN_TROUT_INPUTS = "catches lengths habitat velocities densities"
NOT_SAMPLED = [f"brown_trout/{name}.csv" for name in BROWN_TROUT_INPUTS.split()]


def finnock(*arguments, **how):
    return subprocess.run(
        [Path(sys.executable).with_name("finnock"), *arguments], check=True, **how
    )


def keep_results(results, target):
    """Copies the tables and the JSON files, and lists those and the rest."""
    listed = {"tables": [], "sampled_tables": [], "files": [], "working_files": []}
    for path in sorted(results.rglob("*.*")):
        name = path.relative_to(results).as_posix()
        if name.startswith("logs/") or path.name.startswith("."):
            continue
        if path.suffix != ".csv":
            public = path.suffix in (".html", ".nc") or path.name == "provenance.json"
            kind = "files" if public else "working_files"
        elif name not in NOT_SAMPLED and any(fnmatch(name, pattern) for pattern in SAMPLED):
            kind = "sampled_tables"
        else:
            kind = "tables"
        listed[kind].append(name)
        if path.suffix in (".csv", ".json"):
            lines = path.read_bytes().splitlines(keepends=True)
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            if kind == "sampled_tables":
                if len(lines) == 1:  # it has no draws to differ by
                    listed["tables"].append(listed[kind].pop())
                lines = lines[:1]
            (target / name).write_bytes(b"".join(lines))
    return listed


def record(source, target, targets):
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch)
        for part in ("config", "data"):
            shutil.copytree(source / part, study / part)
        shutil.copytree(workflow_folder() / "workflow/profiles", study / "workflow/profiles")
        finnock("run", study, *targets)
        rules = finnock("run", study, "--list-rules", capture_output=True, text=True).stdout
        shutil.copytree(study, target / "study", ignore=shutil.ignore_patterns(".*", "results"))
        listed = keep_results(study / "results", target / "study/results")
    page = (workflow_folder() / "docs/library.md").read_text("utf-8")
    release = {
        "targets": targets,
        **listed,
        "rules": interface.rule_names(rules),
        "command_line": interface.command_line(),
        "library": {name: interface.describe(name) for name in interface.library_names(page)},
        "library_examples": re.findall(r"```python\n(.*?)```", page, re.DOTALL),
        "config_keys": interface.config_keys(target / "study"),
    }
    text = json.dumps(release, indent=1, ensure_ascii=False)
    (target / "release.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("study", type=Path)
    parser.add_argument("targets", nargs="*", default=["all"])
    arguments = parser.parse_args()
    folder = Path(__file__).with_name(arguments.commit)
    if folder.exists():
        parser.error(f"{folder} is already recorded, and a record never changes")
    record(arguments.study, folder, arguments.targets)
