"""Writing files so that a killed run leaves none half-written, under names that are safe."""

import hashlib
import re
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` once the block has ended well.

    Its name is its own, as two jobs may write one file after a run was cut off.
    """
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:12]}.part")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """Give each name a file stem: itself where that is safe, else a tame form with a digest."""
    tame = {name: re.sub(r"[^\w ().-]|^[ .-]|[ .]$", "_", name[:50]) for name in names}
    # Windows and macOS do not tell cases apart.
    uses = Counter(stem.casefold() for stem in tame.values())
    stems = {}
    for name, stem in tame.items():
        if stem == name and uses[stem.casefold()] == 1 and not _WINDOWS_DEVICES.fullmatch(stem):
            stems[name] = stem
        else:
            stems[name] = f"{stem}-{hashlib.sha256(name.encode()).hexdigest()[:6]}"
    return stems
