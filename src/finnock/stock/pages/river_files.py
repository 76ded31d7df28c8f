"""Where each river's own page is kept. Planning calls this, so it imports nothing slow."""

import json
from pathlib import Path

FOLDER = "rivers"
LISTING = "pages.json"
MOST_ON_ONE_PAGE = 10


def edition_needed(folder: str) -> int:
    """A number that rises when one of the pages last drawn is gone, and otherwise stays.

    Snakemake does not look inside a folder that a rule made, but it does follow a parameter.
    """
    try:
        listing = json.loads(Path(folder, LISTING).read_text("utf-8"))
    except (OSError, ValueError):
        return 0
    if all(Path(folder, page).exists() for page in listing["pages"]):
        return int(listing["edition"])
    return int(listing["edition"]) + 1
