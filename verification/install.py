"""Installs from a wheel and from a git URL, outside the checkout, and runs: `make test-install`.

The git install takes the last commit, and has the bayes extra. The wheel takes the working tree,
and has not. Neither uses the lock file, so both get the newest packages that finnock allows.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
UV = Path(sys.executable).with_name("uv")
PAGES = [
    "index.html",
    "sea_trout/plates/TYWI.html",
    "grayling/grayling.html",
    "bullhead/bullhead.html",
]


def install_and_run(folder: Path, requirement: str, pages: list[str]) -> None:
    def call(*command: object) -> None:
        subprocess.run(list(map(str, command)), cwd=folder, check=True)

    folder.mkdir()
    call(UV, "venv", "--quiet", "--python", sys.executable, "env")
    call(UV, "pip", "install", "--quiet", "--compile-bytecode", "--python", "env", requirement)
    study = folder / "étude de l'Ain (2)"
    for command in ("init", "check", "run"):
        call(folder / "env/bin/finnock", command, study.name)
    if missing := [page for page in pages if not (study / "results" / page).exists()]:
        raise SystemExit(f"{folder.name}: the run did not write {missing}")
    print(f"{folder.name}: init, check and run gave the report.")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([UV, "build", "--quiet", "--wheel", "--out-dir", scratch, ROOT], check=True)
        wheel = next(Path(scratch).glob("*.whl"))
        install_and_run(Path(scratch, "from a wheel é"), str(wheel), PAGES)
        address = f"finnock[bayes] @ git+{ROOT.as_uri()}"
        install_and_run(
            Path(scratch, "from git"), address, [*PAGES, "brown_trout/brown_trout.html"]
        )


if __name__ == "__main__":
    main()
