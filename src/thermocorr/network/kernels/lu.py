"""LU factorisation in place, dense or sparse. The diagonal cells end up holding the pivots' reciprocals.

Heat that leaves one node enters another, so the Newton matrix is diagonally dominant by columns and needs no
pivoting. That lets a sparse pattern be analysed once and reused in every step.
"""

from thermocorr.arrays import Floats
from thermocorr.network.kernels.jit import inlined, inner
from thermocorr.network.kernels.structures import Pattern

# A pivot this small beside its diagonal entry is rounding error: some nodes have come loose. That also happens at a
# cold guess, where radiation has almost no slope, so the pivot is raised to this size and Newton may go on.
CANCELLATION = 1e-14


@inlined
def _factorise_dense(n: int, matrix: Floats, diagonal: Floats) -> bool:
    for k in range(n):
        diagonal[k] = matrix[k * n + k]
    regular = True
    for k in range(n):
        pivot = matrix[k * n + k]
        if not abs(pivot) > CANCELLATION * abs(diagonal[k]):
            pivot, regular = CANCELLATION * diagonal[k], False
        reciprocal = 1.0 / pivot
        matrix[k * n + k] = reciprocal
        pivot_row = matrix[k * n + k + 1 : k * n + n]
        for i in range(k + 1, n):
            multiplier = matrix[i * n + k] * reciprocal
            matrix[i * n + k] = multiplier
            if multiplier != 0.0:
                row = matrix[i * n + k + 1 : i * n + n]
                for j in range(n - k - 1):
                    row[j] -= multiplier * pivot_row[j]
    return regular


@inlined
def _factorise_sparse(pattern: Pattern, matrix: Floats, row: Floats) -> bool:
    rows, columns = pattern.rows, pattern.columns
    regular = True
    for i in pattern.order:
        for cell in range(rows[i, 0], rows[i, 2]):
            row[columns[cell]] = matrix[cell]
        for cell in range(rows[i, 0], rows[i, 1]):
            k = columns[cell]
            multiplier = row[k] * matrix[rows[k, 1]]
            matrix[cell] = multiplier
            upper_columns = columns[rows[k, 1] + 1 : rows[k, 2]]
            upper = matrix[rows[k, 1] + 1 : rows[k, 2]]
            for j in range(len(upper)):
                row[upper_columns[j]] -= multiplier * upper[j]
        if not abs(row[i]) > CANCELLATION * abs(matrix[rows[i, 1]]):
            row[i], regular = CANCELLATION * matrix[rows[i, 1]], False
        row[i] = 1.0 / row[i]
        for cell in range(rows[i, 1], rows[i, 2]):
            matrix[cell] = row[columns[cell]]
    return regular


@inlined
def factorise(pattern: Pattern, matrix: Floats, scratch: Floats) -> bool:
    """False if the matrix is singular."""
    if pattern.dense:
        return _factorise_dense(len(pattern.order), matrix, scratch)
    return _factorise_sparse(pattern, matrix, scratch)


@inlined
def solve_vector(pattern: Pattern, factors: Floats, vector: Floats) -> None:
    rows, columns, order = pattern.rows, pattern.columns, pattern.order
    for i in order:
        total = vector[i]
        for cell in range(rows[i, 0], rows[i, 1]):
            total -= factors[cell] * vector[columns[cell]]
        vector[i] = total
    for i in order[::-1]:
        total = vector[i]
        for cell in range(rows[i, 1] + 1, rows[i, 2]):
            total -= factors[cell] * vector[columns[cell]]
        vector[i] = total * factors[rows[i, 1]]


@inlined
def copy_row(target: Floats, source: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@inlined
def add_row(target: Floats, weight: float, source: Floats) -> None:
    if weight != 0.0:
        for p in range(len(target)):
            target[p] += weight * source[p]


@inlined
def scale_row(target: Floats, weight: float) -> None:
    for p in range(len(target)):
        target[p] *= weight


@inlined
def solve_columns(pattern: Pattern, factors: Floats, block: Floats) -> None:
    """Solve for every column of `block` at once."""
    rows, columns, order = pattern.rows, pattern.columns, pattern.order
    for i in order:
        for cell in range(rows[i, 0], rows[i, 1]):
            add_row(block[i], -factors[cell], block[columns[cell]])
    for i in order[::-1]:
        for cell in range(rows[i, 1] + 1, rows[i, 2]):
            add_row(block[i], -factors[cell], block[columns[cell]])
        scale_row(block[i], factors[rows[i, 1]])


@inner
def solve_columns_transposed(pattern: Pattern, factors: Floats, block: Floats) -> None:
    rows, columns, order = pattern.rows, pattern.columns, pattern.order
    for i in order:
        scale_row(block[i], factors[rows[i, 1]])
        for cell in range(rows[i, 1] + 1, rows[i, 2]):
            add_row(block[columns[cell]], -factors[cell], block[i])
    for i in order[::-1]:
        for cell in range(rows[i, 0], rows[i, 1]):
            add_row(block[columns[cell]], -factors[cell], block[i])
