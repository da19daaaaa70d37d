"""Array types used across the package, and the error for points of the wrong shape."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
# Unsigned, so that compiled loops need no check for negative indices.
Indices: TypeAlias = NDArray[np.uint32]


def wrong_shape(points: Floats, parameters: int) -> ValueError:
    return ValueError(f"expected {parameters} parameter values a point, got an array of {points.shape}")
