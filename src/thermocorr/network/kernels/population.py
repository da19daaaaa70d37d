"""Solve one load case for many parameter sets at once.

Every array has a *lane* per member as its last axis, so the processor's vector units do the work, whereas a single
small network keeps them waiting on one division after another. Only the ordinary path is here: no tables, no
Crank-Nicolson, no rescue from a bad guess. A member that needs more is flagged, and the caller solves it alone.
"""

from typing import NamedTuple

import numpy as np

from thermocorr.arrays import Floats, Indices
from thermocorr.network.kernels.jit import entry, inlined, inner
from thermocorr.network.kernels.load_case import SETTLING_RATE
from thermocorr.network.kernels.lu import CANCELLATION
from thermocorr.network.kernels.newton import FALL, RISE, TOLERANCE
from thermocorr.network.kernels.sensitivity import profile_at
from thermocorr.network.kernels.structures import Pattern, Schedule, Wiring

_MAX_ITERATIONS = 20


class Lanes(NamedTuple):
    """As `Work`. `troubled` and `moving` are 1 or 0 per member, as numbers, so that loops need no branch."""

    slots: Floats
    temperature: Floats
    anchor: Floats
    base: Floats
    trend: Floats
    increments: Floats
    load: Floats
    heat: Floats
    potential: Floats
    slope: Floats
    matrix: Floats
    diagonal: Floats
    troubled: Floats
    moving: Floats
    unsettled: Floats


@inlined
def _subtract_product(target: Floats, first: Floats, second: Floats) -> None:
    for m in range(len(target)):
        target[m] -= first[m] * second[m]


@inlined
def _multiply(target: Floats, factor: Floats) -> None:
    for m in range(len(target)):
        target[m] *= factor[m]


@inlined
def _set_scaled(target: Floats, factor: float, source: Floats, shift: float) -> None:
    for m in range(len(target)):
        target[m] = factor * source[m] + shift


@inlined
def _add_product(target: Floats, first: Floats, second: Floats) -> None:
    for m in range(len(target)):
        target[m] += first[m] * second[m]


@inlined
def _assemble(wiring: Wiring, pattern: Pattern, lanes: Lanes, rate: float) -> None:
    count, links, matrix, sigma = len(lanes.moving), wiring.links, lanes.matrix, wiring.sigma
    for i in range(wiring.total):
        temperature, plain, radiated = lanes.temperature[i], lanes.potential[i], lanes.potential[wiring.total + i]
        slope = lanes.slope[wiring.total + i]
        for m in range(count):
            cube = sigma * temperature[m] * temperature[m] * temperature[m]
            plain[m], radiated[m], slope[m] = temperature[m], cube * temperature[m], 4.0 * cube
    for cell in range(len(matrix)):
        for m in range(count):
            matrix[cell, m] = 0.0
    for i in range(wiring.solved):
        heat, load, temperature, anchor = lanes.heat[i], lanes.load[i], lanes.temperature[i], lanes.anchor[i]
        diagonal = matrix[pattern.rows[i, 1]]
        _set_scaled(diagonal, rate, lanes.slots[i], 0.0)
        for m in range(count):
            heat[m] = load[m] - diagonal[m] * (temperature[m] - anchor[m])
    for link in range(len(links)):
        value, at_a, at_b = lanes.slots[wiring.solved + link], links[link, 2], links[link, 3]
        into, out_of = lanes.heat[links[link, 0]], lanes.heat[links[link, 1]]
        potential_a, potential_b = lanes.potential[at_a], lanes.potential[at_b]
        for m in range(count):
            flow = value[m] * (potential_b[m] - potential_a[m])
            into[m] += flow
            out_of[m] -= flow
        _add_product(matrix[links[link, 4]], value, lanes.slope[at_a])
        if links[link, 1] < wiring.solved:
            _subtract_product(matrix[links[link, 5]], value, lanes.slope[at_b])
            _subtract_product(matrix[links[link, 6]], value, lanes.slope[at_a])
            _add_product(matrix[links[link, 7]], value, lanes.slope[at_b])


@inlined
def _factorise_and_solve(pattern: Pattern, lanes: Lanes) -> None:
    rows, columns, matrix, heat = pattern.rows, pattern.columns, lanes.matrix, lanes.heat
    diagonal, troubled = lanes.diagonal, lanes.troubled
    for i in pattern.order:
        pivot = matrix[rows[i, 1]]
        _set_scaled(diagonal, CANCELLATION, pivot, 0.0)
        for cell in range(rows[i, 0], rows[i, 1]):
            k, target = columns[cell], cell + 1
            _multiply(matrix[cell], matrix[rows[k, 1]])
            _subtract_product(heat[i], matrix[cell], heat[k])
            for source in range(rows[k, 1] + 1, rows[k, 2]):
                while columns[target] != columns[source]:
                    target += 1
                _subtract_product(matrix[target], matrix[cell], matrix[source])
        for m in range(len(pivot)):
            troubled[m] = troubled[m] if pivot[m] > diagonal[m] else 1.0
            pivot[m] = 1.0 / pivot[m]
    for i in pattern.order[::-1]:
        for cell in range(rows[i, 1] + 1, rows[i, 2]):
            _subtract_product(heat[i], matrix[cell], heat[columns[cell]])
        _multiply(heat[i], matrix[rows[i, 1]])


