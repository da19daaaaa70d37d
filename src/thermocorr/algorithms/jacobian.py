"""The pseudo-inverse iteration of Torralbo et al. (2018)."""

from typing import Literal

import numpy as np
from pydantic import Field

from thermocorr.algorithms.base import Algorithm, MeteredObjective, Outcome
from thermocorr.algorithms.differences import SelfCheckingDifferences, forward_differences
from thermocorr.algorithms.newton_steps import bounded_step, promised_share, solve_towards
from thermocorr.algorithms.scaling import typical_sizes
from thermocorr.arrays import Floats
from thermocorr.objectives.model import Access

_FINE_STEP = 1e-5
_LEAST_GAIN = 2e-3  # share of the squares


class Jacobian(Algorithm):
    """Very few iterations on a nearly linear problem; nothing holds it back on a strongly curved one.

    Undamped Gauss-Newton steps with the Jacobians of all load cases stacked, which solves the paper's equation 4.8.
    The paper has no bounds; Klement's rule keeps the steps inside ours.
    """

    name = "jacobian"
    needs = Access.DERIVATIVES
    source = "Torralbo et al. 2018, section 4"
    libraries = ("scipy.linalg",)

    derivatives: Literal["exact", "forward"] = Field("exact", description="`forward` needs only `outputs` access")
    step: float | None = Field(
        None,
        gt=0,
        description="Forward-difference step, as a share of each start value; else 1e-5, or 0.1 for rounded outputs",
    )
    absolute_step: float | None = Field(
        None, gt=0, description="Replaces `step`, in the file's units; Torralbo has 0.1"
    )
    cutoff: float = Field(1e-8, gt=0, lt=1, description="Singular values below this share of the largest are dropped")
    tolerance: float = Field(1e-10, ge=0, description="Stop at this RSS (K), or at a relative step this small")
    max_iterations: int = Field(200, ge=1, description="Stop after this many steps")

    @property
    def access(self) -> Access:
        return Access.DERIVATIVES if self.derivatives == "exact" else Access.OUTPUTS

    def run(self, objective: MeteredObjective) -> Outcome:
        sizes, differences = typical_sizes(objective), SelfCheckingDifferences(objective, _FINE_STEP)
        point, residuals = objective.start, objective.residuals(objective.start)
        for _ in range(self.max_iterations):
            if np.linalg.norm(residuals) <= self.tolerance:
                return Outcome(True, "the RSS is within the tolerance")
            jacobian = self._jacobian(objective, differences, point, residuals)
            target = bounded_step(objective, point, residuals, jacobian, sizes, self.cutoff)
            if np.abs((target - point) / sizes).max() <= self.tolerance:
                held = (point <= objective.lower) | (point >= objective.upper)
                if held.any() and promised_share(objective, point, residuals, jacobian) > _LEAST_GAIN:
                    return Outcome(False, "the bounds block the step, although the error could still fall")
                return Outcome(True, "the step is within the tolerance")
            point, residuals = solve_towards(objective, point, target)
            objective.iteration()
        return Outcome(False, f"still moving after {self.max_iterations} iterations")

    def _jacobian(
        self, objective: MeteredObjective, differences: SelfCheckingDifferences, point: Floats, residuals: Floats
    ) -> Floats:
        if self.derivatives == "exact":
            return objective.jacobian(point)
        if self.absolute_step:
            return forward_differences(objective, point, residuals, np.full(len(point), self.absolute_step))
        if self.step:
            return forward_differences(objective, point, residuals, self.step * typical_sizes(objective))
        return differences.jacobian(point, residuals)
