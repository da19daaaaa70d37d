import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from thermocorr.analysis.error_estimation import Stated, estimate_errors
from thermocorr.analysis.sensor_errors import Covariance, Layout, SensorErrors


def layout(sensors, times):
    """A transient, and then a steady case."""
    sensor = np.tile(np.arange(sensors), len(times) + 1)
    case, time = np.repeat([0] * len(times) + [1], sensors), np.repeat([*times, 0.0], sensors)
    return Layout(sensor, case, time, np.ones(len(time)), np.ones(len(time)))


def test_whitening_and_sums_agree_with_the_covariance_written_out():
    random = np.random.default_rng(0)
    rows = layout(3, np.sort(random.uniform(0, 100, 9))).only(random.random(30) < 0.8)
    rows = Layout(rows.sensor, rows.case, rows.time, 1 / (1.0 + rows.sensor), 1 + 0.3 * rows.sensor)
    drift = (
        0.2**2 * np.exp(-np.abs(np.subtract.outer(rows.time, rows.time)) / 25) * np.equal.outer(rows.case, rows.case)
    )
    dense = np.equal.outer(rows.sensor, rows.sensor) * np.outer(rows.scale, rows.scale) * (0.3**2 + drift)
    dense += np.diag((0.1 * rows.noise) ** 2)
    covariance, unit = Covariance(rows, SensorErrors(0.1, 0.3, 0.2, 25)), np.eye(len(rows))
    assert_allclose(covariance.of_sums(unit), dense, atol=1e-12)
    assert_allclose(covariance.whiten(unit) @ dense @ covariance.whiten(unit).T, unit, atol=1e-10)


def test_noise_offset_and_drift_are_recovered_from_a_long_log():
    random, rows = np.random.default_rng(1), layout(40, np.arange(3000.0))
    drift, memory = random.normal(0, 0.15, (3001, 40)), np.exp(-1 / 300)
    for row in range(1, 3000):
        drift[row] = memory * drift[row - 1] + np.sqrt(1 - memory**2) * drift[row]
    errors = (drift + random.normal(0, 0.3, 40) + random.normal(0, 0.1, drift.shape)).ravel()
    found = estimate_errors(rows, errors, np.sin(rows.time / 500)[:, None], Stated()).errors
    assert (found.noise, found.offset, found.drift, found.drift_time) == pytest.approx((0.1, 0.3, 0.15, 300), rel=0.35)


def test_a_noisier_sensor_gets_its_own_noise():
    random, rows = np.random.default_rng(2), layout(3, np.arange(500.0))
    true = np.where(rows.sensor == 2, 0.5, 0.1)
    found = estimate_errors(rows, random.normal(0, true), np.ones((len(rows), 1)), Stated())
    assert_allclose(found.errors.noise * found.layout.noise, true, rtol=0.2)
    assert max(found.errors.offset, found.errors.drift) < 0.03


def test_the_noise_of_a_very_long_log_is_not_lost_in_its_drift():
    random, rows, memory = np.random.default_rng(3), layout(2, np.arange(200_000.0)), np.exp(-1 / 1000)
    drift = 0.1 * np.sqrt(1 - memory**2) * lfilter([1], [1, -memory], random.normal(size=(200_001, 2)), axis=0)
    errors = (drift + random.normal(0, 0.05, drift.shape)).ravel()
    found = estimate_errors(rows, errors, np.sin(rows.time / 5000)[:, None], Stated()).errors
    assert found.noise == pytest.approx(0.05, rel=0.02)
    assert found.drift == pytest.approx(0.1, rel=0.25)
