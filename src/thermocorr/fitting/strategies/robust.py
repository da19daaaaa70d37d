"""`robust`: least squares without the readings that lie too far from the fit to be anything but spikes."""

from typing import Annotated

import numpy as np
from pydantic import Field
from scipy import special

from thermocorr.arrays import Bools, Floats
from thermocorr.fitting.model_steps import LEAST_NOISE
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategy import Strategy

_MOST_FITS = 8
_CHANCE = 0.1  # that a long log without spikes has a reading beyond the limit
_OWN_SCATTER_ROWS = 30
_MEDIAN_TO_SD = 1.4826

SpikeLimit = Annotated[float, Field(gt=0, description="No reading within so many standard deviations is a spike")]


class Robust(Strategy):
    """Leaves out spikes. Suits logs with glitches.

    Spikes drag the first fit along, so they are judged anew after each, until the same ones are found twice. That
    minimises a quadratic loss which is level beyond a limit (Huber's skipped mean).
    """

    name = "robust"

    limit: SpikeLimit = 4.0

    def run(self, stages: Stages) -> None:
        stages.fit(0.3)
        tried: list[list[int]] = [[]]
        for _ in range(_MOST_FITS):
            spikes, scatter = find_spikes(stages, *stages.linearise(), self.limit)
            if spikes in tried:
                return
            tried.append(spikes)
            stages.found(spikes=spikes)
            stages.fit(0.6, lambda rows: (rows.T * stages.used).T, stages.noise or scatter)


def find_spikes(stages: Stages, residuals: Floats, matrix: Floats, least_limit: float) -> tuple[list[int], float]:
    """The rows of the spikes, and the scatter of the other readings, K, from a fit without the known spikes."""
    sensor = stages.layout.sensor
    sizes = _without_own_pull(residuals, matrix, stages.used)
    scatter = max(_MEDIAN_TO_SD * float(np.median(sizes)), stages.noise or LEAST_NOISE)
    limit = max(least_limit, -float(special.ndtri(_CHANCE / 2 / len(sizes))))
    limits = np.full(len(sizes), limit * scatter)
    # A sensor that is off throughout has an offset, and no spikes.
    for number in np.flatnonzero(np.bincount(sensor) >= _OWN_SCATTER_ROWS):
        own = sensor == number
        limits[own] = limit * max(scatter, _MEDIAN_TO_SD * float(np.median(sizes[own])))
    return np.flatnonzero(sizes > limits).tolist(), scatter


def _without_own_pull(residuals: Floats, matrix: Floats, used: Bools) -> Floats:
    """Residuals on one scale: the fit leans toward a reading that it uses, and may miss one that it does not.

    They are taken to the least squares first, since a bound or a prior may have held the fit away from there.
    """
    spread = matrix @ np.linalg.pinv(matrix[used].T @ matrix[used], hermitian=True)
    least, leverages = residuals - spread @ (residuals[used] @ matrix[used]), (spread * matrix).sum(axis=1)
    return np.asarray(np.abs(least) / np.sqrt(np.where(used, np.maximum(1 - leverages, 0.01), 1 + leverages)))
