"""Random streams that depend on a run's identity alone, never on the order or the process in which it runs."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np


def stream(*identity: str | int) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(identity).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16], "big"))


@contextmanager
def global_generator_from(random: np.random.Generator) -> Iterator[None]:
    """For libraries that draw from NumPy's global generator, which belongs to the caller and is put back."""
    callers_state = np.random.get_state()
    np.random.seed(random.integers(2**32))
    try:
        yield
    finally:
        np.random.set_state(callers_state)
