"""How Snakemake and its jobs tell `finnock run` how far they are: lines of JSON in a file."""

import json
import os
from contextlib import suppress

EVENTS_VARIABLE = "FINNOCK_EVENTS"


def send_event(kind: str, **details: object) -> None:
    """Does nothing where nobody listens, as under plain `snakemake` or on a cluster's node."""
    path = os.environ.get(EVENTS_VARIABLE)
    if not path:
        return
    line = json.dumps({"kind": kind, **details}) + "\n"
    with suppress(OSError):
        # One write, so that the lines of several processes do not mix.
        file = os.open(path, os.O_WRONLY | os.O_APPEND)
        try:
            os.write(file, line.encode())
        finally:
            os.close(file)
