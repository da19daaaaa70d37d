"""Dense least squares for the Newton-like methods.

With many parameters, singular value decompositions would take most of a run. They matter only where a matrix is
nearly singular, so a large one that is not takes a quicker way to the same answer.
"""

import math

import numpy as np

from thermocorr.arrays import Floats

MANY_COLUMNS = 200
_EXCHANGES = 30


def is_large(matrix: Floats) -> bool:
    rows, columns = matrix.shape
    return bool(rows >= columns >= MANY_COLUMNS)


def solve(matrix: Floats, targets: Floats, cutoff: float) -> Floats:
    """The shortest least-squares solution, without singular values below `cutoff` times the largest."""
    if is_large(matrix):
        matrix, targets = _reduced(matrix, targets)
        if is_regular(matrix, cutoff):
            return substitute(matrix, targets)
    return np.asarray(np.linalg.lstsq(matrix, targets, rcond=cutoff)[0], float)


def solve_in_box(matrix: Floats, targets: Floats, lower: Floats, upper: Floats) -> Floats:
    """The least-squares solution inside the bounds. The columns must be independent."""
    from scipy.optimize import lsq_linear

    if is_large(matrix) and (found := _exchange_bounds(matrix, targets, lower, upper)) is not None:
        return found
    rounds = 20 * len(lower)  # SciPy's own limit, one an unknown, often ends short of the solution
    solution: Floats = lsq_linear(matrix, targets, (lower, upper), method="bvls", tol=1e-15, max_iter=rounds).x
    return solution


def is_regular(triangle: Floats, cutoff: float) -> bool:
    """Whether no singular value is below `cutoff` times the largest, by LAPACK's estimates of two norms."""
    from scipy.linalg.lapack import dtrcon

    return math.sqrt(dtrcon(triangle, norm="1")[0] * dtrcon(triangle, norm="I")[0]) > cutoff


def substitute(triangle: Floats, targets: Floats) -> Floats:
    from scipy.linalg import solve_triangular

    solution: Floats = solve_triangular(triangle, targets, check_finite=False)
    return solution


def _reduced(matrix: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The square, upper triangular system with the same solution."""
    factor = np.asarray(np.linalg.qr(np.column_stack([matrix, targets]), mode="r"))[: matrix.shape[1]]
    return factor[:, :-1], factor[:, -1]


def _exchange_bounds(matrix: Floats, targets: Floats, lower: Floats, upper: Floats) -> Floats | None:
    """Block principal pivoting (Júdice and Pires 1994), which may cycle and then gives None.

    Each round holds all unknowns that left the box and frees all that pull inward, where BVLS frees one.
    """
    low, high = np.zeros((2, len(lower)), bool)
    for _ in range(_EXCHANGES):
        free = ~(low | high)
        solution = np.where(low, lower, np.where(high, upper, 0.0))
        if free.any():
            solution[free] = substitute(*_reduced(matrix[:, free], targets - matrix @ solution))
        gradient = (matrix @ solution - targets) @ matrix
        next_low, next_high = (
            (solution < lower) | (low & (gradient >= 0)),
            (solution > upper) | (high & (gradient <= 0)),
        )
        if (next_low == low).all() and (next_high == high).all():
            return solution
        low, high = next_low, next_high
    return None
