"""Random streams that depend on the seed and on names, never on order or cores."""

import hashlib

import numpy as np


def random_stream(seed: int, *names: str) -> np.random.Generator:
    digest = hashlib.sha256("\0".join(names).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16], "little")])