@inner
def _solve_stage(wiring: Wiring, pattern: Pattern, lanes: Lanes, rate: float) -> None:
    """A member stops moving once it has converged, so its result does not depend on the others."""
    moving, unsettled, troubled = lanes.moving, lanes.unsettled, lanes.troubled
    _set_scaled(moving, -1.0, troubled, 1.0)
    for _ in range(_MAX_ITERATIONS):
        _assemble(wiring, pattern, lanes, rate)
        _factorise_and_solve(pattern, lanes)
        _set_scaled(unsettled, 0.0, moving, 0.0)
        for i in range(wiring.solved):
            temperature, correction = lanes.temperature[i], lanes.heat[i]
            for m in range(len(moving)):
                old = temperature[m]
                unsettled[m] = unsettled[m] if abs(correction[m]) <= TOLERANCE * (old + 1.0) else 1.0
                new = min(max(old + correction[m], FALL * old), RISE * old + 1.0)
                temperature[m] = new if moving[m] > 0.0 else old
        left = 0
        for m in range(len(moving)):
            moving[m] *= unsettled[m] * (1.0 - troubled[m])
            left += moving[m] > 0.0
        if left == 0:
            return
    for m in range(len(moving)):
        troubled[m] = max(troubled[m], moving[m])


@inner
def _set_drives(wiring: Wiring, schedule: Schedule, lanes: Lanes, interval: int, fraction: float) -> None:
    for drive in range(len(schedule.drives)):
        node, value = schedule.drives[drive, 0], lanes.slots[schedule.drives[drive, 1]]
        factor = profile_at(schedule, drive, interval, fraction)
        if node < wiring.solved:
            _set_scaled(lanes.load[node], factor, value, 0.0)
        else:
            _set_scaled(lanes.temperature[node], factor, value, -wiring.absolute_zero)
            for m in range(len(value)):
                lanes.troubled[m] = lanes.troubled[m] if lanes.temperature[node, m] >= 0.0 else 1.0


@inner
def _take_step(wiring: Wiring, pattern: Pattern, schedule: Schedule, lanes: Lanes, interval: int, substep: int) -> None:
    share, stages, count = 1.0 / schedule.substeps[interval], schedule.stages, len(lanes.moving)
    step = schedule.intervals[interval] * share
    for i in range(wiring.solved):
        _set_scaled(lanes.base[i], 1.0, lanes.temperature[i], 0.0)
    for stage in range(len(stages)):
        elapsed = stages[stage, 0] * step
        if len(schedule.profiles):
            _set_drives(wiring, schedule, lanes, interval, (substep + stages[stage, 0]) * share)
        for i in range(wiring.solved):
            temperature, anchor, base, trend = lanes.temperature[i], lanes.anchor[i], lanes.base[i], lanes.trend[i]
            for m in range(count):
                anchor[m], temperature[m] = base[m], max(base[m] + elapsed * trend[m], 0.5 * base[m])
            for earlier in range(stage):
                weight, increment = stages[stage, 2 + earlier], lanes.increments[earlier, i]
                for m in range(count):
                    anchor[m] += weight * increment[m]
        _solve_stage(wiring, pattern, lanes, stages[stage, 1] / step)
        for i in range(wiring.solved):
            temperature, base, increment = lanes.temperature[i], lanes.base[i], lanes.increments[stage, i]
            for m in range(count):
                increment[m] = temperature[m] - base[m]
            _set_scaled(lanes.trend[i], 1.0 / elapsed, increment, 0.0)


@entry
def solve_population(
    wiring: Wiring,
    pattern: Pattern,
    schedule: Schedule,
    slots: Floats,
    temperatures: Floats,
    troubled: Floats,
    watched: Indices,
    skipped: int,
    readings: Floats,
) -> None:
    """Like `solve_case`, with a lane per member. `temperatures` (absolute, all nodes) carries the state."""
    solved, total, count = wiring.solved, wiring.total, len(troubled)
    lanes = Lanes(
        slots,
        temperatures,
        np.zeros((solved, count)),
        np.zeros((solved, count)),
        np.zeros((solved, count)),
        np.zeros((len(schedule.stages), solved, count)),
        np.zeros((solved, count)),
        np.zeros((total, count)),
        np.zeros((2 * total, count)),
        np.ones((2 * total, count)),
        np.zeros((len(pattern.columns) + 1, count)),
        np.zeros(count),
        troubled,
        np.zeros(count),
        np.zeros(count),
    )
    for i in range(len(schedule.initial)):
        _set_scaled(temperatures[i], 1.0, slots[schedule.initial[i]], -wiring.absolute_zero)
    for i in range(solved):
        _set_scaled(lanes.anchor[i], 1.0, temperatures[i], 0.0)
        for m in range(count):
            troubled[m] = troubled[m] if temperatures[i, m] > 0.0 else 1.0
    _set_drives(wiring, schedule, lanes, 0, 0.0)
    _solve_stage(wiring, pattern, lanes, SETTLING_RATE / schedule.intervals[0] if len(schedule.intervals) else 0.0)
    for time in range(len(schedule.intervals) + 1):
        for substep in range(schedule.substeps[time - 1] if time else 0):
            _take_step(wiring, pattern, schedule, lanes, time - 1, substep)
        for k in range(len(watched) if time >= skipped else 0):
            _set_scaled(
                readings[(time - skipped) * len(watched) + k], 1.0, temperatures[watched[k]], wiring.absolute_zero
            )
