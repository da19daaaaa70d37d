"""Parts that the Newton-like methods share: difference quotients, and least-squares steps inside the bounds."""

import numpy as np

from thermocorr.algorithms import least_squares
from thermocorr.algorithms.base import MeteredObjective
from thermocorr.arrays import Floats
from thermocorr.errors import SolveError

_RETREATS = 10


def forward_differences(objective: MeteredObjective, point: Floats, residuals: Floats, steps: Floats) -> Floats:
    """One solve a parameter. A step that would leave the bounds goes the other way; a failed one gives zeros."""
    above, below = objective.upper - point, point - objective.lower
    steps = np.where((steps <= above) | (above >= below), np.minimum(steps, above), -np.minimum(steps, below))
    probes = np.clip(point + np.diag(steps), objective.lower, objective.upper)
    differences = (objective.residuals_batch(probes) - residuals) / (probes.diagonal() - point)[:, None]
    return np.nan_to_num(differences.T, nan=0.0)


def bounded_step(
    objective: MeteredObjective, point: Floats, residuals: Floats, jacobian: Floats, sizes: Floats, cutoff: float
) -> Floats:
    """The point after a pseudo-inverse step, under Klement's (2014) rule for bounds.

    Parameters on a bound that the step would push out are held, and the step is found again. It is then shortened
    as a whole to end inside. Singular values below `cutoff` times the largest are dropped, and `sizes` scales the
    parameters, which decides what the shortest step is.
    """
    on_lower, on_upper = point <= objective.lower, point >= objective.upper
    moving = np.ones(len(point), bool)
    while True:
        step = np.zeros(len(point))
        step[moving] = sizes[moving] * least_squares.solve((jacobian * sizes)[:, moving], -residuals, cutoff)
        blocked = (on_lower & (step < 0)) | (on_upper & (step > 0))
        if not blocked.any():
            break
        moving &= ~blocked
    limits = np.where(step > 0, objective.upper, objective.lower)
    room = np.divide(limits - point, step, out=np.full(len(step), np.inf), where=step != 0)
    share = min(1.0, room.min())
    # Those that arrive are put exactly on their bound, so that the next step sees them there.
    return np.where(room <= share * (1 + 1e-9), limits, np.clip(point + share * step, objective.lower, objective.upper))


def solve_towards(objective: MeteredObjective, point: Floats, target: Floats) -> tuple[Floats, Floats]:
    """The target and its residuals; if the model has no solution there, the step is halved until it has."""
    for _ in range(_RETREATS):
        try:
            return target, objective.residuals(target)
        except SolveError:
            target = 0.5 * (point + target)
    return target, objective.residuals(target)
