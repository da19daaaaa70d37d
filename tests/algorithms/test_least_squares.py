"""The quick ways for large matrices, against matrices of known singular values and the conditions of a minimum."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from thermocorr.algorithms import least_squares
from thermocorr.algorithms.ishimoto.information import Information
from thermocorr.algorithms.trust_region import LinearModel

COLUMNS = least_squares.MANY_COLUMNS + 10
ROWS = COLUMNS + 50


def factors(singular, seed=0):
    random = np.random.default_rng(seed)
    left = np.linalg.qr(random.normal(size=(ROWS, COLUMNS)))[0]
    right = np.linalg.qr(random.normal(size=(COLUMNS, COLUMNS)))[0]
    return left, singular, right, random.normal(size=ROWS)


@pytest.mark.parametrize("smallest", [1e-3, 2e-8, 5e-9, 1e-14])
def test_only_singular_values_below_the_cutoff_are_dropped(smallest):
    left, singular, right, targets = factors(np.append(np.geomspace(1, 0.1, COLUMNS - 1), smallest))
    expected = np.where(singular > 1e-8, targets @ left / singular, 0) @ right
    found = least_squares.solve(left * singular @ right, targets, 1e-8)
    assert_allclose(found, expected, atol=1e-6 * np.linalg.norm(expected))


@pytest.mark.parametrize("smallest", [1e-2, 1e-6, 1e-9])
def test_a_large_step_that_no_trust_region_limits_is_the_least_squares_one(smallest):
    left, singular, right, targets = factors(np.geomspace(1, smallest, COLUMNS))
    expected, unbounded = (targets @ left / singular) @ right, np.full(COLUMNS, np.inf)
    step = LinearModel(left * singular @ right).step(-targets, 1e12, -unbounded, unbounded)
    assert_allclose(step, expected, atol=1e-3 * np.linalg.norm(expected))


@pytest.mark.parametrize("smallest", [1e-2, 1e-12])
@pytest.mark.parametrize("width", [np.inf, 0.5])
def test_a_large_step_is_the_best_of_its_length_and_nearly_fills_the_trust_region(smallest, width):
    left, singular, right, targets = factors(np.geomspace(1, smallest, COLUMNS))
    matrix, upper = left * singular @ right, np.full(COLUMNS, width)
    model = LinearModel(matrix)
    for radius in (4.0, 0.1, 3.0):
        step = model.step(-targets, radius, -upper, upper)
        free, downhill = np.abs(step) < width, (targets - matrix @ step) @ matrix
        damping = downhill[free] @ step[free] / (step[free] @ step[free])
        assert 0.7 * radius <= np.linalg.norm(step) <= 1.02 * radius
        assert np.abs(step).max() <= width
        assert damping > 0
        assert_allclose(downhill[free], damping * step[free], atol=1e-8)


@pytest.mark.parametrize(
    ("smallest", "width"), [(0.1, 1e3), (0.1, 3.0), (0.1, 1e-6), (1e-3, 30.0), (1e-6, 1.0), (1e-6, 1e3)]
)
def test_no_move_inside_the_box_improves_its_solution(smallest, width):
    left, singular, right, targets = factors(np.geomspace(1, smallest, COLUMNS))
    matrix, lower, upper = left * singular @ right, np.full(COLUMNS, -width), np.full(COLUMNS, 2 * width)
    upper[0] = np.inf
    found = least_squares.solve_in_box(matrix, targets, lower, upper)
    downhill = (targets - matrix @ found) @ matrix
    assert_allclose(np.clip(found + downhill, lower, upper), found, rtol=0, atol=1e-10)


@pytest.mark.parametrize("undetermined", [0, 3])
def test_much_information_leaves_undetermined_directions_at_the_origin(undetermined):
    left, singular, right, _ = factors(np.where(np.arange(COLUMNS) < undetermined, 0.0, 1.0))
    matrix, origin, truth = left * singular @ right, np.ones(COLUMNS), np.linspace(0.5, 2, COLUMNS)
    information = Information(origin, np.ones(COLUMNS), np.full(COLUMNS, -100.0), np.full(COLUMNS, 100.0))
    information.add(matrix @ (origin - truth), matrix, origin)
    estimate = information.estimate()
    assert (estimate.undetermined, estimate.bounded) == (undetermined, False)
    assert_allclose(estimate.point, origin + (singular * (right @ (truth - origin))) @ right, atol=1e-10)
