"""Linear least squares in square-root information form (Bierman 1977), which all of the report's methods reduce to.

The report inverts normal equations and subtracts covariances. Here rows are rotated into a triangular factor, which
neither squares the condition number nor can lose symmetry or definiteness.
"""

from typing import NamedTuple

import numpy as np

from thermocorr.algorithms import least_squares
from thermocorr.arrays import Floats

_RANK_CUTOFF = 1e-11  # share of the largest singular value, below which a direction counts as undetermined


class Estimate(NamedTuple):
    point: Floats
    undetermined: int  # directions that the rows do not fix; they stay at the origin as far as the bounds allow
    bounded: bool


class Information:
    """What the rows so far say about the parameters, measured from `origin` in units of `sizes`."""

    def __init__(self, origin: Floats, sizes: Floats, lower: Floats, upper: Floats) -> None:
        self._origin, self._sizes, self._lower, self._upper = origin, sizes, lower, upper
        self._factor = np.zeros((0, len(origin) + 1))  # its last column holds the residuals

    def add(self, residuals: Floats, jacobian: Floats, at: Floats) -> None:
        """Take in the equations  residuals + jacobian (p - at) = 0."""
        rows = np.column_stack([jacobian * self._sizes, residuals + jacobian @ (self._origin - at)])
        self._factor = np.asarray(np.linalg.qr(np.vstack([self._factor, rows]), mode="r"))

    def add_prior(self, mean: Floats, weight: float) -> None:
        """A change of one typical size from `mean` costs as much as a residual of `weight`."""
        self.add(np.zeros(len(mean)), np.diag(weight / self._sizes), mean)

    def estimate(self, *, clipped: bool = False) -> Estimate:
        """The least-squares point inside the bounds or, which is quicker, the unbounded one clipped to them."""
        matrix, targets, step, undetermined = self._solved()
        low, high = (self._lower - self._origin) / self._sizes, (self._upper - self._origin) / self._sizes
        bounded = bool(((step < low) | (step > high)).any())
        if bounded and not clipped:
            step = least_squares.solve_in_box(matrix, targets, low, high)
        point = np.clip(self._origin + self._sizes * step, self._lower, self._upper)
        return Estimate(point, undetermined, bounded)

    def _solved(self) -> tuple[Floats, Floats, Floats, int]:
        """A regular system for the step, its targets and its solution; and how many directions had to be pinned."""
        square = self._factor[: len(self._origin)]
        triangle, targets = square[:, :-1], -square[:, -1]
        if least_squares.is_large(triangle) and least_squares.is_regular(triangle, _RANK_CUTOFF):
            return triangle, targets, least_squares.substitute(triangle, targets), 0
        left, singular, right = np.linalg.svd(self._factor[:, :-1])
        largest = singular.max(initial=0.0) or 1.0
        rank = int((singular > _RANK_CUTOFF * largest).sum())
        weights, targets = np.full(len(right), _RANK_CUTOFF), np.zeros(len(right))
        weights[:rank], targets[:rank] = singular[:rank] / largest, -self._factor[:, -1] @ left[:, :rank] / largest
        return weights[:, None] * right, targets, (targets / weights) @ right, len(right) - rank
