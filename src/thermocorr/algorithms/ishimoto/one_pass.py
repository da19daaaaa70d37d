"""Least squares on the net heat flux, over all nodes at once or node by node."""

import numpy as np

from thermocorr.algorithms.base import MeteredObjective
from thermocorr.algorithms.ishimoto.flux_residuals import Fluxes, FluxMethod, no_information
from thermocorr.algorithms.ishimoto.information import Estimate, Information
from thermocorr.algorithms.scaling import typical_sizes
from thermocorr.arrays import Bools, Floats

_ROUNDING = 1e-9


class FluxLeastSquares(FluxMethod):
    """One linear solve and no start needed, when every node has a clean sensor; noise biases it.

    With as many equations as parameters this is the report's deterministic method (3.1.1).
    """

    name = "flux-least-squares"
    source = "Ishimoto 1969, sections 3.1.1 and 3.1.2"

    def estimate(self, objective: MeteredObjective, fluxes: Fluxes) -> Estimate:
        information = no_information(objective, objective.start)
        fluxes.feed(information)
        estimate = information.estimate()
        objective.iteration(estimate.point)
        return estimate


class Regression(FluxMethod):
    """Fully measured networks too large to solve at once; one node's error is passed on to the next.

    Each node's balance gives those of its parameters that no earlier node gave. Nodes are taken in the file's order,
    but one whose balance has no known term waits, since any multiple of its parameters would fit.
    """

    name = "regression"
    source = "Ishimoto 1969, sections 3.1.7 and 4.2"

    def estimate(self, objective: MeteredObjective, fluxes: Fluxes) -> Estimate:
        point, sizes = objective.start.copy(), typical_sizes(objective)
        pending = np.ones(len(point), bool)
        waiting = list(range(fluxes.nodes))
        undetermined, bounded = 0, False
        while waiting:
            node = next((node for node in waiting if _has_known_term(fluxes, node, point, pending)), waiting[0])
            waiting.remove(node)
            own, residuals, jacobian = _node_balance(fluxes, node, point, pending)
            if own.any():
                information = Information(point[own], sizes[own], objective.lower[own], objective.upper[own])
                information.add(residuals, jacobian, point[own])
                found = information.estimate()
                point[own], pending[own] = found.point, False
                undetermined, bounded = undetermined + found.undetermined, bounded or found.bounded
                objective.iteration(point)
        return Estimate(point, undetermined + int(pending.sum()), bounded)


def _node_balance(fluxes: Fluxes, node: int, point: Floats, pending: Bools) -> tuple[Bools, Floats, Floats]:
    """The pending parameters that this node's balance holds, its residuals at `point` and their Jacobian by those."""
    jacobian = fluxes.jacobian[node :: fluxes.nodes]
    own = pending & (abs(jacobian).sum(axis=0) > 0)
    residuals = fluxes.residuals[node :: fluxes.nodes] + jacobian @ (point - fluxes.point)
    return own, residuals, jacobian[:, own].toarray()


def _has_known_term(fluxes: Fluxes, node: int, point: Floats, pending: Bools) -> bool:
    own, residuals, jacobian = _node_balance(fluxes, node, point, pending)
    return bool(np.linalg.norm(residuals - jacobian @ point[own]) >= _ROUNDING * np.linalg.norm(jacobian * point[own]))
