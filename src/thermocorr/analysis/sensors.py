"""Which sensors say nothing, which say the same, and where a further one would say most.

Each sensor is given by its block of scaled sensitivities (see `identifiability`), a row per reading.
"""

from collections.abc import Mapping

import numpy as np

from thermocorr.analysis.identifiability import Identifiability
from thermocorr.arrays import Floats

_SAME = 1e-3


def uninfluenced(blocks: Mapping[str, Floats]) -> list[str]:
    """Doubling any one parameter moves these by less than their noise, over all their readings together."""
    return [name for name, block in blocks.items() if np.linalg.norm(block, axis=0).max() < 1]


def duplicates(blocks: Mapping[str, Floats]) -> list[list[str]]:
    """Groups with the same sensitivities, whose nodes can be condensed into one (Torralbo et al. 2018, section 6)."""
    groups: list[list[str]] = []
    lengths = {name: float(np.linalg.norm(block)) for name, block in blocks.items()}

    def same(first: str, second: str) -> bool:
        margin = _SAME * lengths[first]
        if blocks[first].shape != blocks[second].shape or abs(lengths[first] - lengths[second]) > margin:
            return False
        return bool(np.linalg.norm(blocks[first] - blocks[second]) < margin)

    for name in blocks:
        if group := next((group for group in groups if same(group[0], name)), None):
            group.append(name)
        else:
            groups.append([name])
    return [group for group in groups if len(group) > 1]


def information_gain(known: Identifiability, block: Floats) -> float:
    """By what factor a further sensor shrinks the volume of the parameters' uncertainty, as a natural logarithm.

    This is the D-optimal criterion. Every parameter is taken as known to 100 % beforehand, which keeps it finite.
    """
    whitened = block @ known.directions.T / np.sqrt(1 + known.singular_values**2)
    return 0.5 * float(np.log1p(np.linalg.svd(whitened, compute_uv=False) ** 2).sum())
