"""Estimates of dT/dt from sampled temperatures (Ishimoto 1969, section 4.1.2.1)."""

from typing import Literal

import numpy as np

from thermocorr.arrays import Floats

Estimator = Literal["one-sided", "central", "polynomial"]


def estimate_trends(times: Floats, temperatures: Floats, estimator: Estimator, degree: int, window: int) -> Floats:
    """A row per time; NaN where there is no estimate. Samples that lack a reading are passed over."""
    whole = ~np.isnan(temperatures).any(axis=1)
    trends = np.full(temperatures.shape, np.nan)
    if estimator == "polynomial":
        if whole.sum() > degree:
            trends[whole] = _polynomial_slopes(times[whole], temperatures[whole], degree, window)
        return trends
    quotients = np.diff(temperatures[whole], axis=0) / np.diff(times[whole])[:, None]
    rows = np.flatnonzero(whole)
    if estimator == "one-sided":
        trends[rows[1:]] = quotients
    else:
        trends[rows[1:-1]] = 0.5 * (quotients[:-1] + quotients[1:])
    return trends


def _polynomial_slopes(times: Floats, temperatures: Floats, degree: int, window: int) -> Floats:
    """At each sample, the slope of the least-squares polynomial through its nearest `window` samples."""
    window = min(window, len(times))
    firsts = np.clip(np.arange(len(times)) - window // 2, 0, len(times) - window)
    members = firsts[:, None] + np.arange(window)
    offsets = times[members] - times[:, None]
    spans = np.abs(offsets).max(axis=1, keepdims=True)
    weights = np.linalg.pinv((offsets / spans)[:, :, None] ** np.arange(degree + 1))[:, 1] / spans
    slopes = np.zeros(temperatures.shape)
    for weight, member in zip(weights.T, members.T, strict=True):
        slopes += weight[:, None] * (temperatures[member] - temperatures)
    return slopes
