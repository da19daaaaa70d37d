"""Solve one load case: a steady state, or a transient in fixed steps."""

import math

import numpy as np

from thermocorr.arrays import Floats, Indices, Ints
from thermocorr.network.kernels.jit import allocating, entry, inlined, inner
from thermocorr.network.kernels.lu import copy_row
from thermocorr.network.kernels.newton import solve_stage
from thermocorr.network.kernels.sensitivity import add_slopes, differentiate_stage
from thermocorr.network.kernels.stepping import LOWEST_GUESS, PREDICTOR_ORDER, set_drives, take_step
from thermocorr.network.kernels.structures import Pattern, Schedule, Slopes, Status, Wiring, Work

# A step this much shorter than the real one moves no capacity, but balances the nodes that have none.
SETTLING_RATE = 1e18
# If the given guess fails, Newton starts again from these: T^4 is convex, so it descends more surely than it climbs.
_WARM_GUESSES = (300.0, 3000.0)


@inlined
def _begin(wiring: Wiring, schedule: Schedule, slots: Floats, slopes: Slopes, work: Work) -> int:
    """Check the slots and load the initial temperatures."""
    for slot in range(len(slots)):
        if not math.isfinite(slots[slot]) or (slot < wiring.solved + len(wiring.links) and slots[slot] < 0.0):
            return Status.INVALID_VALUE.value
    for i in range(len(schedule.initial)):
        work.temperature[i] = slots[schedule.initial[i]] - wiring.absolute_zero
        if work.temperature[i] < 0.0:
            return Status.BELOW_ABSOLUTE_ZERO.value
        if work.temperature_by.size:
            add_slopes(work.temperature_by[i], 1.0, slopes, schedule.initial[i])
    for i in range(wiring.solved):
        for order in range(PREDICTOR_ORDER):
            work.trend[i, order] = 0.0
    valid = set_drives(wiring, schedule, slots, work, 0, 0.0)
    return Status.SOLVED.value if valid else Status.BELOW_ABSOLUTE_ZERO.value


@inner
def _settle(
    wiring: Wiring, pattern: Pattern, schedule: Schedule, slots: Floats, slopes: Slopes, work: Work, interval: int
) -> int:
    """Balance all nodes of a steady case, or those without capacity at the start of an interval."""
    if not set_drives(wiring, schedule, slots, work, interval, 0.0):
        return Status.BELOW_ABSOLUTE_ZERO.value
    rate = SETTLING_RATE / schedule.intervals[interval] if len(schedule.intervals) else 0.0
    for i in range(wiring.solved):
        work.anchor[i] = work.temperature[i]
    status = Status.NOT_CONVERGED.value
    for guess in (LOWEST_GUESS, _WARM_GUESSES[0], _WARM_GUESSES[1]):
        for i in range(wiring.solved):
            keep = guess == LOWEST_GUESS or rate * slots[i] > 0.0
            work.temperature[i] = max(work.anchor[i], LOWEST_GUESS) if keep else guess
        status = solve_stage(wiring, pattern, slots, work, rate)
        if status == Status.SOLVED.value:
            break
    if status == Status.SOLVED.value and work.temperature_by.size:
        for i in range(wiring.solved):
            if rate * slots[i] > 0.0:
                work.temperature[i] = work.anchor[i]  # rounding in the difference would be multiplied by the rate
        differentiate_stage(wiring, pattern, schedule, slots, slopes, work, rate, interval, 0.0)
    return status


@inner
def _march(
    wiring: Wiring,
    pattern: Pattern,
    schedule: Schedule,
    slots: Floats,
    slopes: Slopes,
    work: Work,
    watched: Indices,
    skipped: int,
    readings: Floats,
    readings_by: Floats,
) -> tuple[int, int]:
    """The status, and the index of the time at which the solve ended."""
    status = _begin(wiring, schedule, slots, slopes, work)
    massless = False
    for i in range(wiring.solved):
        massless |= slots[i] == 0.0
    for time in range(len(schedule.intervals) + 1):
        if time == 0:
            unsettled = massless or len(schedule.intervals) == 0
        else:
            # A held load jumps between intervals, and Crank-Nicolson reads the heat flows just after the jump.
            unsettled = massless and schedule.trapezoidal and len(schedule.profiles) > 0
        if unsettled and status == Status.SOLVED.value:
            status = _settle(wiring, pattern, schedule, slots, slopes, work, max(time - 1, 0))
        for substep in range(schedule.substeps[time - 1] if time else 0):
            if status == Status.SOLVED.value:
                status = take_step(wiring, pattern, schedule, slots, slopes, work, time - 1, substep)
        if status != Status.SOLVED.value:
            return status, time
        if time >= skipped:
            first = (time - skipped) * len(watched)
            for k in range(len(watched)):
                readings[first + k] = work.temperature[watched[k]] + wiring.absolute_zero
            if readings_by.size:
                for k in range(len(watched)):
                    copy_row(readings_by[first + k], work.temperature_by[watched[k]])
    return status, len(schedule.intervals)


@allocating
def new_work(wiring: Wiring, pattern: Pattern, schedule: Schedule, state_by: Floats) -> Work:
    solved, total, parameters = wiring.solved, wiring.total, state_by.shape[1]
    return Work(
        np.zeros(total),
        np.zeros(solved),
        np.zeros(solved),
        np.zeros((solved, PREDICTOR_ORDER)),
        np.zeros((len(schedule.stages), solved)),
        np.zeros(solved),
        np.zeros(total),
        np.zeros(2 * total),
        np.ones(2 * total),
        np.zeros(len(pattern.columns) + 1),
        np.zeros(solved),
        state_by,
        np.zeros((total, parameters)),
        np.zeros((len(schedule.stages) - 1, solved, parameters)),
    )


@entry
def solve_case(
    wiring: Wiring,
    pattern: Pattern,
    schedule: Schedule,
    slots: Floats,
    slopes: Slopes,
    states: Floats,
    state_by: Floats,
    watched: Indices,
    skipped: int,
    offset: int,
    readings: Floats,
    readings_by: Floats,
    failures: Ints,
) -> int:
    """Solve the case for each row of `slots`, and return how many rows have failed so far.

    The watched nodes' temperatures at all but the first `skipped` times go into each row of `readings` from `offset`
    on. `states` holds absolute temperatures: the first ones unless the schedule has its own, and the last ones
    afterwards. If `state_by` has columns there is one row of slots, and derivatives are carried along likewise.
    A failing row gets its status and time index in `failures`; rows that failed before are passed over.
    """
    work = new_work(wiring, pattern, schedule, state_by)
    failed = 0
    for member in range(len(slots)):
        if failures[member, 0] == Status.SOLVED.value:
            copy_row(work.temperature, states[member])
            failures[member, 0], failures[member, 1] = _march(
                wiring,
                pattern,
                schedule,
                slots[member],
                slopes,
                work,
                watched,
                skipped,
                readings[member, offset:],
                readings_by[offset:],
            )
            copy_row(states[member], work.temperature[: wiring.solved])
        failed += failures[member, 0] != Status.SOLVED.value
    return failed
