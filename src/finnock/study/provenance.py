"""What a branch's results were made from: version, settings, seed, inputs and packages."""

import hashlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from finnock import __version__

_PACKAGES = (
    *("snakemake", "numpy", "pandas", "scipy", "statsmodels", "matplotlib", "python-calamine"),
    *("jax", "numpyro", "arviz"),
)


@cache
def package_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for name in _PACKAGES:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return versions


def checksum(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def describe_run(settings: dict[str, Any], seed: int, inputs: list[str]) -> dict[str, Any]:
    """Holds no time or host, so that equal runs give equal files."""
    return {
        "version": __version__,
        "seed": seed,
        "inputs": {path: checksum(path) for path in inputs},
        "packages": package_versions(),
        "settings": settings,
    }
