"""How far a fit may lean on the covariance of its sensors' errors.

Generalised least squares trusts quick changes far more than levels. If the model's form is wrong in its quick changes,
as with a sensor that lags, the weighted fit can leave the readings altogether. Under the stated covariance it stays
within a known distance of the plain fit (Hausman 1978). Where it does not, the white noise is raised until it does,
which moves the weights toward equal ones.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from thermocorr.analysis.error_estimation import column_space
from thermocorr.analysis.sensor_errors import Covariance
from thermocorr.arrays import Bools, Floats

_FALSE_ALARMS = 0.02
_STEP, _MOST_STEPS = 2.0, 12


@dataclass(frozen=True, eq=False)
class Weights:
    """`covariance` is that of the readings which are `used`."""

    covariance: Covariance
    used: Bools

    def whiten(self, rows: Floats) -> Floats:
        """The other readings' rows become 0."""
        if self.used.all():
            return self.covariance.whiten(rows)
        white = np.zeros(rows.shape)
        white[self.used] = self.covariance.whiten(rows[self.used])
        return white

    def in_kelvin(self, rows: Floats) -> Floats:
        """Whitened, on the scale of the white noise."""
        return self.covariance.errors.noise * self.whiten(rows)


def tempered(covariance: Covariance, factor: float) -> Covariance:
    return Covariance(covariance.layout, replace(covariance.errors, noise=factor * covariance.errors.noise))


def tempering(covariance: Covariance, residuals: Floats, matrix: Floats) -> float:
    """The factor on the white noise that keeps the weighted fit near the plain one; 1 if it is near already."""
    basis, errors = column_space(matrix), covariance.errors
    if not basis.size or not (errors.offset or errors.drift):
        return 1.0
    plain = residuals @ basis

    def distance(weighing: Covariance) -> tuple[float, Floats]:
        """Squared, between the two fits' temperatures; and the weighted fit's covariance along the basis."""
        white = weighing.whiten(basis)
        spread = np.asarray(np.linalg.inv(white.T @ white))
        return float(np.sum((spread @ (weighing.whiten(residuals) @ white) - plain) ** 2)), spread

    squares, spread = distance(covariance)
    expected = covariance.of_sums(basis) - spread
    mean, half_variance = float(expected.trace()), float(np.sum(expected**2))
    # The squares are about a multiple of a chi-square variable (Satterthwaite 1946), and noise alone explains some.
    limit = len(plain) * errors.noise**2
    if mean > 0:
        limit += half_variance / mean * float(special.chdtri(mean**2 / half_variance, _FALSE_ALARMS))
    factor = 1.0
    while squares > limit and factor < _STEP**_MOST_STEPS:
        factor *= _STEP
        squares = distance(tempered(covariance, factor))[0]
    return factor
