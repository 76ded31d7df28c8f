"""Installs from a wheel and from a git URL, outside the checkout, and runs: `make test-install`.

The git install takes the last commit, and has the bayes extra. The wheel takes the working tree,
and has not. Neither uses the lock file: the wheel gets the newest packages that finnock allows, and
the git install the oldest.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from brief import BRIEF

ROOT = Path(__file__).resolve().parent.parent
UV = Path(sys.executable).with_name("uv")
PAGES = [
    "index.html",
    "sea_trout/plates/TYWI.html",
    "stock/stock.html",
    "grayling/grayling.html",
    "bullhead/bullhead.html",
]


def install_and_run(folder: Path, requirements: list[str], pages: list[str]) -> None:
    def call(*command: object) -> None:
        subprocess.run(list(map(str, command)), cwd=folder, check=True)

    folder.mkdir()
    call(UV, "venv", "--quiet", "--python", sys.executable, "env")
    call(UV, "pip", "install", "--quiet", "--compile-bytecode", "--python", "env", *requirements)
    study = folder / "étude de l'Ain (2)"
    for command, options in {"init": [], "check": [], "run": BRIEF}.items():
        call(folder / "env/bin/finnock", command, study.name, *options)
    if missing := [page for page in pages if not (study / "results" / page).exists()]:
        raise SystemExit(f"{folder.name}: the run did not write {missing}")
    print(f"{folder.name}: init, check and run gave the report.")


def lowest_allowed() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    allowed = [*project["dependencies"], *project["optional-dependencies"]["bayes"]]
    return [requirement.split(",")[0].replace(">=", "==") for requirement in allowed]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([UV, "build", "--quiet", "--wheel", "--out-dir", scratch, ROOT], check=True)
        wheel = next(Path(scratch).glob("*.whl"))
        install_and_run(Path(scratch, "from a wheel é"), [str(wheel)], PAGES)
        address = f"finnock[bayes] @ git+{ROOT.as_uri()}"
        install_and_run(
            Path(scratch, "from git"),
            [address, *lowest_allowed()],
            [*PAGES, "brown_trout/brown_trout.html"],
        )


if __name__ == "__main__":
    main()
