"""The noise level of a fit, and the checks on its residuals that the intervals rest on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from thermocorr.arrays import Floats

CONFIDENCE = 0.95
EXACT_NOISE = 1e-8  # K; residuals below this are the solver's, not the sensors'
_SIGNIFICANCE = 1e-3
_LEAST_AUTOCORRELATION = 0.2
_SHORTEST_SERIES = 8


@dataclass(frozen=True)
class NoiseLevel:
    """`misfit`: the residuals are too large for the stated noise, and set the level in its place."""

    kelvin: float
    basis: Literal["stated", "estimated", "misfit", "exact", "unknown"]
    degrees_of_freedom: int

    @property
    def quantile(self) -> float:
        """Half a 95 % interval in standard errors: normal for a known level, Student's for an estimated one."""
        upper = (1 + CONFIDENCE) / 2
        estimated = self.basis in ("estimated", "misfit")
        return float(special.stdtrit(self.degrees_of_freedom, upper) if estimated else special.ndtri(upper))


def noise_level(residuals: Floats, fitted: int, stated: float | None, assumed: float) -> NoiseLevel:
    """`fitted` is the number of independent parameters; `assumed` serves if no level can be known."""
    freedom = len(residuals) - fitted
    if freedom <= 0:
        return NoiseLevel(assumed, "unknown", 0) if stated is None else NoiseLevel(stated, "stated", 0)
    squares = float(residuals @ residuals)
    estimate = math.sqrt(squares / freedom)
    if stated is None:
        return NoiseLevel(max(estimate, EXACT_NOISE), "estimated" if estimate > EXACT_NOISE else "exact", freedom)
    if special.chdtrc(freedom, squares / stated**2) < _SIGNIFICANCE:
        return NoiseLevel(estimate, "misfit", freedom)
    return NoiseLevel(stated, "stated", freedom)


def autocorrelation(series: Sequence[Floats]) -> float | None:
    """The pooled lag-1 autocorrelation of residual time series, if it is significant and large enough to matter."""
    long = [values for values in series if len(values) >= _SHORTEST_SERIES]
    total = sum(float(values @ values) for values in long)
    if total == 0:
        return None
    pooled = sum(float(values[1:] @ values[:-1]) for values in long) / total
    chance = -float(special.ndtri(_SIGNIFICANCE)) / math.sqrt(sum(map(len, long)))
    return pooled if pooled > max(_LEAST_AUTOCORRELATION, chance) else None


def interval_widening(lag_one: float) -> float:
    """How much wider intervals would be if the errors were a first-order autoregressive process."""
    return float(np.sqrt((1 + lag_one) / max(1 - lag_one, 1e-6)))
