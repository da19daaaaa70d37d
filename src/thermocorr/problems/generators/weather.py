"""Synthetic inputs of the kind that section 5.2 describes. The paper gives no numbers, so these are ours."""

import numpy as np

from thermocorr import seeds
from thermocorr.arrays import Floats
from thermocorr.wall import laplace_points

_MEAN_EXTERIOR, _DAILY_SD, _SLOW_SD = 5.0, 3.0, 2.0  # degC
_DAY, _DAILY_MEMORY, _SLOW_MEMORY = 24.0, 100.0, 48.0  # hours
_SET_POINT, _HEATING_GAIN = 20.0, 0.1  # degC, W/(m2 degC)
_OCCUPANCY_SD, _OCCUPANCY_MEMORY = 0.2, 6.0  # W/m2, hours


def make_inputs(samples: int, step: float, seed: int, flux_scatter: float = 0.0) -> Floats:
    """Rows: the supplied heat flux and the exterior temperature. Both are periodic over the record.

    The temperature is a daily resonance plus a slow drift, each an autoregressive process. The heating follows it,
    which steadies the interior, and has a random part of its own, without which G1 and G2 could not be told apart.
    `flux_scatter` is the standard deviation, W/m2, of a further part that is drawn afresh for every sample.
    """
    random = seeds.stream("weather", seed)
    delay = np.exp(-laplace_points(samples, step) * step)

    def autoregressive(deviation: float, *poles: complex) -> Floats:
        spectrum = np.fft.rfft(random.standard_normal(samples))
        for pole in poles:
            spectrum /= 1 - np.exp(pole * step) * delay
        spectrum[0] = 0.0
        signal = np.fft.irfft(spectrum, samples)
        return np.asarray(signal * deviation / signal.std())

    daily = complex(-1 / _DAILY_MEMORY, 2 * np.pi / _DAY)
    exterior = _MEAN_EXTERIOR + autoregressive(_DAILY_SD, daily, daily.conjugate())
    exterior += autoregressive(_SLOW_SD, -1 / _SLOW_MEMORY)
    flux = _HEATING_GAIN * (_SET_POINT - exterior) + autoregressive(_OCCUPANCY_SD, -1 / _OCCUPANCY_MEMORY)
    return np.array([flux + autoregressive(flux_scatter), exterior])
