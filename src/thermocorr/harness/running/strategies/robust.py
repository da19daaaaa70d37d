"""`robust`: least squares without the readings that lie far from it.

Spikes drag the first fit along, so they are judged anew after each, until the same ones are found twice. That
minimises a quadratic loss which is level beyond a limit (Huber's skipped mean).
"""

import numpy as np

from thermocorr.arrays import Bools, Floats
from thermocorr.harness.reading_errors import layout_of
from thermocorr.harness.running.strategies.stages import LEAST_NOISE, Stages

_LIMIT = 4.0  # standard deviations
_MOST_FITS = 8
_OWN_SCATTER_ROWS = 30
_MEDIAN_TO_SD = 1.4826


def robust(stages: Stages) -> None:
    objective = stages.objective
    sensor, spikes = layout_of(objective).sensor, np.zeros(objective.reading_count, bool)
    stages.fit(0.3)
    for _ in range(_MOST_FITS):
        residuals, matrix = stages.linearise()
        sizes = _without_own_pull(residuals, matrix, ~spikes)
        scatter = max(_MEDIAN_TO_SD * float(np.median(sizes)), objective.noise or LEAST_NOISE)
        limits = np.full(len(sizes), _LIMIT * scatter)
        # A sensor that is off throughout has an offset, and no spikes.
        for number in np.flatnonzero(np.bincount(sensor) >= _OWN_SCATTER_ROWS):
            own = sensor == number
            limits[own] = _LIMIT * max(scatter, _MEDIAN_TO_SD * float(np.median(sizes[own])))
        if ((sizes > limits) == spikes).all():
            return
        spikes = sizes > limits
        _fit_without(stages, spikes, scatter)


def _without_own_pull(residuals: Floats, matrix: Floats, used: Bools) -> Floats:
    """Residuals on one scale: the fit leans toward a reading that it uses, and may miss one that it does not."""
    leverages = ((matrix @ np.linalg.pinv(matrix[used].T @ matrix[used], hermitian=True)) * matrix).sum(axis=1)
    return np.asarray(np.abs(residuals) / np.sqrt(np.where(used, np.maximum(1 - leverages, 0.01), 1 + leverages)))


def _fit_without(stages: Stages, spikes: Bools, scatter: float) -> None:
    stages.found(spikes=np.flatnonzero(spikes).tolist())
    stages.fit(0.6, lambda rows: (rows.T * ~spikes).T, stages.objective.noise or scatter)
