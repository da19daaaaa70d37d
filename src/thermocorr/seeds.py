"""Random streams that depend on a run's identity alone, never on the order or the process in which it runs."""

import hashlib
import json

import numpy as np


def stream(*identity: str | int) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(identity).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16], "big"))
