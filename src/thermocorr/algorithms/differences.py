"""Jacobians from outputs alone, and what to do when the solver prints too few digits for a small step."""

import numpy as np

from thermocorr.algorithms.base import MeteredObjective
from thermocorr.algorithms.scaling import typical_sizes
from thermocorr.algorithms.trust_region import PLAIN, StepCoordinates
from thermocorr.arrays import Floats

_COARSE_STEP = 0.1
_UNCHANGED = 0.1  # share of the differences that must be exactly 0 to raise a doubt
_CHECK_SHARE = 0.618  # of the steps; no simple fraction, so that rounded changes cannot agree by chance
_DISAGREEMENT = 0.1


def forward_differences(objective: MeteredObjective, point: Floats, residuals: Floats, steps: Floats) -> Floats:
    """One solve a parameter. A step that would leave the bounds goes the other way; a failed one gives zeros."""
    probes = np.clip(point + np.diag(_inward(objective, point, steps)), objective.lower, objective.upper)
    differences = (objective.residuals_batch(probes) - residuals) / (probes.diagonal() - point)[:, None]
    return np.nan_to_num(differences.T, nan=0.0)


def relative_differences(objective: MeteredObjective, point: Floats, residuals: Floats, step: float) -> Floats:
    """Forward differences with each parameter changed by this share of its present size."""
    return forward_differences(objective, point, residuals, step * StepCoordinates(objective, point, PLAIN).sizes)


def is_lost_in_rounding(
    objective: MeteredObjective, point: Floats, residuals: Floats, steps: Floats, jacobian: Floats
) -> bool:
    """Whether differences over these steps are mostly rounding. Many zeros raise a doubt, and one solve settles it."""
    if not jacobian.any():
        return True
    if np.mean(jacobian == 0) < _UNCHANGED:
        return False
    target = np.clip(point + _CHECK_SHARE * _inward(objective, point, steps), objective.lower, objective.upper)
    miss = objective.residuals_batch(target[None])[0] - residuals - jacobian @ (target - point)
    return bool(np.linalg.norm(miss) > _DISAGREEMENT * np.linalg.norm(jacobian * (target - point)))


class SelfCheckingDifferences:
    """Forward differences with a small relative step, and with 10 % once the first Jacobian shows rounded outputs."""

    def __init__(self, objective: MeteredObjective, step: float) -> None:
        self._objective, self._step = objective, step
        self._rounded: bool | None = None

    def jacobian(self, point: Floats, residuals: Floats) -> Floats:
        if not self._rounded:
            steps = self._step * np.maximum(np.abs(point), typical_sizes(self._objective))
            jacobian = forward_differences(self._objective, point, residuals, steps)
            if self._rounded is None:
                self._rounded = is_lost_in_rounding(self._objective, point, residuals, steps, jacobian)
            if not self._rounded:
                return jacobian
        return relative_differences(self._objective, point, residuals, _COARSE_STEP)


def _inward(objective: MeteredObjective, point: Floats, steps: Floats) -> Floats:
    above, below = objective.upper - point, point - objective.lower
    return np.where((steps <= above) | (above >= below), np.minimum(steps, above), -np.minimum(steps, below))
