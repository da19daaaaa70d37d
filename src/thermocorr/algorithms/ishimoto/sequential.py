"""Filters on the heat balance: the parameters are the state, and each data set corrects them."""

import numpy as np
from pydantic import Field

from thermocorr.algorithms.base import MeteredObjective
from thermocorr.algorithms.ishimoto.flux_residuals import Fluxes, FluxMethod, no_information
from thermocorr.algorithms.ishimoto.information import Estimate, Information
from thermocorr.algorithms.scaling import typical_sizes


class RecursiveLeastSquares(FluxMethod):
    """Shows after how many samples a fully measured test has fixed the parameters; ends at `flux-least-squares`.

    After each data set the estimate is the least-squares one of all sets so far. No first batch is needed: what the
    sets do not yet determine stays at its start.
    """

    name = "recursive-least-squares"
    source = "Ishimoto 1969, section 3.2.2, on the equations of section 4.3"

    def before_data(self, objective: MeteredObjective, fluxes: Fluxes) -> Information:
        return no_information(objective, objective.start)

    def estimate(self, objective: MeteredObjective, fluxes: Fluxes) -> Estimate:
        information = self.before_data(objective, fluxes)
        for first in range(0, len(fluxes.residuals), fluxes.nodes):
            rows = slice(first, first + fluxes.nodes)
            information.add(fluxes.residuals[rows], fluxes.jacobian[rows].toarray(), fluxes.point)
            estimate = information.estimate(clipped=rows.stop < len(fluxes.residuals))
            objective.iteration(estimate.point)
        return estimate


class Kalman(RecursiveLeastSquares):
    """Many parameters from few samples of a fully measured network, with the start as an a priori estimate.

    Each parameter's a priori standard deviation is the size of its start. The square-root information form cannot
    diverge as the report's covariance form does in its Tables 4-13 and 4-19.
    """

    name = "kalman"
    source = "Ishimoto 1969, sections 3.2.1 and 4.3"

    noise: float = Field(
        1e-8, gt=0, description="Standard deviation of a balance, as a share of a typical heat flow; raise it if noisy"
    )

    def before_data(self, objective: MeteredObjective, fluxes: Fluxes) -> Information:
        flows = fluxes.jacobian.multiply(typical_sizes(objective)).data
        typical = np.linalg.norm(flows) / np.sqrt(np.count_nonzero(flows) or 1)
        information = super().before_data(objective, fluxes)
        information.add_prior(objective.start, self.noise * float(typical))
        return information
