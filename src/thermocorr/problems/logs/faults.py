"""Readings that are no temperatures: overload codes, and channels that are unplugged or frozen."""

import numpy as np

from thermocorr.arrays import Bools, Floats, Ints

OVERLOAD = 1e30  # loggers write 9.9E+37 and the like
STUCK_READINGS = 10
JUMP_KELVIN = 5.0
_HOTTEST_KELVIN = 5000.0
_UNPLUGGED_KELVIN = 459.67 * 5 / 9  # 0 degF
_FROZEN_READINGS = 30


def out_of_range(kelvin: Floats) -> Bools:
    return (kelvin < 0) | (kelvin > _HOTTEST_KELVIN)


def reads_unplugged(kelvin: Floats) -> Bools:
    return np.abs(kelvin - _UNPLUGGED_KELVIN) < 0.005


def _runs(kelvin: Floats) -> tuple[Ints, Ints]:
    """Where each run of equal readings starts, and its length."""
    starts = np.flatnonzero(np.diff(kelvin, prepend=np.nan) != 0)
    return starts, np.diff(starts, append=len(kelvin))


def dropouts(kelvin: Floats) -> Bools:
    """Runs of one value that a channel jumps to and from: long ones, and those of any length at 0 degF."""
    starts, lengths = _runs(kelvin)
    if len(starts) < 2:
        return np.zeros(len(kelvin), bool)
    steps = np.abs(np.diff(kelvin[starts]))
    sudden = steps > max(JUMP_KELVIN, 10 * np.quantile(steps, 0.5, method="lower") * (len(steps) > 4))
    unplugged = reads_unplugged(kelvin[starts])
    # A quiet start before a heater comes on is no fault.
    entered, left = np.append(unplugged[0], sudden), np.append(sudden, True)
    return np.repeat(entered & left & (unplugged | (lengths >= STUCK_READINGS)), lengths)


def frozen(kelvin: Floats) -> Bools:
    """Runs of one value that are far longer than the channel's resolution explains."""
    _, lengths = _runs(kelvin)
    usual = np.quantile(lengths, 0.9, method="lower") if len(lengths) else 0
    return np.repeat(lengths >= _FROZEN_READINGS * usual, lengths)
