"""Quasi-Newton methods of Broyden's class, as applied to thermal correlation by Klement (2014)."""

import numpy as np
from pydantic import Field

from thermocorr.algorithms.base import Algorithm, MeteredObjective, Outcome
from thermocorr.algorithms.differences import forward_differences, is_lost_in_rounding
from thermocorr.algorithms.newton_steps import bounded_step, promised_share, solve_towards
from thermocorr.algorithms.scaling import typical_sizes
from thermocorr.arrays import Floats

_PROGRESS = 0.999  # an RSS above this share of the best so far is no progress
_SMALLEST_STEP = 1e-7
_RESTART_SHRINK = 0.1


class Broyden(Algorithm):
    """Few solves of a black-box model, from a start near the answer.

    One Jacobian by forward differences, then one solve an iteration: a full pseudo-inverse step and Broyden's
    "good" update. There is no line search, so the RSS may rise on the way.
    """

    name = "broyden"
    source = "Broyden 1965; Klement 2014"
    libraries = ("scipy.linalg",)

    step: float = Field(0.02, gt=0, description="Forward-difference step, as a share of each start value")
    cutoff: float = Field(1e-3, gt=0, lt=1, description="Singular values below this share of the largest are dropped")
    patience: int = Field(8, ge=1, description="Iterations without progress before a restart")
    restarts: int = Field(
        50,
        ge=0,
        description="Fresh Jacobians at the best point, each with a tenth of the last cutoff and, "
        "unless rounding hides it, step; Klement has 0",
    )
    tolerance: float = Field(1e-10, ge=0, description="Stop at this RSS (K), or at a relative step this small")

    def update(self, jacobian: Floats, step: Floats, surprise: Floats) -> Floats:
        """The least change that explains `surprise`: the change in the residuals that `jacobian` did not predict."""
        return jacobian + np.outer(surprise, step / (step @ step))

    def run(self, objective: MeteredObjective) -> Outcome:
        sizes = typical_sizes(objective)
        point, residuals = objective.start, objective.residuals(objective.start)
        fruitless, finest = 0, _SMALLEST_STEP
        for restart in range(self.restarts + 1):
            before, shrink = np.linalg.norm(residuals), _RESTART_SHRINK**restart
            step = max(self.step * shrink, finest)
            jacobian = forward_differences(objective, point, residuals, step * sizes)
            if restart and step > finest and is_lost_in_rounding(objective, point, residuals, step * sizes, jacobian):
                finest = step / _RESTART_SHRINK
                jacobian = forward_differences(objective, point, residuals, finest * sizes)
            cutoff, origin = max(self.cutoff * shrink, _SMALLEST_STEP), (point, residuals)
            point, residuals = self._iterate(objective, point, residuals, jacobian, cutoff)
            if np.linalg.norm(residuals) <= self.tolerance:
                return Outcome(True, "the RSS is within the tolerance")
            fruitless = fruitless + 1 if np.linalg.norm(residuals) > _PROGRESS * before else 0
            if fruitless == 2:
                if jacobian.any() and promised_share(objective, *origin, jacobian) < 1 - _PROGRESS**2:
                    return Outcome(True, "a fresh Jacobian promises no gain")
                break
        return Outcome(False, "no further progress")

    def _iterate(
        self, objective: MeteredObjective, point: Floats, residuals: Floats, jacobian: Floats, cutoff: float
    ) -> tuple[Floats, Floats]:
        """The best point that is reached from this Jacobian, and its residuals."""
        sizes = typical_sizes(objective)
        best, least, idle = (point, residuals), np.linalg.norm(residuals), 0
        while idle < self.patience and least > self.tolerance:
            target = bounded_step(objective, point, residuals, jacobian, sizes, cutoff)
            if np.abs((target - point) / sizes).max() <= self.tolerance:
                break
            target, reached = solve_towards(objective, point, target)
            surprise = reached - residuals - jacobian @ (target - point)
            jacobian = self.update(jacobian * sizes, (target - point) / sizes, surprise) / sizes
            point, residuals = target, reached
            objective.iteration()
            rss = np.linalg.norm(residuals)
            idle = 0 if rss < _PROGRESS * least else idle + 1
            if rss < least:
                best, least = (point, residuals), rss
        return best


class BroydenKlement(Broyden):
    """Like `broyden`, but each entry of the Jacobian changes in proportion to its square, so zeros stay zeros."""

    name = "broyden-klement"
    source = "Klement 2014, equations 5 to 9"

    def update(self, jacobian: Floats, step: Floats, surprise: Floats) -> Floats:
        shares = jacobian * step
        totals = np.einsum("ij,ij->i", shares, shares)
        gains = np.divide(surprise, totals, out=np.zeros_like(totals), where=totals > np.finfo(float).tiny)
        updated: Floats = jacobian * (1 + gains[:, None] * shares)
        return updated
