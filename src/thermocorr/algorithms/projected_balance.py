"""The heat balance as a function of the parameters alone: variable projection (Golub and Pereyra 1973)."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from thermocorr.algorithms.base import MeteredObjective
from thermocorr.arrays import Floats
from thermocorr.errors import SolveError

if TYPE_CHECKING:
    from thermocorr.network.balance import HeatBalance

_NEWTON_STEPS, _HALVINGS = 30, 8
_BLOCK = 16  # columns at a time; SuperLU slows down once they outgrow the cache
_SETTLED = 1e-8  # share of the squares that another step of the temperatures must promise to remove
_ROUNDING = 1e-14  # share of a temperature
_RIDGE = 1e-14  # keeps a temperature that no equation fixes where it is


class _State(NamedTuple):
    point: Floats
    temperatures: Floats
    residuals: Floats
    jacobian: Any  # sparse, by the parameters and then the temperatures

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)


class ProjectedBalance:
    """At each point the unmeasured temperatures take the values that balance best, so its minimum is the whole one's.

    What is left is a small, dense least-squares problem. Residuals are measured in their first root mean square.
    Each iteration reports the best point so far to `objective`.
    """

    noise: float | None = None

    def __init__(self, objective: MeteredObjective, balance: "HeatBalance", temperatures: Floats) -> None:
        self.start, self.lower, self.upper = objective.start, objective.lower, objective.upper
        self._objective, self._balance = objective, balance
        self._best = self._latest = self._settle(self.start, temperatures)
        self._temperatures = self._best.temperatures
        self.size = len(self._best.residuals)
        self._unit = math.sqrt(self._best.squares / self.size) or 1.0

    def residuals(self, point: Floats) -> Floats:
        return self._at(point).residuals / self._unit

    def jacobian(self, point: Floats) -> Floats:
        """The part of each parameter's effect that the temperatures cannot make up for (Kaufman 1975)."""
        state = self._at(point)
        self._temperatures = state.temperatures
        effects: Floats = state.jacobian[:, : len(point)].toarray() / self._unit
        if len(state.temperatures):
            by_temperatures = state.jacobian[:, len(point) :]
            fit = _SparseFit(by_temperatures)
            for first in range(0, len(point), _BLOCK):
                block = effects[:, first : first + _BLOCK]
                block -= by_temperatures @ fit.solve(block)
        return effects

    def iteration(self) -> None:
        self._objective.iteration(self._best.point)

    def _at(self, point: Floats) -> _State:
        for state in (self._best, self._latest):
            if np.array_equal(point, state.point):
                return state
        self._latest = self._settle(point, self._temperatures)
        if self._latest.squares < self._best.squares:
            self._best = self._latest
        return self._latest

    def _settle(self, point: Floats, temperatures: Floats) -> _State:
        """Gauss-Newton steps on the temperatures. Without radiation or tables the first one is exact."""
        state = self._evaluate(point, temperatures)
        if not math.isfinite(state.squares):
            raise SolveError("the heat balance is not finite")
        for _ in range(_NEWTON_STEPS if len(temperatures) else 0):
            by_temperatures = state.jacobian[:, len(point) :]
            step = -_SparseFit(by_temperatures).solve(state.residuals)
            promised = np.sum((by_temperatures @ step) ** 2)
            if promised <= _SETTLED * state.squares or (np.abs(step) <= _ROUNDING * state.temperatures).all():
                break
            targets = (np.maximum(state.temperatures + step / 2**halvings, 0.0) for halvings in range(_HALVINGS))
            trials = (self._evaluate(point, target) for target in targets)
            if (better := next((trial for trial in trials if trial.squares < state.squares), None)) is None:
                break
            state = better
        return state

    def _evaluate(self, point: Floats, temperatures: Floats) -> _State:
        residuals, jacobian = self._balance.linearise(np.concatenate([point, temperatures]))
        return _State(point, temperatures, residuals, jacobian.tocsc())


class _SparseFit:
    """Least squares by the normal equations, which stay sparse, with one round of refinement."""

    def __init__(self, matrix: Any) -> None:
        from scipy import sparse
        from scipy.sparse.linalg import splu

        self._matrix = matrix
        normal = matrix.T @ matrix
        diagonal = normal.diagonal()
        normal += sparse.diags_array(np.where(diagonal > 0, _RIDGE * diagonal, 1.0))
        self._factors = splu(normal.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def solve(self, targets: Floats) -> Floats:
        first = self._factors.solve(self._matrix.T @ targets)
        refined: Floats = first + self._factors.solve(self._matrix.T @ (targets - self._matrix @ first))
        return refined
