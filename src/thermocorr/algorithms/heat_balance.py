"""The constrained gradient method of Garmendia and Anglada (2022)."""

import numpy as np
from pydantic import Field

from thermocorr.algorithms.base import MeteredObjective, Outcome
from thermocorr.algorithms.network_method import NetworkMethod, network_equations
from thermocorr.algorithms.nlopt_driver import Minimiser
from thermocorr.arrays import Floats


class HeatBalance(NetworkMethod):
    """Quick and exact when every node has a clean sensor; noise and hidden nodes hurt it.

    Minimises the squared heat-balance residuals (the paper's equation 8) over the parameters and all unmeasured
    temperatures, with the analytic gradient. The latter start at the model's own. The paper uses Powell's TOLMIN,
    which has no Python package; NLopt's SLSQP stands in for it, and L-BFGS where that would be too slow.
    """

    name = "heat-balance"
    source = "Garmendia and Anglada 2022, section 3, with NLopt in place of TOLMIN"
    libraries = ("nlopt", "thermocorr.network.balance")

    dense_limit: int = Field(200, ge=0, description="SLSQP up to this many unknowns, L-BFGS beyond")
    tolerance: float = Field(1e-13, gt=0, description="Stop at a step that changes the residuals by this share")
    max_iterations: int = Field(10_000, ge=1, description="Stop after this many gradients")

    def run(self, objective: MeteredObjective) -> Outcome:
        equations = network_equations(objective)
        balance = equations.heat_balance()
        count = len(objective.start)
        temperatures = np.empty(0)
        if balance.temperature_count:
            temperatures = balance.unknown_temperatures(equations.simulate(balance.cases, objective.start))
        start = np.concatenate([objective.start, temperatures])
        lower = np.concatenate([objective.lower, np.zeros_like(temperatures)])
        upper = np.concatenate([objective.upper, np.full_like(temperatures, np.inf)])

        # Unknowns range from 0.01 m2 to 5,000 J/K. Each is measured by its effect on the residuals.
        residuals, jacobian = balance.linearise(start)
        effects = np.sqrt(jacobian.multiply(jacobian).sum(axis=0))
        norm = float(np.linalg.norm(residuals)) or 1.0
        units = norm / np.maximum(effects, 1e-12 * effects.max(initial=1e-100))

        def imbalance(scaled: Floats) -> tuple[float, Floats]:
            unknowns = np.clip(start + units * scaled, lower, upper)
            value, gradient = balance.value_and_gradient(unknowns)
            objective.iteration(unknowns[:count] if value / norm**2 < minimiser.least else None)
            return value / norm**2, gradient * units / norm**2

        method = "LD_SLSQP" if len(start) <= self.dense_limit else "LD_LBFGS"
        minimiser = Minimiser(method, imbalance, np.zeros_like(start), (lower - start) / units, (upper - start) / units)
        return minimiser.run(self.tolerance, self.max_iterations)
